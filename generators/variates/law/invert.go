package law

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// excess returns how far x is past the quantile, as a difference of logarithms
// in the smaller tail, and the logarithm of that tail at x.
func (l *Law) excess(x, p, q float64) (excess, logTail float64) {
	atMost, above := l.LogTails(x)
	if p <= q {
		return atMost - math.Log(p), atMost
	}
	return math.Log(q) - above, above
}

// guess returns a rough quantile from the first three moments, or NaN.
func (l *Law) guess(p, q float64) float64 {
	m, z := l.moments, normalQuantile(p, q)
	if bend := m.Skewness * (z*z - 1) / 6; math.Abs(bend) < 1 {
		z += bend
	}
	return m.Mean + z*math.Sqrt(m.Variance)
}

func normalQuantile(p, q float64) float64 {
	if p <= q {
		return mathext.NormalQuantile(p)
	}
	return -mathext.NormalQuantile(q)
}

// Beyond these a quantile underflows or overflows. Subnormal numbers are slow, and
// have too few digits for Newton's method.
const leastSolved, mostSolved = 0x1p-1022, 0x1p1022

// solve finds a quantile of a continuous distribution on the positive numbers, or one in
// the positive half of a symmetric distribution. It is Newton's method on log tail
// against log x, in which a power law is a line. Where a step would leave what
// is known to hold the root, it halves that range of floats instead.
func (l *Law) solve(p, q float64) float64 {
	low, high := 0.0, l.high
	x := l.guess(p, q)
	if !(x > low && x < high) {
		x = min(1, high/2)
	}
	for step := 0; ; step++ {
		excess, logTail := l.excess(x, p, q)
		if excess < 0 {
			low = x
		} else {
			high = x
		}
		move := -excess * math.Exp(logTail-l.logProb(x)-math.Log(x))
		next := x + x*math.Expm1(move)
		if move < -30 || next > huge {
			next = min(max(x*math.Exp(move), leastSolved), mostSolved)
		}
		switch {
		case math.Abs(excess) < 1e-9 && math.Abs(move) < 1e-9:
			return min(max(next, low), high)
		case x <= leastSolved && excess > 0:
			return 0
		case x >= mostSolved && excess < 0:
			return math.Inf(1)
		}
		if !(next > low && next < high) || step > 12 && step%2 == 1 {
			next = midwayFloat(low, high)
			if next == low {
				return high
			}
		}
		x = next
	}
}

// search finds a quantile of a discrete distribution, by strides that double away from a
// guess and then by halving.
func (l *Law) search(p, q float64) float64 {
	reached := func(k float64) bool {
		// The margin lets a tail that equals p but for rounding count as reaching it.
		excess, _ := l.excess(k, p, q)
		return excess >= -1e-14
	}
	high := min(max(math.Round(l.guess(p, q)), l.low), l.high)
	if math.IsNaN(high - high) {
		high = l.low
	}
	low := high - 1
	for stride := 1.0; !reached(high); stride *= 2 {
		low, high = high, high+stride
	}
	for stride := 1.0; reached(low); stride *= 2 {
		low, high = low-stride, low
	}
	for {
		middle := math.Floor((low + high) / 2)
		switch {
		case middle <= low || middle >= high:
			return high
		case reached(middle):
			high = middle
		default:
			low = middle
		}
	}
}

// solveWithin finds a quantile of a continuous distribution that lies between two
// numbers. It is Newton's method on the log of the tail, with halving where that strays.
func (l *Law) solveWithin(low, high, p, q float64) float64 {
	x := low/2 + high/2
	for step := 0; ; step++ {
		if !(x > low && x < high) || step > 12 && step%2 == 1 {
			if x = midwayFloat(low, high); x <= low || x >= high {
				return high
			}
		}
		excess, logTail := l.excess(x, p, q)
		if excess < 0 {
			low = x
		} else {
			high = x
		}
		logDensity := l.logProb(x)
		next := x - excess*math.Exp(logTail-logDensity)
		if next == x && !math.IsInf(logDensity, 1) || math.Abs(excess) < 1e-9 && next >= low && next <= high {
			return next
		}
		x = next
	}
}

// midwayFloat returns the number that has as many float64s down to low as up to high.
func midwayFloat(low, high float64) float64 {
	switch {
	case low < 0 && high > 0:
		return 0
	case low < 0:
		return -midwayFloat(-high, -low)
	}
	return math.Float64frombits((math.Float64bits(math.Abs(low)) + math.Float64bits(math.Abs(high))) / 2)
}
