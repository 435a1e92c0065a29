//go:build !purego

package scan

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func fieldsAVX512(dst *uint8, words *uint32, n int, shift, mask uint32)

//go:noescape
func fieldsAVX2(dst *uint8, words *uint32, n int, shift, mask uint32)

//go:noescape
func octetsAVX512(dst *uint64, cells *uint8, n int)

//go:noescape
func octetsAVX2(dst *uint64, cells *uint8, n int)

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

// octetsVector fills a prefix of dst for Octets and returns its length.
func octetsVector(dst []uint64, cells []uint8) int {
	n := len(dst) &^ 7
	switch {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		octetsAVX512(&dst[0], &cells[0], n)
	default:
		octetsAVX2(&dst[0], &cells[0], n)
	}
	return n
}
