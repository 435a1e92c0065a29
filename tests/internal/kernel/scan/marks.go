// Package scan has the inner loops of the tests that take words as numbers, one
// after another. In all of them, drop is the number of leading bits of a word
// that do not count, from 0 to 31.
package scan

import (
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
)

// Inside marks the words w with w<<drop - first < size. Word i has bit i%64 of
// dst[i/64]. It returns the part of dst that it wrote, whose spare bits are zero.
func Inside(dst []uint64, words []uint32, drop uint, first, size uint32) []uint64 {
	dst = dst[:(len(words)+63)/64]
	scale := uint32(1) << drop
	// push shifts the mark of one word into the low end of marks.
	push := func(marks uint64, w uint32) uint64 {
		_, inside := bits.Sub64(uint64(w*scale-first), uint64(size), 0)
		marks, _ = bits.Add64(marks, marks, inside)
		return marks
	}
	done := insideVector(dst, words, drop, first, size)
	if done == 0 && first == 0 && drop > 0 {
		done = belowInPairs(dst, word.Cast[uint64](words), drop, size)
	}
	for i := done; i < len(dst); i++ {
		group := words[64*i : min(64*i+64, len(words))]
		var marks uint64
		for len(group) >= 8 {
			w := (*[8]uint32)(group[len(group)-8:])
			marks = push(push(push(push(marks, w[7]), w[6]), w[5]), w[4])
			marks = push(push(push(push(marks, w[3]), w[2]), w[1]), w[0])
			group = group[:len(group)-8]
		}
		for j := len(group) - 1; j >= 0; j-- {
			marks = push(marks, group[j])
		}
		dst[i] = marks
	}
	return dst
}

// leastKept returns the least x with x<<drop ≥ number.
func leastKept(number uint64, drop uint) uint64 { return (number + 1<<drop - 1) >> drop }

// belowInPairs fills a prefix of dst for an Inside whose first is 0, and returns its
// length. It compares two words at a time, in their top bits, which must be dropped ones.
func belowInPairs(dst, pairs []uint64, drop uint, size uint32) int {
	const both = 1<<32 | 1
	bound := leastKept(uint64(size), drop)
	keep, lift := (1<<(32-drop)-1)*uint64(both), (1<<31-bound)*both
	dst = dst[:len(pairs)/32]
	for i := range dst {
		group := pairs[32*i : 32*i+32]
		low, high := overflows((*[16]uint64)(group), keep, lift, both<<31), overflows((*[16]uint64)(group[16:]), keep, lift, both<<31)
		dst[i] = ^(uint64(low) | uint64(high)<<32)
	}
	return len(dst)
}

// overflows marks the words whose kept bits reach their top one when lifted. Inlined, it
// would run out of registers.
//
//go:noinline
func overflows(pairs *[16]uint64, keep, lift, tops uint64) uint32 {
	// Each half has the marks of its own words, in every other bit.
	var marks uint64
	push := func(marks, pair uint64) uint64 { return marks>>2 | (pair&keep+lift)&tops }
	for i := 0; i < len(pairs); i += 8 {
		p := (*[8]uint64)(pairs[i : i+8])
		first := push(push(push(push(marks, p[0]), p[1]), p[2]), p[3])
		marks = first>>8 | push(push(push(push(0, p[4]), p[5]), p[6]), p[7])
	}
	return uint32(marks>>1 | marks>>32)
}

// AtMost marks, as [Inside] does, each i with a[i]<<drop ≤ b[i]<<drop.
func AtMost(dst []uint64, a, b []uint32, drop uint) []uint64 {
	dst, b = dst[:(len(a)+63)/64], b[:len(a)]
	keep := ^uint32(0) >> drop
	for i := atMostVector(dst, a, b, drop); i < len(dst); i++ {
		x := a[64*i : min(64*i+64, len(a))]
		y := b[64*i:][:len(x)]
		var above uint64
		for j := len(x) - 1; j >= 0; j-- {
			_, borrow := bits.Sub64(uint64(y[j]&keep), uint64(x[j]&keep), 0)
			above, _ = bits.Add64(above, above, borrow)
		}
		dst[i] = ^above & (1<<len(x) - 1)
	}
	return dst
}

// Slack is the room that [Positions] needs beyond one element for each bit.
const Slack = 32

// Positions returns the indices of the marks, in dst. There are at most 2^16 bits.
func Positions(dst []uint16, marks []uint64) []uint16 {
	dst = dst[:64*len(marks)+Slack]
	if n, ok := positionsVector(dst, marks); ok {
		return dst[:n]
	}
	n := 0
	for i, m := range marks {
		for ; m != 0; m &= m - 1 {
			dst[n] = uint16(64*i + bits.TrailingZeros64(m))
			n++
		}
	}
	return dst[:n]
}

// Count returns the number of marks with an index in [from, to), for from < to.
func Count(marks []uint64, from, to uint) int {
	marks = marks[from/64 : (to+63)/64]
	n := 0
	for _, m := range marks {
		n += bits.OnesCount64(m)
	}
	if (from|to)%64 != 0 {
		n -= bits.OnesCount64(marks[0] & (1<<(from%64) - 1))
		n -= bits.OnesCount64(marks[len(marks)-1] >> 1 >> ((to - 1) % 64))
	}
	return n
}
