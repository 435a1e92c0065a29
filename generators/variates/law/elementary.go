package law

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/internal/math/prob"
)

// These are the continuous distributions whose quantiles have a formula. Each is in its
// standard form, for placed to move and scale.

// logOf returns log p, given p and q = 1 - p.
func logOf(p, q float64) float64 {
	if p <= q {
		return math.Log(p)
	}
	return math.Log1p(-q)
}

// tailsOf returns the tails p and q = 1 - p as logarithms.
func tailsOf(p, q float64) prob.Tails { return prob.Tails{Left: logOf(p, q), Right: logOf(q, p)} }

// byHazard returns the tails where the right one is exp(-exp(logHazard)).
func byHazard(logHazard float64) prob.Tails {
	if logHazard < -40 {
		return prob.Tails{Left: logHazard, Right: -math.Exp(logHazard)}
	}
	return prob.FromRight(-math.Exp(logHazard))
}

// logPower returns log x^a, with 0^0 as 1.
func logPower(x, a float64) float64 {
	if a == 0 {
		return 0
	}
	return a * math.Log(x)
}

// symmetric returns a distribution that is symmetric about 0, given log P(X > x) for
// x ≥ 0 and the inverse of that tail.
func symmetric(m Moments, logProb, logSurvival, upperQuantile func(float64) float64) Law {
	return Law{
		low: math.Inf(-1), high: math.Inf(1), moments: m, logProb: logProb,
		tails: func(x float64) prob.Tails {
			if x < 0 {
				return prob.FromLeft(logSurvival(-x))
			}
			return prob.FromRight(logSurvival(x))
		},
		quantile: func(p, q float64) float64 {
			switch {
			case p == q:
				return 0
			case p < q:
				return -upperQuantile(p)
			}
			return upperQuantile(q)
		},
	}
}

// peaked marks a distribution as log-concave, if it is.
func (l Law) peaked(logConcave bool, mode float64) Law {
	if logConcave {
		l.logConcave, l.mode = true, mode
	}
	return l
}

func uniform(low, high float64) Law {
	d, width := distuv.Uniform{Min: low, Max: high}, high-low
	return Law{
		low: low, high: high, moments: momentsOf(d), logProb: d.LogProb,
		tails:    func(x float64) prob.Tails { return tailsOf((x-low)/width, (high-x)/width) },
		quantile: func(p, _ float64) float64 { return low + float64(p*width) },
	}.peaked(true, low+width/2)
}

func triangular(low, mode, high float64) Law {
	width, rise, fall := high-low, mode-low, high-mode
	// Gonum's formulas cancel or underflow unless the interval is the unit one.
	unit := distuv.NewTriangle(0, 1, rise/width, nil)
	moments := momentsOf(unit)
	moments.Mean, moments.Variance = low+width*moments.Mean, width*width*moments.Variance
	return Law{
		low: low, high: high, moments: moments,
		logProb: func(x float64) float64 { return unit.LogProb((x-low)/width) - math.Log(width) },
		tails: func(x float64) prob.Tails {
			if x < mode {
				return tailsOf((x-low)/width*((x-low)/rise), (fall+(mode-x)*(1+(x-low)/rise))/width)
			}
			return tailsOf((rise+(x-mode)*(1+(high-x)/fall))/width, (high-x)/width*((high-x)/fall))
		},
		quantile: func(p, q float64) float64 {
			if p*fall < q*rise {
				return low + float64(width*math.Sqrt(p*(rise/width)))
			}
			return high - float64(width*math.Sqrt(q*(fall/width)))
		},
	}.peaked(true, mode)
}

func normal() Law {
	return Law{
		low: math.Inf(-1), high: math.Inf(1), moments: momentsOf(distuv.UnitNormal),
		logProb: distuv.UnitNormal.LogProb, tails: prob.Normal, quantile: normalQuantile,
	}.peaked(true, 0)
}

