package diehard

import (
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// leastSamples is the fewest samples whose spread is tested.
const leastSamples = 20

// scores sums up the standard normal results of samples.
type scores struct{ count, sum, squares float64 }

func (s *scores) add(z float64) {
	s.count++
	s.sum += z
	s.squares += float64(z * z)
}

// mean is the statistic that finds a bias in the subject.
func (s scores) mean(name, subject string) tests.Statistic {
	return kit.Normal(name, s.sum/math.Sqrt(s.count), subject)
}

// spread is the statistic that finds a subject which varies too much or too little.
// It is taken about the observed mean, and so is independent of it.
func (s scores) spread(name, subject string) tests.Statistic {
	value, df := max(s.squares-s.sum*s.sum/s.count, 0), s.count-1
	seen := fmt.Sprintf("over %.0f samples, %s has %s times the variance that it should", s.count, subject, kit.Round(value/df))
	// Equal results have a tiny chance, but not none.
	return kit.Continuous(name, value, prob.ChiSquare(max(value, 1e-6), df), seen)
}
