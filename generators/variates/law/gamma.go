package law

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/internal/math/prob"
)

// These are the continuous distributions that come of the gamma distribution. Their quantiles are
// found numerically.

func gamma(shape float64) Law {
	return Law{
		high: math.Inf(1), moments: Moments{shape, shape, 2 / math.Sqrt(shape), 6 / shape},
		tails: func(x float64) prob.Tails { return prob.Gamma(x, shape) },
		logProb: func(x float64) float64 {
			if x == 0 {
				return logPower(0, shape-1)
			}
			return prob.PoissonMass(shape, x) + math.Log(shape) - math.Log(x)
		},
		draw: func(src rand.Source) float64 { return drawGamma(shape, src) },
	}.peaked(shape >= 1, shape-1)
}

func drawGamma(shape float64, src rand.Source) float64 {
	if shape >= 1 {
		return distuv.Gamma{Alpha: shape, Beta: 1, Src: src}.Rand()
	}
	return math.Exp(drawLogGamma(shape, src))
}

// drawLogGamma returns the logarithm of a gamma variate, which for a small shape
// is often below the least float.
func drawLogGamma(shape float64, src rand.Source) float64 {
	if shape >= 1 {
		return math.Log(drawGamma(shape, src))
	}
	return math.Log(drawGamma(shape+1, src)) - distuv.Exponential{Rate: shape, Src: src}.Rand()
}

// drawRatio returns the ratio of two independent gamma variates.
func drawRatio(top, bottom float64, src rand.Source) float64 {
	if top >= 1 && bottom >= 1 {
		return drawGamma(top, src) / drawGamma(bottom, src)
	}
	return math.Exp(drawLogGamma(top, src) - drawLogGamma(bottom, src))
}

func chi(df float64) Law {
	square := gamma(df / 2)
	l := Law{
		high: math.Inf(1), tiny: math.Sqrt(tiny), moments: momentsOf(distuv.Chi{K: df}),
		tails: func(x float64) prob.Tails { return prob.Gamma(x*x/2, df/2) },
		logProb: func(x float64) float64 {
			if x*x == 0 {
				logGamma, _ := math.Lgamma(df / 2)
				return logPower(x, df-1) - (df/2-1)*math.Ln2 - logGamma
			}
			return square.LogProb(x*x/2) + math.Log(x)
		},
		quantile: func(p, q float64) float64 { return math.Sqrt(2 * square.invert(p, q)) },
		draw:     func(src rand.Source) float64 { return math.Sqrt(2 * square.draw(src)) },
	}.peaked(df >= 1, math.Sqrt(df-1))
	if df > cancellingShape {
		return l.integrated()
	}
	return l
}

// Past cancellingShape, moments that are differences of gamma functions lose digits.
const cancellingShape = 30

func inverseGamma(shape float64) Law {
	inverse, a := gamma(shape), shape
	return Law{
		high: math.Inf(1),
		moments: Moments{
			1 / (a - 1), 1 / ((a - 1) * (a - 1) * (a - 2)),
			4 * math.Sqrt(a-2) / (a - 3), (30*a - 66) / ((a - 3) * (a - 4)),
		}.below(shape),
		tails: func(x float64) prob.Tails { return mirrored(prob.Gamma(1/x, shape)) },
		logProb: func(x float64) float64 {
			if x == 0 {
				return math.Inf(-1)
			}
			return inverse.LogProb(1/x) - 2*math.Log(x)
		},
		quantile: func(p, q float64) float64 { return 1 / inverse.invert(q, p) },
		draw:     func(src rand.Source) float64 { return 1 / inverse.draw(src) },
	}
}

func beta(a, b float64) Law {
	l, unsolved, reflected := unsolvedBeta(a, b), unsolvedBeta(a, b), unsolvedBeta(b, a)
	// Close to 1 the tail is a power of 1 - x, so that is what is solved for.
	nearOne := reflected.CDF(0x1p-10)
	l.quantile = func(p, q float64) float64 {
		if q < nearOne {
			return 1 - reflected.solve(q, p)
		}
		return unsolved.solve(p, q)
	}
	return l
}

func unsolvedBeta(a, b float64) Law {
	d, n := distuv.Beta{Alpha: a, Beta: b}, a+b
	skewness := 2 * (b - a) * math.Sqrt((n+1)/(a*b)) / (n + 2)
	mode := 0.5
	if n > 2 {
		mode = (a - 1) / (n - 2)
	}
	return Law{
		high: 1, moments: Moments{d.Mean(), d.Variance(), skewness, d.ExKurtosis()},
		tails: func(x float64) prob.Tails { return prob.Beta(x, 1-x, a, b) },
		logProb: func(x float64) float64 {
			switch x {
			case 0:
				return logPower(0, a-1) + math.Log(b)
			case 1:
				return logPower(0, b-1) + math.Log(a)
			}
			return prob.BetaKernel(x, 1-x, a, b) - math.Log(x*(1-x))
		},
		draw: func(src rand.Source) float64 { return 1 / (1 + drawRatio(b, a, src)) },
	}.peaked(a >= 1 && b >= 1, mode)
}

// betaPrime is the distribution of a ratio of gamma variates with shapes a and b.
func betaPrime(a, b float64) Law {
	return Law{
		high: math.Inf(1),
		moments: Moments{
			a / (b - 1), a * (a + b - 1) / ((b - 2) * (b - 1) * (b - 1)),
			2 * (2*a + b - 1) / (b - 3) * math.Sqrt((b-2)/(a*(a+b-1))),
			6 * (a*(a+b-1)*(5*b-11) + (b-1)*(b-1)*(b-2)) / (a * (a + b - 1) * (b - 3) * (b - 4)),
		}.below(b),
		tails: func(x float64) prob.Tails { return prob.Beta(x/(1+x), 1/(1+x), a, b) },
		logProb: func(x float64) float64 {
			if x == 0 {
				return logPower(0, a-1) + math.Log(b)
			}
			return prob.BetaKernel(x/(1+x), 1/(1+x), a, b) - math.Log(x)
		},
		draw: func(src rand.Source) float64 { return drawRatio(a, b, src) },
	}
}

func student(df float64) Law {
	// X²/df is a ratio of gamma variates.
	odds := betaPrime(0.5, df/2)
	logPeak := prob.BetaKernel(1/(1+df), df/(1+df), 0.5, df/2) + (df+1)/2*math.Log1p(1/df)
	// logSpread returns log(1 + x²/df), even where the square overflows.
	logSpread := func(x float64) float64 {
		if math.Abs(x) > 1e100 {
			return 2*math.Log(math.Abs(x)) - math.Log(df)
		}
		return math.Log1p(x * x / df)
	}
	logProb := func(x float64) float64 { return logPeak - (df+1)/2*logSpread(x) }
	logSurvival := func(x float64) float64 {
		if x > 1e100 {
			return logProb(x) + math.Log(x) - math.Log(df)
		}
		return odds.tails(x*x/df).Right - math.Ln2
	}
	l := symmetric(Moments{0, df / (df - 2), 0, 6 / (df - 4)}.below(df), logProb, logSurvival, nil)
	l.huge = math.Sqrt(huge) // a sampler divides by the root of a gamma variate
	unsolved := l
	l.quantile = func(p, q float64) float64 {
		switch {
		case p == q:
			return 0
		case p < q:
			return -unsolved.solve(q, p)
		}
		return unsolved.solve(p, q)
	}
	l.draw = func(src rand.Source) float64 {
		return distuv.Normal{Sigma: 1, Src: src}.Rand() * math.Sqrt(df/2) * math.Exp(-drawLogGamma(df/2, src)/2)
	}
	return l
}
