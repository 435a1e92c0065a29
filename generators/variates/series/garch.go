package series

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/internal/check"
	"github.com/crush-rng/crush/generators/variates/law"
)

// GARCH is the series x[t] = Mean + e[t], where e[t] has the variance
//
//	h[t] = Omega + Alpha[0]·e[t-1]² + … + Beta[0]·h[t-1] + …
//
// A negative e[t-1-i] has the weight Alpha[i] + Gamma[i], as in the model of
// Glosten, Jagannathan and Runkle.
type GARCH struct {
	Omega              float64
	Alpha, Beta, Gamma []float64
	Mean               float64
	// DF, if it is not 0, gives the shocks Student's distribution and not the normal one.
	// It is above 2, and the shocks are scaled to variance 1.
	DF float64
	// Burn is how many values are drawn and dropped first. The series starts at
	// its mean variance, and needs them to reach its stationary distribution.
	Burn int
}

// Sampler returns a sampler of so many successive values.
func (g GARCH) Sampler(steps int) (*variates.Sampler, error) {
	variance, err := g.variance()
	if err := cmp.Or(check.Count("steps", steps, 1, check.MaxValues), check.Count("burn", g.Burn, 0, check.MaxValues), err); err != nil {
		return nil, err
	}
	shocks, err := g.shocks()
	if err != nil {
		return nil, err
	}
	alpha, beta, gamma := slices.Clone(g.Alpha), slices.Clone(g.Beta), slices.Clone(g.Gamma)
	lags := max(len(alpha), len(beta))
	length := lags + g.Burn + steps
	squares, falls, variances := make([]float64, length), make([]float64, length), make([]float64, length)
	for t := range lags {
		squares[t], falls[t], variances[t] = variance, variance/2, variance
	}
	shock := make([]float64, 1)
	return &variates.Sampler{Size: steps, Uniforms: g.Burn + steps, Append: func(dst []float64, s *variates.Stream) []float64 {
		for t := lags; t < length; t++ {
			variances[t] = g.Omega + lagged(alpha, squares[:t]) + lagged(gamma, falls[:t]) + lagged(beta, variances[:t])
			e := float64(math.Sqrt(variances[t]) * shocks.Append(shock[:0], s)[0])
			squares[t], falls[t] = e*e, min(e, 0)*e
			if t >= lags+g.Burn {
				dst = append(dst, g.Mean+e)
			}
		}
		return dst
	}}, nil
}

// variance checks the coefficients, and returns the mean of h.
func (g GARCH) variance() (float64, error) {
	if err := cmp.Or(
		check.Positive("omega", g.Omega), check.Finite("mean", g.Mean), check.Count("the length of alpha", len(g.Alpha), 1, maxLags),
		check.Count("the length of beta", len(g.Beta), 0, maxLags), check.Count("the length of gamma", len(g.Gamma), 0, len(g.Alpha)),
	); err != nil {
		return 0, err
	}
	weights := slices.Concat(g.Alpha, g.Beta)
	for i, gamma := range g.Gamma {
		weights = append(weights, g.Alpha[i]+gamma)
	}
	if least := slices.Min(weights); !(least >= 0) {
		return 0, fmt.Errorf("alpha, beta and alpha + gamma must not be negative, and one is %g", least)
	}
	persistence := floats.Sum(g.Alpha) + floats.Sum(g.Beta) + floats.Sum(g.Gamma)/2
	if !(persistence < 1-1e-12) {
		return 0, fmt.Errorf("the variance is not finite: alpha, beta and half of gamma add up to %.12g, and must stay below 1", persistence)
	}
	return g.Omega / (1 - persistence), nil
}

func (g GARCH) shocks() (*variates.Sampler, error) {
	text := "normal"
	if g.DF != 0 {
		if !(g.DF > 2) {
			return nil, fmt.Errorf("df is %g, and must be above 2 for the shocks to have a variance", g.DF)
		}
		text = fmt.Sprint("t:df=", g.DF, ",scale=", math.Sqrt(1-2/g.DF))
	}
	l, err := law.Parse(text)
	if err != nil {
		return nil, err
	}
	return variates.New(l, variates.Inversion)
}
