package diehard

import (
	"context"

	"gonum.org/v1/gonum/mathext"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Squeeze starts from 2^31 - 1, replaces the number by a random one from 1 to
// itself, and counts the steps until it is 1 (Marsaglia's test; diehard_squeeze). A
// chain is given up after 48 steps. A chi-square test compares the counts with their
// exact distribution.
type Squeeze struct {
	// Chains is how many chains are followed, from 10,000 to 10^11.
	Chains int64
}

const squeezeStart, squeezeSteps = 1<<31 - 1, 48

// About implements [tests.Test].
func (Squeeze) About() tests.About {
	return tests.About{Name: "Squeeze", Flaw: tests.UnevenValues, Detects: "products of successive numbers that shrink too fast or too slowly"}
}

// Needs implements [tests.Test].
func (t Squeeze) Needs() (tests.Needs, error) {
	if err := kit.Within("Chains", t.Chains, leastDraws, 1e11); err != nil {
		return tests.Needs{}, err
	}
	const meanSteps = 23.065
	return kit.Cost{Words: meanSteps * float64(t.Chains), Variable: true, Nanos: 2}.Times(1, "Chains")
}

// Run implements [tests.Test].
func (t Squeeze) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	s := squeezer{left: t.Chains, number: squeezeStart}
	if err := consume(in, s.scan); err != nil {
		return nil, err
	}
	return []tests.Statistic{fit("Squeeze", squeezeDist(squeezeStart), s.counts[:], "chains of %s steps")}, nil
}

type squeezer struct {
	counts        [squeezeSteps + 1]int64
	left          int64
	number, steps uint64
}

func (s *squeezer) scan(words []uint32) (used int, done bool) {
	number, steps := s.number, s.steps
	for i, w := range words {
		number, steps = number*uint64(w)/wordRange+1, steps+1
		if number == 1 || steps == squeezeSteps {
			s.counts[steps]++
			if s.left--; s.left == 0 {
				return i + 1, true
			}
			number, steps = squeezeStart, 0
		}
	}
	s.number, s.steps = number, steps
	return len(words), false
}

// squeezeDist returns the distribution of the steps from the given start.
//
// A chain lands on each i from 2 to start a geometric number of times, with ratio
// 1/i, and these numbers are independent. Their sum is compound Poisson, with jumps
// of r at the rate Σ i^-r / r. The last step adds one.
func squeezeDist(start float64) []float64 {
	var powerSums [squeezeSteps]float64
	for r := 1; r < squeezeSteps; r++ {
		powerSums[r] = powerSum(float64(r), start)
	}
	dist := make([]float64, squeezeSteps+1)
	dist[1] = 1 / start
	for landings := 1; landings+1 < squeezeSteps; landings++ {
		for r := 1; r <= landings; r++ {
			dist[landings+1] += powerSums[r] * dist[landings+1-r] / float64(landings)
		}
	}
	return withRest(dist)
}

// powerSum returns the sum of i^-r for i from 2 to last.
func powerSum(r, last float64) float64 {
	if r == 1 {
		return mathext.Digamma(last+1) - mathext.Digamma(2)
	}
	return mathext.Zeta(r, 2) - mathext.Zeta(r, last+1)
}
