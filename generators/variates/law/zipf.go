package law

import (
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
)

// zipf gives the ranks from 1 to n, which may be infinite, chances in proportion to
// rank^-s. The first rank has the value first.
func zipf(s, n, first float64) Law {
	logWhole, shift := logPowerSum(s, 1, n), first-1
	l := Law{
		discrete: true, low: first, high: n + shift,
		logProb: func(k float64) float64 { return -s*math.Log(k-shift) - logWhole },
		tails: func(k float64) prob.Tails {
			if right := logPowerSum(s, k-shift+1, n) - logWhole; right < -math.Ln2 {
				return prob.FromRight(right)
			}
			return prob.FromLeft(logPowerSum(s, 1, k-shift) - logWhole)
		},
	}
	raw := func(power float64) float64 { return math.Exp(logPowerSum(s-power, 1, n) - logWhole) }
	mean, square := raw(1), raw(1)*raw(1)
	second, third := raw(2)-square, raw(3)-mean*(3*raw(2)-2*square)
	fourth := raw(4) - 4*mean*raw(3) + square*(6*raw(2)-3*square)
	l.moments = Moments{mean + shift, second, third / math.Pow(second, 1.5), fourth/(second*second) - 3}
	const steep = 12 // past this, nearly all is on the first rank, and those differences cancel
	switch {
	case s > steep:
		return l.summed()
	case math.IsInf(n, 1):
		l.moments = l.moments.below(s - 1)
	}
	return l
}

// logPowerSum returns the log of the sum of k^-s for k from first to last. It adds the
// early terms one by one, and the rest by Euler and Maclaurin's formula.
func logPowerSum(s, first, last float64) float64 {
	sum, k := 0.0, first
	for ; k <= last && k < 16+2*math.Abs(s); k++ {
		sum += math.Pow(k/first, -s)
	}
	if k <= last {
		span := math.Log1p((last - k) / k)
		rest := k * span
		if s != 1 {
			rest = k * math.Expm1((1-s)*span) / (1 - s)
		}
		rest += (1 + math.Exp(-s*span)) / 2
		derivative, order := s/k, s+1
		for _, bernoulli := range []float64{1.0 / 12, -1.0 / 720, 1.0 / 30240, -1.0 / 1209600, 1.0 / 47900160, -691.0 / 1307674368000} {
			rest -= bernoulli * derivative * math.Expm1(-order*span)
			derivative, order = derivative*order*(order+1)/(k*k), order+2
		}
		sum += rest * math.Pow(k/first, -s)
	}
	return math.Log(sum) - s*math.Log(first)
}
