package variates

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/generators/variates/law"
)

// TransformedRejection returns a sampler of a density f on (low, high) for which
// -1/√f is concave. That holds for every log-concave density, and for tails as
// heavy as Cauchy's. The density need not integrate to 1.
//
// The points rise, lie where f is above 0, and should be spread over its mass.
// The chords of -1/√f between them make the squeeze, and each chord, carried on
// past its ends, makes the hat. No derivative is needed.
func TransformedRejection(density func(float64) float64, low, high float64, points []float64) (*Sampler, error) {
	chords, err := transformedChords(density, low, high, points)
	if err != nil {
		return nil, err
	}
	last := len(chords) - 1
	slabs := []slab{
		newSlab(points[0], low, chords[0], nil),
		newSlab(points[last+1], high, chords[last], nil),
	}
	for i := range chords {
		best := slab{area: math.Inf(1)}
		if i > 0 {
			best = newSlab(points[i], points[i+1], chords[i-1], &chords[i])
		}
		if i < last {
			if other := newSlab(points[i+1], points[i], chords[i+1], &chords[i]); other.area < best.area {
				best = other
			}
		}
		slabs = append(slabs, best)
	}
	areas := make([]float64, len(slabs))
	for i, b := range slabs {
		areas[i] = b.area
		if math.IsInf(b.area, 1) {
			return nil, errors.New("the hat has no finite area: it needs more points, and some on each side of the mode")
		}
	}
	table, bounds := newIndexTable(areas), Rejection{Density: density}
	return single(Varies, func(s *Stream) float64 {
		for tries := 0; s.mayTry(tries); tries++ {
			b := &slabs[table.pick(s.Uniform())]
			x := b.invert(s.Uniform())
			hat, squeeze := b.hat.density(x), 0.0
			if b.squeeze != nil {
				squeeze = b.squeeze.density(x)
			}
			if height := s.Uniform() * hat; height < squeeze || bounds.accepts(s, x, height, 0, hat) {
				return x
			}
		}
		return math.NaN()
	}), nil
}

// A chord is a line through two points of -1/√f.
type chord struct{ x, y, slope float64 }

func (c chord) at(x float64) float64 { return c.y + float64(c.slope*(x-c.x)) }

func (c chord) density(x float64) float64 {
	y := c.at(x)
	return 1 / (y * y)
}

func transformedChords(density func(float64) float64, low, high float64, points []float64) ([]chord, error) {
	if density == nil || len(points) < 3 {
		return nil, errors.New("it needs a density and at least 3 distinct points")
	}
	chords, heights := make([]chord, len(points)-1), make([]float64, len(points))
	for i, x := range points {
		if !(x >= low && x <= high) || i > 0 && x <= points[i-1] {
			return nil, fmt.Errorf("the points must rise from %g to %g, and point %d is %g", low, high, i+1, x)
		}
		f := density(x)
		if !(f > 0) || math.IsInf(f, 1) {
			return nil, fmt.Errorf("the density at %g is %g, and must be finite and above 0", x, f)
		}
		heights[i] = -1 / math.Sqrt(f)
		if i > 0 {
			chords[i-1] = chord{points[i-1], heights[i-1], (heights[i] - heights[i-1]) / (x - points[i-1])}
		}
		if i > 1 && chords[i-2].at(x) < heights[i]*(1+1e-8) {
			return nil, fmt.Errorf("-1/√density must be concave, and is not near %.3g", points[i-1])
		}
	}
	return chords, nil
}

// A slab is the part of the hat between two points, or beyond the outermost.
type slab struct {
	hat     chord // measured from the end at which it meets the density
	squeeze *chord
	// direction is +1 or -1, from that end to the other.
	direction, area float64
}

func newSlab(from, to float64, hat chord, squeeze *chord) slab {
	b := slab{hat: chord{from, hat.at(from), hat.slope}, squeeze: squeeze, direction: math.Copysign(1, to-from), area: math.Inf(1)}
	switch {
	case math.IsInf(to, 0):
		if fall := b.direction * hat.slope; fall < 0 {
			b.area = 1 / (b.hat.y * fall)
		}
	case b.hat.at(to) < 0:
		b.area = math.Abs(to-from) / (b.hat.y * b.hat.at(to))
	}
	return b
}

// invert returns the point that has the given share of the slab's area behind it.
func (b *slab) invert(share float64) float64 {
	scaled := b.direction * share * b.area * b.hat.y
	return b.hat.x + scaled*b.hat.y/(1-float64(scaled*b.hat.slope))
}

// spreadQuantiles returns points that are dense in the middle of a distribution, and reach
// past 1e-9 in each tail, so that a tail that is too heavy shows.
func spreadQuantiles(l *law.Law) []float64 {
	var points []float64
	for k := -60.0; k <= 60; k++ {
		tail := 1 / (1 + math.Exp(math.Sinh(math.Abs(k)/16)))
		if k < 0 {
			points = append(points, l.Quantile(tail))
		} else {
			points = append(points, l.UpperQuantile(tail))
		}
	}
	return slices.Compact(points)
}
