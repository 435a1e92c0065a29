//go:build !purego

package f2linear

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func twist32AVX512(x, out *uint32, n int)

//go:noescape
func twist32AVX2(x, out *uint32, n int)

//go:noescape
func twist64AVX512(x, out *uint64, n int)

//go:noescape
func twist64AVX2(x, out *uint64, n int)

func twist32Vector(x, out []uint32) int { return vector(x, out, twist32AVX512, twist32AVX2) }
func twist64Vector(x, out []uint64) int { return vector(x, out, twist64AVX512, twist64AVX2) }

// vector runs a sliding recurrence for a prefix of out, and returns its length.
func vector[W unsigned](x, out []W, avx512, avx2 func(x, out *W, n int)) int {
	n := len(out) &^ 15
	switch {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		avx512(&x[0], &out[0], n)
	default:
		avx2(&x[0], &out[0], n)
	}
	return n
}
