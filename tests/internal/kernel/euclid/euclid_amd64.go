//go:build !purego

package euclid

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func runAVX512(dst *Result, words *uint32, n int)

//go:noescape
func runAVX2(dst *Result, words *uint32, n int)

// runVector fills a prefix of dst for Run and returns its length.
func runVector(dst []Result, words []uint32) int {
	n := len(dst) &^ 63
	switch {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		runAVX512(&dst[0], &words[0], n)
	default:
		runAVX2(&dst[0], &words[0], n)
	}
	return n
}
