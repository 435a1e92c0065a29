package points

import (
	"math"

	"gonum.org/v1/gonum/interp"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// fewReplications is the most for which TestU01's law of the Anderson-Darling
// statistic is visibly wrong. With two, its p-value is out by up to 0.03.
const fewReplications = 5

// judgeReplications tests the p-values of some replications for uniformity.
func judgeReplications(name string, ps []float64) tests.Statistic {
	s := kit.Uniform(name, ps, "p-values of the replications")
	if len(ps) <= fewReplications {
		s.Original = &tests.Original{Value: s.Value, P: originalAnderson(s.Value, float64(len(ps)))}
	}
	return s
}

// originalAnderson is TestU01's p-value for the statistic of n numbers, to about
// 0.001: the limiting law with an empirical term in 1/n. The knots are a selection
// from TestU01's table of that term.
func originalAnderson(a2, n float64) float64 {
	limit := math.Exp(prob.AndersonDarling(a2, math.MaxInt64).Right)
	if a2 > 5 {
		return limit * (1 + 0.625/n)
	}
	var term interp.PiecewiseLinear
	// Fit fails only for knots that are out of order.
	_ = term.Fit(
		[]float64{0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.55, 0.75, 1, 1.2, 1.5, 1.75, 2.2, 3, 4, 5},
		[]float64{0, -0.0019, 0.009, 0.0209, 0.0309, 0.0377, 0.0439, 0.038, 0.0228, 0.0107, -0.0028, -0.0089, -0.0129, -0.0083, -0.0039, -0.0017},
	)
	return limit - term.Predict(a2)/n
}
