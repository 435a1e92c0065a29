package law

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/crush-rng/crush/internal/math/prob"
)

// maxWhole bounds the whole numbers of a distribution, so that floats hold each exactly.
const maxWhole = 1e15

func integers(low, high float64) Law {
	n := high - low + 1
	return Law{
		discrete: true, low: low, high: high,
		moments:  Moments{(low + high) / 2, (n*n - 1) / 12, 0, -1.2 * (n*n + 1) / (n*n - 1)},
		logProb:  func(float64) float64 { return -math.Log(n) },
		tails:    func(k float64) prob.Tails { return tailsOf((k-low+1)/n, (high-k)/n) },
		quantile: func(p, _ float64) float64 { return low + math.Ceil(p*n) - 1 },
	}
}

func binomial(n, p float64) Law {
	switch p {
	case 0:
		return integers(0, 0)
	case 1:
		return integers(n, n)
	}
	return Law{
		discrete: true, high: n, moments: momentsOf(distuv.Binomial{N: n, P: p}),
		logProb: func(k float64) float64 { return prob.BinomialMass(int64(k), int64(n), p) },
		tails:   func(k float64) prob.Tails { return mirrored(prob.Beta(p, 1-p, k+1, n-k)) },
	}
}

func poisson(mean float64) Law {
	return Law{
		discrete: true, high: math.Inf(1), moments: momentsOf(distuv.Poisson{Lambda: mean}),
		logProb: func(k float64) float64 { return prob.PoissonMass(k, mean) },
		tails:   func(k float64) prob.Tails { return mirrored(prob.Gamma(mean, k+1)) },
	}
}

// negativeBinomial is the distribution of the failures before success number n.
func negativeBinomial(n, p float64) Law {
	if p == 1 {
		return integers(0, 0)
	}
	q := 1 - p
	// Past this count the arithmetic would overflow, and every chance is long since 0.
	const most = 1e100
	return Law{
		discrete: true, high: math.Inf(1),
		moments: Moments{n * q / p, n * q / (p * p), (1 + q) / math.Sqrt(n*q), 6/n + p*p/(n*q)},
		logProb: func(k float64) float64 { return prob.BetaKernel(p, q, n, min(k, most)+1) - math.Log((n+k)*q) },
		tails:   func(k float64) prob.Tails { return prob.Beta(p, q, n, min(k, most)+1) },
	}
}

// geometric is the distribution of first plus the failures before a success.
func geometric(p, first float64) Law {
	if p == 1 {
		return integers(first, first)
	}
	l, logFailure := negativeBinomial(1, p), math.Log1p(-p)
	l.low = first
	l.moments.Mean += first
	l.logProb = func(k float64) float64 { return math.Log(p) + (k-first)*logFailure }
	l.tails = func(k float64) prob.Tails { return prob.FromRight((k - first + 1) * logFailure) }
	l.quantile = func(p, q float64) float64 { return first + math.Ceil(logOf(q, p)/logFailure) - 1 }
	return l
}

// hypergeometric is the distribution of the good items among n that are drawn, without
// replacement, from some good and some bad ones.
func hypergeometric(n, good, bad float64) Law {
	low, high, all := max(0, n-bad), min(n, good), good+bad
	if low == high {
		return integers(low, low)
	}
	logProb := func(k float64) float64 {
		mass := func(some, of float64) float64 { return prob.BinomialMass(int64(some), int64(of), n/all) }
		return mass(k, good) + mass(n-k, bad) - mass(n, all)
	}
	// outward adds up the chances from k to an end, as long as they count.
	outward := func(k, step float64) float64 {
		sum := math.Inf(-1)
		for ; k >= low && k <= high && logProb(k) > sum-40; k += step {
			sum = prob.Sum(sum, logProb(k))
		}
		return sum
	}
	// That would be slow near the mean, so there the smaller tail is kept.
	mean := n * good / all
	reach := 40 + 10*math.Sqrt(mean*bad/all*(all-n)/(all-1))
	first, middle, last := max(low, math.Floor(mean-reach)), math.Floor(mean), min(high, math.Ceil(mean+reach))
	smaller := make([]float64, int(last-first)+1)
	for k, sum := first, outward(first-1, -1); k < middle; k++ {
		sum = prob.Sum(sum, logProb(k))
		smaller[int(k-first)] = sum
	}
	for k, sum := last, outward(last+1, 1); k >= middle; k-- {
		smaller[int(k-first)] = sum
		sum = prob.Sum(sum, logProb(k))
	}
	return Law{
		discrete: true, low: low, high: high, logProb: logProb, moments: Moments{Mean: mean},
		tails: func(k float64) prob.Tails {
			switch {
			case k < first:
				return prob.FromLeft(outward(k, -1))
			case k < middle:
				return prob.FromLeft(smaller[int(k-first)])
			case k <= last:
				return prob.FromRight(smaller[int(k-first)])
			}
			return prob.FromRight(outward(k+1, 1))
		},
	}.summed()
}
