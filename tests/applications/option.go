package applications

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// AsianOption prices a call on the geometric mean of a stock over a year, which
// has a closed form in the model of Black and Scholes. The stock and the strike
// are at 100, interest is 5% and volatility 20%. Each Brownian path is built by the
// bridge: its end first, then the midpoints, level by level, from normals by
// inversion.
//
// The price depends mostly on a path's first few words. So the number of dates on
// which the Brownian path is above 0 gets a chi-square test too, by Sparre
// Andersen's arcsine law.
type AsianOption struct {
	// Paths is how many are built, from 10,000 to 2^36.
	Paths int64
	// Dates is how many prices the mean is over: a power of two, from 2 to 4096.
	Dates int
}

const spot, strike, interest, volatility = 100, 100, 0.05, 0.2

// About implements [tests.Test].
func (AsianOption) About() tests.About {
	return tests.About{Name: "AsianOption", Flaw: tests.WrongSimulations, Detects: "correlations that bias Brownian paths and prices"}
}

// Needs implements [tests.Test].
func (t AsianOption) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Within("Paths", t.Paths, leastSample, mostSample), kit.Within("Dates", t.Dates, 2, 1<<12)); err != nil {
		return tests.Needs{}, err
	}
	if t.Dates&(t.Dates-1) != 0 {
		return tests.Needs{}, kit.Refuse("Dates", fmt.Sprintf("is %d, and must be a power of two", t.Dates))
	}
	return kit.Cost{Words: float64(t.Paths) * float64(t.Dates), Nanos: 15}.Times(1, "Paths")
}

// Run implements [tests.Test].
func (t AsianOption) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	n := t.Dates
	path, above, payoffs := make([]float64, n+1), make([]int64, n+1), 0.0
	centre, _ := t.logMean()
	if err := in.Records(t.Paths, n, func(words []uint32) {
		for ; len(words) > 0; words = words[n:] {
			bridge(path, words)
			sum, positive := 0.0, 0
			for _, x := range path[1:] {
				sum += x
				if x > 0 {
					positive++
				}
			}
			above[positive]++
			payoffs += max(math.Exp(centre+volatility*sum/float64(n))-strike, 0)
		}
	}); err != nil {
		return nil, err
	}
	return []tests.Statistic{
		estimate("AsianOption price", "the price", math.Exp(-interest)*payoffs, t.Paths, t.payoff()),
		kit.Merge(arcsine(n), t.Paths).Fit(above).Statistic("AsianOption above", kit.Span("paths that are above 0 on %s dates")),
	}, nil
}

// bridge fills path with a Brownian motion at equal steps from time 0 to time 1.
func bridge(path []float64, words []uint32) {
	n := len(path) - 1
	path[n] = mathext.NormalQuantile(unit(words[0]))
	next := 1
	for half := n / 2; half > 0; half /= 2 {
		spread := math.Sqrt(float64(half) / float64(2*n))
		for i := half; i < n; i += 2 * half {
			path[i] = float64((path[i-half]+path[i+half])/2) + float64(spread*mathext.NormalQuantile(unit(words[next])))
			next++
		}
	}
}

// logMean returns the mean and variance of the logarithm of the geometric mean,
// which is normal.
func (t AsianOption) logMean() (mean, variance float64) {
	n := float64(t.Dates)
	return math.Log(spot) + (interest-volatility*volatility/2)*(n+1)/(2*n), volatility * volatility * (n + 1) * (2*n + 1) / (6 * n * n)
}

// payoff returns the cumulants of the discounted payoff.
func (t AsianOption) payoff() prob.Cumulants {
	mean, variance := t.logMean()
	// g[k] is the mean of (G/strike)^k over the paths that pay, times their chance.
	var g [4]float64
	mean -= math.Log(strike)
	for i := range g {
		k := float64(i)
		g[i] = math.Exp(k*mean+k*k*variance/2) * distuv.UnitNormal.CDF((mean+k*variance)/math.Sqrt(variance))
	}
	scale := strike * math.Exp(-interest)
	return cumulantsOf(scale*(g[1]-g[0]), scale*scale*(g[2]-2*g[1]+g[0]), scale*scale*scale*(g[3]-3*g[2]+3*g[1]-g[0]))
}

// arcsine returns the distribution of how many of n partial sums are positive, if the steps
// are symmetric and continuous.
func arcsine(n int) []float64 {
	never := func(steps int) float64 { return prob.BinomialMass(int64(steps), 2*int64(steps), 0.5) }
	dist := make([]float64, n+1)
	for k := range dist {
		dist[k] = math.Exp(never(k) + never(n-k))
	}
	return dist
}
