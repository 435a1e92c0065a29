//go:build !purego

package scan

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func chainEndsAVX2(dst *uint64, words *uint32, n int, drop uint, steps int, start uint64)

// chainEndsVector fills a prefix of dst for ChainEnds and returns its length.
func chainEndsVector(dst []uint64, words []uint32, drop uint, steps int, start uint32) int {
	// The kernel loads four words at a time, so it may read three past a chain.
	n := (len(words) - 3) / steps &^ 15
	if n <= 0 || !cpu.AVX2 {
		return 0
	}
	chainEndsAVX2(&dst[0], &words[0], n, drop, steps, uint64(start))
	return n
}
