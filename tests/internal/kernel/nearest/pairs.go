package nearest

import (
	"cmp"
	"math"
	"slices"
)

type pair struct {
	distance      float64
	first, second uint32
}

// pairs keeps the closest of the pairs that it is offered, each once.
type pairs struct {
	norm int
	most int
	// bound is the distance that a pair must be below to be of use.
	bound, tiny float64
	list        []pair
}

// done reports whether the pairs are as close as anyone cares to know.
func (p *pairs) done() bool { return p.bound <= p.tiny }

// radius is the farthest that a useful pair can be apart along an axis.
func (p *pairs) radius() uint32 { return uint32(p.bound) }

// offer takes a pair, by the numbers and the coordinates of its points.
func (p *pairs) offer(i, j uint32, a, b []uint32) {
	var widest uint32
	for axis, radius := 0, p.radius(); axis < len(a) && widest <= radius; axis++ {
		widest = max(widest, apart(a[axis], b[axis]))
	}
	distance := float64(widest)
	if distance < p.bound && p.norm > 0 {
		sum := 0.0
		for axis := range a {
			sum += math.Pow(float64(apart(a[axis], b[axis])), float64(p.norm))
		}
		// The root must not round to less than the widest, on which the search relies.
		distance = max(distance, math.Pow(sum, 1/float64(p.norm)))
	}
	if distance >= p.bound {
		return
	}
	if p.list = append(p.list, pair{distance, min(i, j), max(i, j)}); len(p.list) >= 2*p.most {
		p.prune()
	}
}

// apart returns the shorter way round between two coordinates.
func apart(x, y uint32) uint32 { return min(x-y, y-x) }

// prune sorts the list, and drops the repeats and the surplus.
func (p *pairs) prune() {
	slices.SortFunc(p.list, func(a, b pair) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.first, b.first), cmp.Compare(a.second, b.second))
	})
	if p.list = slices.Compact(p.list); len(p.list) >= p.most {
		p.list = p.list[:p.most]
		p.bound = p.list[p.most-1].distance
	}
}

func (p *pairs) distances() []float64 {
	p.prune()
	distances := make([]float64, len(p.list))
	for i, pair := range p.list {
		distances[i] = pair.distance
	}
	return distances
}
