package lincomp

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/parity"
)

// Blocks gives use the linear complexity of each of the first count blocks of size
// bits in a string, most significant bit first. The only error is the context's.
//
// It takes the steps that [Profile] does, on 64 blocks at once: each term of a series
// is a word, with a bit for each block. That is faster up to some thousands of bits.
func Blocks(ctx context.Context, s []uint64, count, size int, use func(complexity int)) error {
	current, previous := make([]uint64, size+63), make([]uint64, size+1)
	// due has, for each step, the blocks whose complexity may grow again from there on.
	due := make([]uint64, 2*size+1)
	for first := 0; first < count; first += 64 {
		blocks := min(64, count-first)
		clear(current)
		for at := 0; at < size; at += 64 {
			square := (*[64]uint64)(current[at:])
			for block := range blocks {
				square[block] = word.Window(s, (first+block)*size+at)
			}
			parity.Transpose(square)
		}
		previous[0] = ^uint64(0)
		copy(previous[1:], current)
		clear(due)

		var complexities [64]int
		mayGrow := ^uint64(0)
		for at := range size {
			if at%1024 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			mayGrow |= due[at]
			failed := current[at]
			grow := failed & mayGrow
			mayGrow &^= grow
			correct(current[at:size], previous, failed, grow)
			for ; grow != 0; grow &= grow - 1 {
				complexity := &complexities[bits.LeadingZeros64(grow&-grow)]
				*complexity = at + 1 - *complexity
				due[2**complexity] |= grow & -grow
			}
		}
		for _, complexity := range complexities[:blocks] {
			use(complexity)
		}
	}
	return nil
}

// correct adds the previous series to the current one of the blocks that failed. In
// those that grow, the one that failed becomes the previous.
func correct(current, previous []uint64, failed, grow uint64) {
	done := correctVector(current, previous, failed, grow)
	current, previous = current[done:], previous[done:len(current)]
	for i, term := range current {
		term ^= previous[i] & failed
		current[i] = term
		previous[i] ^= term & grow
	}
}
