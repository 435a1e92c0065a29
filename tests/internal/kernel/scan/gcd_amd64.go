//go:build !purego

package scan

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func gcdsAVX512(dst, words *uint32, n int, shift, mask uint32)

//go:noescape
func gcdsAVX2(dst, words *uint32, n int, shift, mask uint32)

// gcdsVector fills a prefix of dst for GCDs and returns its length.
func gcdsVector(dst, words []uint32, shift uint, mask uint32) int {
	n := len(dst) &^ 127
	switch {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.IceLake:
		gcdsAVX512(&dst[0], &words[0], n, uint32(shift), mask)
	default:
		gcdsAVX2(&dst[0], &words[0], n, uint32(shift), mask)
	}
	return n
}
