package prob

import (
	"math"
	"math/cmplx"
)

// LongestRun returns the tails at k of the longest run of ones in n fair bits. It
// rests on the dominant root of Feller's generating function, and from n = 100 on
// the other roots are lost in rounding.
func LongestRun(k, n int64) Tails {
	if k < 0 || k > n {
		return invalid
	}
	return Tails{hasRun(k+1, n).Left, hasRun(k, n).Right}
}

// hasRun returns the chances that n bits have no run of k ones, and that they do.
func hasRun(k, n int64) Tails {
	length, bits := float64(k), float64(n)
	switch {
	case k == 0:
		return FromRight(0)
	case k > n:
		return FromLeft(0)
	case k == 1:
		return FromLeft(-bits * math.Ln2)
	case k > 200:
		// Two such runs are far less likely than one.
		return FromRight(math.Log(bits-length+2) - float64((length+1)*math.Ln2))
	}
	// The root is 1+excess.
	excess := 0.0
	for range 100 {
		excess = math.Pow((1+excess)/2, length+1)
	}
	return FromLeft(math.Log1p(-excess) - math.Log1p(-length*excess) - float64((bits+1)*math.Log1p(excess)))
}

// RunCount returns the tails at k of how many runs of ones have the given length,
// or with orMore at least that length, in n fair bits. A run that reaches the last
// bit does not count.
func RunCount(k, n int64, length int, orMore bool) Tails {
	if k < 0 || length < 1 || orMore && length < 2 || k > n/int64(length+1) {
		return invalid
	}
	w := runWait{length, orMore}
	return Tails{w.within(k+1, n).Right, w.within(k, n).Left}
}

// A runWait is the wait, from just after a zero, for the zero that ends the next
// run of one kind. Successive waits are independent.
type runWait struct {
	length int
	orMore bool
}

// logGenerating returns the log of its generating function at e^t, and whether the
// series converges there for a real t.
func (w runWait) logGenerating(t complex128) (complex128, bool) {
	// The string is a sequence of pieces, each some ones and then a zero.
	bit := cmplx.Exp(t) / 2
	piece, logHit := bit/(1-bit), complex(float64(w.length+1), 0)*(t-math.Ln2)
	if w.orMore {
		logHit -= cmplx.Log(1 - bit)
	}
	unmissed := 1 - piece + cmplx.Exp(logHit)
	return logHit - cmplx.Log(unmissed), real(unmissed) > 0
}

// within returns the chances that k waits take at most n bits, and that they take
// more. The smaller is a coefficient of a power series, which Cauchy's integral
// gives. On the circle through the saddle point nothing in it cancels, and the
// trapezoid rule is exact to rounding.
func (w runWait) within(k, n int64) Tails {
	if k == 0 {
		return FromLeft(0)
	}
	if k*int64(w.length+1) > n {
		return FromRight(0)
	}
	mean := math.Ldexp(1, w.length+2)
	if w.orMore {
		mean /= 2
	}
	low, high, side := -20.0, 0.0, complex(1, 0)
	if float64(k)*mean < float64(n) {
		if k <= fewWaits {
			return FromRight(w.fewer(int(k), n))
		}
		low, high, side = 0, math.Ln2, -1
	}
	integrand := func(t complex128) (complex128, bool) {
		log, converges := w.logGenerating(t)
		return complex(float64(k), 0)*log - complex(float64(n), 0)*t - cmplx.Log(side*(1-cmplx.Exp(t))), converges
	}
	saddle := bisect(low, high, func(t float64) bool {
		log, converges := integrand(complex(t, 1e-30)) // its imaginary part is the slope
		return !converges || imag(log) > 0
	})
	const probe = 1e-6
	peak, _ := integrand(complex(saddle, 0))
	near, _ := integrand(complex(saddle, probe))
	deviation := math.Sqrt(2*max(real(peak-near), 0)) / probe

	half := int(20*deviation) + 128 // the points on half of the circle
	sum := 1.0
	for i := 1; i <= half; i++ {
		log, _ := integrand(complex(saddle, math.Pi*float64(i)/float64(half)))
		if real(log-peak) < -45 {
			break
		}
		term := real(cmplx.Exp(log - peak))
		sum += term
		if i < half {
			sum += term
		}
	}
	tail := real(peak) + math.Log(sum/float64(2*half))
	if side == 1 {
		return FromLeft(tail)
	}
	return FromRight(tail)
}

// fewWaits is where the integral becomes cheaper than following the bits. With
// fewer waits, the integrand is large all round the circle.
const fewWaits = 8

// fewer returns the log of the chance that fewer than k waits end in n bits.
func (w runWait) fewer(k int, n int64) float64 {
	// Chances are kept by the open run, up to one too long, and then by the waits ended.
	long := w.length + 1
	chances := make([][fewWaits + 1]float64, long+1)
	chances[0][0] = 1
	var total, logScale float64
	for range n {
		var ended [fewWaits + 1]float64
		total = 0
		for open := long; open >= 0; open-- {
			hit := 0
			if open == w.length || w.orMore && open == long {
				hit = 1
			}
			for count := range k {
				p := chances[open][count] / 2
				chances[open][count] = 0
				chances[min(open+1, long)][count] += p
				ended[count+hit] += p
				total += p
			}
		}
		chances[0] = ended
		for _, p := range ended[:k] {
			total += p
		}
		if total < 0x1p-500 {
			for open := range chances {
				for count := range k {
					chances[open][count] /= total
				}
			}
			total, logScale = 1, logScale+math.Log(total)
		}
	}
	return logScale + math.Log(total)
}
