package scan

import (
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
)

// Hands takes the words as cards, each of which shows one of at most 64 equal cells. It
// adds the hands, of so many cards each, to the counts by their number of distinct cells.
func Hands(counts *[65]int64, words []uint32, cards int, drop uint, cells int) {
	if shift, ok := fieldOf(drop, cells); ok && cards%8 == 0 {
		if !handsVector(counts, words, cards, shift, uint32(cells-1)) {
			handsInPairs(counts, word.Cast[uint64](words), cards/2, shift, uint32(cells-1))
		}
		return
	}
	for ; len(words) >= cards; words = words[cards:] {
		var set uint64
		for _, w := range words[:cards] {
			set |= 1 << (uint64(w<<(drop&31)) * uint64(cells) >> 32 & 63)
		}
		counts[bits.OnesCount64(set)]++
	}
}

// handsInPairs is Hands for cells that are word >> shift & mask, and hands of so many pairs
// of words, a multiple of 4.
func handsInPairs(counts *[65]int64, pairs []uint64, each int, shift uint, mask uint32) {
	both := uint64(mask)<<32 | uint64(mask)
	add := func(set, pair uint64) uint64 {
		pair = pair >> (shift & 31) & both
		set |= 1 << (pair & 63)
		return set | 1<<(pair>>32&63)
	}
	for ; len(pairs) >= each; pairs = pairs[each:] {
		var a, b uint64
		for i := 0; i < each; i += 4 {
			p := (*[4]uint64)(pairs[i : i+4])
			a, b = add(add(a, p[0]), p[1]), add(add(b, p[2]), p[3])
		}
		counts[bits.OnesCount64(a|b)]++
	}
}
