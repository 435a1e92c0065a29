//go:build !purego

package recency

import "github.com/crush-rng/crush/internal/machine/cpu"

// A row says how to unpack eight blocks from the vector at an offset, in bytes: for
// each, in which 32 bits it starts, in which it goes on, and how many come before it.
type row struct {
	first, second, skip [8]uint32
	offset              int
}

//go:noescape
func multiplyAVX2(products *[lanes]float64, spacings *uint32, n int)

//go:noescape
func splitAVX2(blocks, words *uint32, n int, shifts, mask uint64)

//go:noescape
func unpackAVX2(blocks *uint32, s *uint64, groups, step, spare int, r *row)

// multiplyVector multiplies a prefix of the spacings into the products, and returns
// its length.
func multiplyVector(products *[lanes]float64, spacings []uint32) int {
	n := len(spacings) &^ (lanes - 1)
	if n == 0 || !cpu.AVX2 {
		return 0
	}
	multiplyAVX2(products, &spacings[0], n)
	return n
}

// splitVector does Split's work, at two blocks a word, for the number of words that
// it returns.
func splitVector(blocks, words []uint32, low, length int) int {
	n := len(words) &^ 3
	if n == 0 || !cpu.AVX2 {
		return 0
	}
	splitAVX2(&blocks[0], &words[0], n, uint64(low)|uint64(low+length)<<32, 1<<length-1)
	return n
}

// unpackVector does a prefix of Unpack's work and returns its length. A group of 64
// blocks fills whole uint64s, so each of its eight rows has the same plan in every group.
func unpackVector(blocks []uint32, s []uint64, length, stride int) int {
	groups := min(len(blocks)/64, (len(s)-4)/stride)
	// Eight blocks must lie in one vector, wherever in its first uint64 they start.
	if groups <= 0 || 56+8*stride > 256 || !cpu.AVX2 {
		return 0
	}
	for i := range 8 {
		start := 8 * i * stride
		r := row{offset: start / 64 * 8}
		for j := range r.first {
			// The high half of a uint64 comes first in the string.
			at := uint32(start%64 + j*stride)
			r.first[j], r.second[j], r.skip[j] = at/32^1, (at/32+1)^1, at%32
		}
		unpackAVX2(&blocks[8*i], &s[0], groups, 8*stride, 32-length, &r)
	}
	return 64 * groups
}