func logNormal(mu, sigma float64) Law {
	d := distuv.LogNormal{Mu: mu, Sigma: sigma}
	mean, v := math.Exp(mu+sigma*sigma/2), math.Expm1(sigma*sigma)
	return Law{
		high:    math.Inf(1),
		moments: Moments{mean, mean * v * mean, (v + 3) * math.Sqrt(v), v * (16 + v*(15+v*(6+v)))},
		logProb: func(x float64) float64 {
			if x == 0 {
				return math.Inf(-1)
			}
			return d.LogProb(x)
		},
		tails:    func(x float64) prob.Tails { return prob.Normal((math.Log(x) - mu) / sigma) },
		quantile: func(p, q float64) float64 { return math.Exp(mu + float64(sigma*normalQuantile(p, q))) },
	}
}

func exponential() Law {
	return Law{
		high: math.Inf(1), moments: momentsOf(distuv.Exponential{Rate: 1}),
		logProb:  func(x float64) float64 { return -x },
		tails:    func(x float64) prob.Tails { return prob.FromRight(-x) },
		quantile: func(p, q float64) float64 { return -logOf(q, p) },
	}.peaked(true, 0)
}

func weibull(shape float64) Law {
	l := Law{
		high: math.Inf(1), moments: momentsOf(distuv.Weibull{K: shape, Lambda: 1}),
		logProb:  func(x float64) float64 { return math.Log(shape) + logPower(x, shape-1) - math.Pow(x, shape) },
		tails:    func(x float64) prob.Tails { return byHazard(shape * math.Log(x)) },
		quantile: func(p, q float64) float64 { return math.Pow(-logOf(q, p), 1/shape) },
	}.peaked(shape >= 1, math.Pow(1-1/shape, 1/shape))
	if shape > cancellingShape {
		return l.integrated()
	}
	return l
}

func gumbel() Law {
	d := distuv.GumbelRight{Beta: 1}
	return Law{
		low: math.Inf(-1), high: math.Inf(1), moments: momentsOf(d), logProb: d.LogProb,
		tails:    func(x float64) prob.Tails { return mirrored(byHazard(-x)) },
		quantile: func(p, q float64) float64 { return -math.Log(-logOf(p, q)) },
	}.peaked(true, 0)
}

func mirrored(t prob.Tails) prob.Tails { return prob.Tails{Left: t.Right, Right: t.Left} }

func pareto(shape float64) Law {
	d := distuv.Pareto{Xm: 1, Alpha: shape}
	skewness := 2 * (1 + shape) / (shape - 3) * math.Sqrt(1-2/shape)
	return Law{
		low: 1, high: math.Inf(1), logProb: d.LogProb,
		moments:  Moments{d.Mean(), d.Variance(), skewness, d.ExKurtosis()}.below(shape),
		tails:    func(x float64) prob.Tails { return prob.FromRight(-shape * math.Log(x)) },
		quantile: func(p, q float64) float64 { return math.Exp(-logOf(q, p) / shape) },
	}
}

func laplace() Law {
	d := distuv.Laplace{Scale: 1}
	return symmetric(momentsOf(d), d.LogProb,
		func(x float64) float64 { return -x - math.Ln2 },
		func(q float64) float64 { return -math.Log(2 * q) }).peaked(true, 0)
}

func logistic() Law {
	logSurvival := func(x float64) float64 { return -x - math.Log1p(math.Exp(-x)) }
	return symmetric(momentsOf(distuv.Logistic{S: 1}),
		func(x float64) float64 { return 2*logSurvival(math.Abs(x)) + math.Abs(x) },
		logSurvival,
		func(q float64) float64 { return math.Log1p(-q) - math.Log(q) }).peaked(true, 0)
}

func cauchy() Law {
	return symmetric(Moments{}.below(1),
		func(x float64) float64 { return -math.Log(math.Pi) - 2*math.Log(math.Hypot(1, x)) },
		func(x float64) float64 { return math.Log(math.Atan2(1, x) / math.Pi) },
		func(q float64) float64 { return 1 / math.Tan(math.Pi*q) })
}
