//go:build !purego

package hamming

import (
	"math"

	"github.com/crush-rng/crush/internal/machine/cpu"
)

//go:noescape
func recordsAVX512(dst *uint16, words *uint32, n, size int, ending *[16]uint32, mask uint32)

//go:noescape
func recordsAVX2(dst *uint16, words *uint32, n, size int, ending *[16]uint32, mask uint32)

//go:noescape
func singlesAVX2(dst *uint16, words *uint32, n int, mask uint32)

//go:noescape
func halvesAVX2(dst *uint16, words *uint32, n int, first, second uint32)

//go:noescape
func neighboursAVX2(weights *uint16, n, length int) int64

//go:noescape
func laggedAVX2(s, later *uint64, n int, left, right uint) int64

// recordsVector does a prefix of Records' work and returns its length.
func recordsVector(dst []uint16, words []uint32, size int, mask, last uint32) int {
	if !cpu.AVX2 {
		return 0
	}
	if size == 1 {
		n := len(dst) &^ 15
		if n > 0 {
			singlesAVX2(&dst[0], &words[0], n, last)
		}
		return n
	}
	lanes := 8
	if cpu.IceLake {
		lanes = 16
	}
	// The kernels read whole vectors and write four weights at a time.
	n := min(len(dst), cap(dst)&^3, (cap(words)-lanes)/size)
	if n <= 0 {
		return 0
	}
	var ending [16]uint32
	end := (size - 1) & (lanes - 1)
	for i := range end {
		ending[i] = mask
	}
	ending[end] = last
	if cpu.IceLake {
		recordsAVX512(&dst[0], &words[0], n, size, &ending, mask)
	} else {
		recordsAVX2(&dst[0], &words[0], n, size, &ending, mask)
	}
	return n
}

// halvesVector does Parts' work, with two masks, for the number of words that it returns.
func halvesVector(dst []uint16, words []uint32, first, second uint32) int {
	n := len(words) &^ 7
	if n == 0 || !cpu.AVX2 {
		return 0
	}
	halvesAVX2(&dst[0], &words[0], n, first, second)
	return n
}

// neighboursVector returns the sum of the first n of Neighbours' products.
func neighboursVector(weights []uint16, length int) (sum int64, n int) {
	n = (len(weights) - 1) &^ 15
	if n <= 0 || length > math.MaxInt16 || !cpu.AVX2 {
		return 0, 0
	}
	return neighboursAVX2(&weights[0], n, length), n
}

// laggedVector returns Lagged's count for the first n elements.
func laggedVector(s, later []uint64, shift uint) (count int64, n int) {
	n = len(s) &^ 3
	if n == 0 || !cpu.AVX2 {
		return 0, 0
	}
	return laggedAVX2(&s[0], &later[0], n, shift, 64-shift), n
}

//go:noescape
func censusAVX512(dst []Census, s *uint64)

//go:noescape
func censusAVX2(dst []Census, s *uint64)

// censusVector fills dst from the blocks that follow s[0], or reports that it cannot.
func censusVector(dst []Census, s []uint64) bool {
	if !cpu.AVX2 || len(dst) == 0 {
		return false
	}
	blocks := s[1 : 1+len(dst)*CensusWords]
	if cpu.IceLake {
		censusAVX512(dst, &blocks[0])
	} else {
		censusAVX2(dst, &blocks[0])
	}
	return true
}
