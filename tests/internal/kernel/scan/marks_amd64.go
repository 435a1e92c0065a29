//go:build !purego

package scan

import (
	"math"

	"github.com/crush-rng/crush/internal/machine/cpu"
)

//go:noescape
func insideAVX512(dst *uint64, words *uint32, groups int, drop uint, first, size uint32)

// insideAVX2 marks the words w with (w+lift)&keep < bound, as signed numbers.
//
//go:noescape
func insideAVX2(dst *uint64, words *uint32, groups int, keep, lift, bound uint32)

//go:noescape
func atMostAVX512(dst *uint64, a, b *uint32, groups int, keep uint32)

//go:noescape
func atMostAVX2(dst *uint64, a, b *uint32, groups int, keep uint32)

//go:noescape
func positionsAVX512(dst *uint16, marks *uint64, groups int) int

//go:noescape
func positionsBMI(dst *uint16, marks *uint64, groups int) int

// insideVector fills a prefix of dst for Inside and returns its length.
func insideVector(dst []uint64, words []uint32, drop uint, first, size uint32) int {
	groups := len(words) / 64
	switch {
	case groups == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		insideAVX512(&dst[0], &words[0], groups, drop, first, size)
	case drop == 0:
		// AVX2 compares signed numbers only, so move both sides by 2^31.
		insideAVX2(&dst[0], &words[0], groups, ^uint32(0), 1<<31-first, size^1<<31)
	default:
		from, to := leastKept(uint64(first), drop), leastKept(uint64(first)+uint64(size), drop)
		if to-from > math.MaxInt32 {
			return 0
		}
		insideAVX2(&dst[0], &words[0], groups, ^uint32(0)>>drop, -uint32(from), uint32(to-from))
	}
	return groups
}

// atMostVector fills a prefix of dst for AtMost and returns its length.
func atMostVector(dst []uint64, a, b []uint32, drop uint) int {
	groups, keep := len(a)/64, ^uint32(0)>>drop
	switch {
	case groups == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		atMostAVX512(&dst[0], &a[0], &b[0], groups, keep)
	default:
		atMostAVX2(&dst[0], &a[0], &b[0], groups, keep)
	}
	return groups
}

// positionsVector does all of Positions' work, if it can, and returns the count.
func positionsVector(dst []uint16, marks []uint64) (n int, ok bool) {
	switch {
	case len(marks) == 0 || !cpu.AVX2:
		return 0, false
	case cpu.IceLake:
		return positionsAVX512(&dst[0], &marks[0], len(marks)), true
	}
	return positionsBMI(&dst[0], &marks[0], len(marks)), true
}
