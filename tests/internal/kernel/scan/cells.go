package scan

import (
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
)

// Cells sets dst[i] to the one of n equal cells, at most 256, in which word i
// falls. It returns the part of dst that it wrote.
func Cells(dst []uint8, words []uint32, drop uint, n int) []uint8 {
	dst = dst[:len(words)]
	done := 0
	if shift, ok := fieldOf(drop, n); ok {
		done = fieldsVector(dst, words, shift, uint32(n-1))
		done += fieldsInPairs(dst[done:], word.Cast[uint64](words[done:]), shift, uint32(n-1))
	}
	scale := uint32(1) << drop
	cell := func(w uint32) uint8 { return uint8(uint64(w*scale) * uint64(n) >> 32) }
	for ; done+4 <= len(words); done += 4 {
		c, w := (*[4]uint8)(dst[done:]), (*[4]uint32)(words[done:])
		c[0], c[1], c[2], c[3] = cell(w[0]), cell(w[1]), cell(w[2]), cell(w[3])
	}
	for ; done < len(words); done++ {
		dst[done] = cell(words[done])
	}
	return dst
}

// fieldOf reports whether the one of n cells is a field of a word, of under 8 bits, and
// returns how many bits follow that.
func fieldOf(drop uint, n int) (shift uint, ok bool) {
	width := uint(bits.Len(uint(n - 1)))
	return 32 - drop - width, n == 1<<width && width < 8 && drop+width <= 32
}

// fieldsInPairs sets a prefix of dst to each word >> shift & mask, two words at a time,
// and returns its length.
func fieldsInPairs(dst []uint8, pairs []uint64, shift uint, mask uint32) int {
	both := uint64(mask)<<32 | uint64(mask)
	four := func(a, b uint64) uint32 {
		apart := a>>(shift&31)&both | b>>(shift&31)&both<<16
		return uint32(apart | apart>>24)
	}
	fours := word.Cast[uint32](dst[:len(dst)&^15])
	for i := 0; i < len(fours); i += 4 {
		f, p := (*[4]uint32)(fours[i:i+4]), (*[8]uint64)(pairs[2*i:2*i+8])
		f[0], f[1], f[2], f[3] = four(p[0], p[1]), four(p[2], p[3]), four(p[4], p[5]), four(p[6], p[7])
	}
	return 4 * len(fours)
}
