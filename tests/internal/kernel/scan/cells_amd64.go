//go:build !purego

package scan

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func fieldsAVX512(dst *uint8, words *uint32, n int, shift, mask uint32)

//go:noescape
func fieldsAVX2(dst *uint8, words *uint32, n int, shift, mask uint32)

//go:noescape
func handsAVX2(counts *[65]int64, words *uint32, n, cards int, shift, mask uint32)

// fieldsVector sets a prefix of dst to words[i] >> shift & mask, for a mask below
// 128, and returns its length.
func fieldsVector(dst []uint8, words []uint32, shift uint, mask uint32) int {
	n := len(words) &^ 63
	switch {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		fieldsAVX512(&dst[0], &words[0], n, uint32(shift), mask)
	default:
		fieldsAVX2(&dst[0], &words[0], n, uint32(shift), mask)
	}
	return n
}

// handsVector does the work of Hands, if it can, for cells that are word >> shift & mask and
// hands of whole vectors.
func handsVector(counts *[65]int64, words []uint32, cards int, shift uint, mask uint32) bool {
	if cpu.AVX2 && len(words) >= cards {
		handsAVX2(counts, &words[0], len(words)/cards, cards, uint32(shift), mask)
	}
	return cpu.AVX2
}
