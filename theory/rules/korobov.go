package rules

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/crush-rng/crush/theory/internal/parallel"
	"github.com/crush-rng/crush/theory/internal/residue"
)

// Korobov is a search among the rules whose vector is 1, a, a², …. The candidates
// are the a up to half the number of points that are prime to it.
type Korobov struct {
	Request
	// Tries is how many candidates are drawn. If there are no more, all are
	// tried. 0 stands for as many as take a core about ten seconds, by a formula.
	Tries int
	Seed  uint64
	// Keep is how many of the best are returned. 0 stands for 1.
	Keep int
}

// A Ranking has the best rules of a search, the best first. Of equals, the one
// with the smaller multiplier comes first.
type Ranking struct {
	Best []Rule
	// Tried is how many candidates were examined, of the Planned. It is fewer
	// when the context ended first.
	Tried, Planned int
	// Exhaustive reports that every possible candidate was examined.
	Exhaustive bool
}

// Run searches. If ctx ends, it returns what it has.
func (k Korobov) Run(ctx context.Context) (Ranking, error) {
	p, err := newProblem(k.Request)
	switch {
	case err != nil:
		return Ranking{}, err
	case k.Dimensions < 2:
		return Ranking{}, fmt.Errorf("a Korobov search needs at least 2 dimensions, not %d", k.Dimensions)
	case k.Tries < 0 || k.Keep < 0:
		return Ranking{}, fmt.Errorf("a search cannot try %d candidates and keep %d", k.Tries, k.Keep)
	}
	candidates := p.units()
	all, keep := len(candidates), max(1, k.Keep)
	candidates = draw(candidates, cmp.Or(k.Tries, max(100, int(2e10/float64(k.Points)/float64(k.Dimensions)))), k.Seed)

	screen, ranking := newScreen(p), Ranking{Planned: len(candidates)}
	meter := &parallel.Meter{Report: k.Progress, Total: len(candidates)}
	var mutex sync.Mutex // guards ranking and bar
	bar := math.Inf(1)
	_ = parallel.For(ctx, k.Workers, len(candidates), func(i int) { // Tried tells of an early end
		rule := Rule{Points: k.Points, Vector: p.korobov(uint64(candidates[i]))}
		rule.P = screen.atLeast(ctx, rule.Vector)
		mutex.Lock()
		hopeful := rule.P <= bar
		mutex.Unlock()
		if hopeful {
			rule.P, _ = p.P(ctx, 1, rule.Vector) // its only error is the context's
		}
		if ctx.Err() != nil {
			return
		}
		meter.Add(1)
		mutex.Lock()
		defer mutex.Unlock()
		ranking.Tried++
		if hopeful {
			place, _ := slices.BinarySearchFunc(ranking.Best, rule, compareRules)
			if ranking.Best = slices.Insert(ranking.Best, place, rule); len(ranking.Best) >= keep {
				ranking.Best, bar = ranking.Best[:keep], ranking.Best[keep-1].P
			}
		}
	})
	ranking.Exhaustive = ranking.Tried == all
	if len(ranking.Best) > 0 {
		err = p.Check(ranking.Best[0].P)
	}
	return ranking, err
}

func compareRules(a, b Rule) int {
	return cmp.Or(cmp.Compare(a.P, b.P), slices.Compare(a.Vector, b.Vector))
}

// draw returns some of the candidates in a random order, so that a search cut
// short is still a fair sample.
func draw(candidates []uint32, tries int, seed uint64) []uint32 {
	source := rand.NewPCG(seed, 0)
	tries = min(tries, len(candidates))
	for i := range tries {
		ahead, _ := bits.Mul64(source.Uint64(), uint64(len(candidates)-i))
		candidates[i], candidates[i+int(ahead)] = candidates[i+int(ahead)], candidates[i]
	}
	return candidates[:tries]
}

// A screen computes P_2α in plain floats, which is enough to drop most candidates.
type screen struct {
	problem
	table []float64
}

func newScreen(p problem) screen {
	s := screen{p, make([]float64, p.Points/2+1)}
	for k := range s.table {
		s.table[k] = p.Shape(uint64(k)).Hi
	}
	return s
}

// atLeast returns a number just below the figure of a vector.
func (s screen) atLeast(ctx context.Context, vector []uint64) float64 {
	var buffer [1024]float64
	var sum, size float64
	n, table := s.Points, s.table
	for first := 0; first < len(table) && ctx.Err() == nil; first += len(buffer) {
		products := buffer[:min(len(buffer), len(table)-first)]
		for i := range products {
			products[i] = s.Share(uint64(first + i))
		}
		for j, z := range vector {
			at, scale := uint64(first)*z%n, s.Scales[j]
			for i := range products {
				products[i] *= 1 + scale*table[min(at, n-at)]
				at = residue.Add(at, z, n)
			}
		}
		var part float64
		for _, product := range products {
			part, size = part+product, size+math.Abs(product)
		}
		sum += part
	}
	// Each factor and each addition may lose a rounding.
	roundings := float64(4*len(vector) + len(buffer) + len(table)/len(buffer))
	return (sum-size*roundings*0x1p-52)/float64(n) - 1
}
