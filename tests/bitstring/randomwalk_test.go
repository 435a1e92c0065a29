package bitstring

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication, with the distributions as Feller states them.
func (t RandomWalk1) plain(next func() uint32) []float64 {
	var outcomes [5][]int
	for range t.Walks {
		steps := plainBits(next, t.Drop, t.Bits, t.Steps)
		path := []int{0}
		var top, above, returns, crossings int
		for i, bit := range steps {
			at := path[i] + 2*bit - 1
			path, top = append(path, at), max(top, at)
			if at > 0 && i%2 == 0 {
				above++
			}
			if at == 0 {
				returns++
			}
			if i > 0 && at*path[i-1] < 0 {
				crossings++
			}
		}
		for f, o := range []int{ones(steps), top, above, returns, crossings} {
			outcomes[f] = append(outcomes[f], o)
		}
	}

	pascal := [][]float64{{1}}
	for n := 1; n <= t.Steps; n++ {
		row := make([]float64, n+1)
		for k, p := range pascal[n-1] {
			row[k], row[k+1] = row[k]+p/2, p/2
		}
		pascal = append(pascal, row)
	}
	at := func(n, y int) float64 { // the chance of being at y after n steps
		if y > n || (n+y)%2 != 0 {
			return 0
		}
		return pascal[n][(n+y)/2]
	}
	dists := [5][]float64{pascal[t.Steps]}
	for y := range t.Steps + 1 {
		dists[1] = append(dists[1], at(t.Steps, y)+at(t.Steps, y+1))
		if 2*y <= t.Steps {
			dists[2] = append(dists[2], at(2*y, 0)*at(t.Steps-2*y, 0))
			dists[3] = append(dists[3], at(t.Steps-y, y))
			dists[4] = append(dists[4], 2*at(t.Steps-1, 2*y+1))
		}
	}
	var values []float64
	for f, dist := range dists {
		values = append(values, plainFit(dist, outcomes[f]))
	}
	return values
}

func TestRandomWalk1MatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := RandomWalk1{Walks: rapid.Int64Range(50, 400).Draw(t, "walks"), Steps: 2 * rapid.IntRange(2, 200).Draw(t, "half")}
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		twinOnRuns(t, test, summed(test.Reps, test.plain))
	})
}

func TestRandomWalk1AgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 10, RandomWalk1{Walks: 1e6, Bits: 30, Steps: 150})
	trial.Reference(t, "rabbit-25", 26, RandomWalk1{Walks: 3350, Bits: 32, Steps: 10016})
}

func TestRandomWalk1CatchesRANDU(t *testing.T) {
	trial.Catches(t, RandomWalk1{Walks: 1e4, Bits: 30, Steps: 150}, trial.Open(t, "randu", generators.All, 1))
}

func TestRandomWalk1Survives(t *testing.T) {
	trial.Survives(t, RandomWalk1{Walks: 200, Bits: 15, Steps: 1000})
	trial.Refuses(t, "Walks", RandomWalk1{Walks: 30, Bits: 8, Steps: 4})
	trial.Refuses(t, "Steps", RandomWalk1{Walks: 100, Bits: 8, Steps: 51})
}
