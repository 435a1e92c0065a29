// Package series draws time series: ARMA and GARCH. Each sampler takes a fixed
// number of uniforms, so each can draw from a point set.
package series

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/check"
)

// maxLags is the most coefficients in a list.
const maxLags = 1000

// ARMA is the series x[t] = Mean + y[t], where
//
//	y[t] = AR[0]·y[t-1] + AR[1]·y[t-2] + … + e[t] + MA[0]·e[t-1] + MA[1]·e[t-2] + …
//
// and the e are independent normals with the given Variance.
type ARMA struct {
	AR, MA         []float64
	Mean, Variance float64
}

// Sampler returns a sampler of so many successive values. They are stationary from
// the first, with no run-in.
func (a ARMA) Sampler(steps int) (*variates.Sampler, error) {
	if err := cmp.Or(
		check.Count("steps", steps, 1, check.MaxValues), check.Finite("mean", a.Mean), check.Positive("variance", a.Variance),
		check.Count("the length of ar", len(a.AR), 0, maxLags), check.Finite("ar", a.AR...),
		check.Count("the length of ma", len(a.MA), 0, maxLags), check.Finite("ma", a.MA...),
	); err != nil {
		return nil, err
	}
	predictors, err := stepDown(a.AR, a.Variance)
	if err != nil {
		return nil, err
	}
	// The two filters commute, so the moving average may be taken last, of a pure
	// autoregression.
	ma := slices.Clone(a.MA)
	pure := make([]float64, steps+len(ma))
	return &variates.Sampler{Size: steps, Uniforms: len(pure), Append: func(dst []float64, s *variates.Stream) []float64 {
		for t := range pure {
			p := predictors[min(t, len(predictors)-1)]
			pure[t] = lagged(p.weights, pure[:t]) + float64(p.sd*s.Normal())
			if t >= len(ma) {
				dst = append(dst, a.Mean+pure[t]+lagged(ma, pure[:t]))
			}
		}
		return dst
	}}, nil
}

// lagged returns the sum of the last values of past, the latest first, each times
// its weight.
func lagged(weights, past []float64) (sum float64) {
	for i, w := range weights {
		sum += float64(w * past[len(past)-1-i])
	}
	return sum
}

// A predictor is the distribution of a value, given a number of those before it.
type predictor struct {
	weights []float64
	sd      float64
}

// stepDown returns the predictors from none, one and more past values, up to the
// autoregression itself. It runs Durbin and Levinson's recursion backwards, and the
// series is stationary just if each last weight lies between -1 and 1.
func stepDown(ar []float64, variance float64) ([]predictor, error) {
	predictors := make([]predictor, len(ar)+1)
	predictors[len(ar)] = predictor{slices.Clone(ar), math.Sqrt(variance)}
	for n := len(ar); n > 0; n-- {
		weights := predictors[n].weights
		last := weights[n-1]
		unexplained := 1 - float64(last*last)
		if !(unexplained > 1e-13) {
			return nil, errors.New("the series is not stationary: 1 - ar1·z - ar2·z² - … has a root on or inside the unit circle")
		}
		shorter := make([]float64, n-1)
		for i := range shorter {
			shorter[i] = (weights[i] + float64(last*weights[n-2-i])) / unexplained
		}
		predictors[n-1] = predictor{shorter, predictors[n].sd / math.Sqrt(unexplained)}
	}
	return predictors, nil
}
