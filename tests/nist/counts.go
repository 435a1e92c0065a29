package nist

import (
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// pearson returns the chi-square statistic of some counts, and its p-value.
func pearson(counts []int64, chances []float64) (value, p float64) {
	var n int64
	for _, count := range counts {
		n += count
	}
	for i, count := range counts {
		expected := float64(float64(n) * chances[i])
		d := float64(count) - expected
		value += d * d / expected
	}
	return value, upperTail(value, len(counts)-1)
}

// fit returns the outcome of counts in classes. The standard's p-value comes from
// the nominal chances, and the tails from the true ones.
func (s *sequence) fit(counts []int64, nominal, exact []float64) outcome {
	value, p := pearson(counts, nominal)
	return outcome{value: value, p: p, tails: prob.Multinomial(counts, exact, s.uniform)}
}

// correctedFit is fit where the nominal chances are a mistake of STS's.
func (s *sequence) correctedFit(counts []int64, nominal, exact []float64) outcome {
	o := s.fit(counts, exact, exact)
	value, p := pearson(counts, nominal)
	o.original = &tests.Original{Value: value, P: p}
	return o
}

// A binomial scores many counts that have one binomial distribution.
type binomial struct {
	trials  int
	chance  float64
	scorers map[int]prob.Scorer
}

func newBinomial(trials int, chance float64) binomial {
	return binomial{trials, chance, map[int]prob.Scorer{}}
}

// square returns the square of a count's normal score, which is exactly chi-square.
func (b binomial) square(count int, v float64) float64 {
	scorer, known := b.scorers[count]
	if !known {
		scorer = prob.BinomialScorer(int64(min(count, b.trials)), int64(b.trials), b.chance)
		b.scorers[count] = scorer
	}
	z := scorer.Score(v)
	return float64(z * z)
}
