// Package euclid runs Euclid's algorithm on many pairs of words, and counts its
// divisions.
package euclid

// MaxSteps is the most divisions that a pair of words takes. By Lamé's theorem
// the worst pair is the two greatest Fibonacci numbers, the lesser first.
const MaxSteps = 46

// A Result is what the algorithm makes of one pair. The kernels rely on its layout.
type Result struct{ Divisor, Steps uint32 }

// Run sets dst[i] to the result for the i-th pair of words. The first step divides
// the first word by the second, even if it is the lesser. A pair with a zero takes
// no steps. Run returns the part of dst that it wrote.
func Run(dst []Result, words []uint32) []Result {
	dst = dst[:len(words)/2]
	for i := runVector(dst, words); i < len(dst); i++ {
		dst[i] = pair(words[2*i], words[2*i+1])
	}
	return dst
}

func pair(a, b uint32) Result {
	if a == 0 {
		return Result{Divisor: b}
	}
	var steps uint32
	for ; b != 0; steps++ {
		a, b = b, a%b
	}
	return Result{a, steps}
}
