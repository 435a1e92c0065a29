//go:build !purego

package word

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func narrowAVX512(dst *uint32, src *uint64, n int, shift uint)

//go:noescape
func narrowAVX2(dst *uint32, src *uint64, n int, shift uint)

//go:noescape
func reverseAVX2(dst, src *uint32, n int, shift uint)

// narrowVector does a prefix of Narrow's work and returns its length.
func narrowVector(dst []uint32, src []uint64, shift uint) int {
	n := len(src) &^ 15
	switch {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		narrowAVX512(&dst[0], &src[0], n, shift)
	default:
		narrowAVX2(&dst[0], &src[0], n, shift)
	}
	return n
}

// reverseVector does a prefix of Reverse's work and returns its length.
func reverseVector(dst, src []uint32, shift uint) int {
	n := len(src) &^ 7
	if n == 0 || !cpu.AVX2 {
		return 0
	}
	reverseAVX2(&dst[0], &src[0], n, shift)
	return n
}
