package recency

import "github.com/crush-rng/crush/internal/machine/word"

// Split cuts perWord blocks of length bits from each word, going up from bit low.
func Split(blocks, words []uint32, low, length, perWord int) {
	blocks = blocks[:len(words)*perWord]
	mask, done := uint32(1)<<length-1, 0
	if perWord == 2 {
		done = splitVector(blocks, words, low, length)
	}
	for part := range perWord {
		shift := (low + part*length) & 31
		for i := done; i < len(words); i++ {
			blocks[i*perWord+part] = words[i] >> shift & mask
		}
	}
}

// Unpack takes a block of length bits at every stride bits of a string that
// [word.Pack] made. It is fastest if the string goes on for 4 more elements.
func Unpack(blocks []uint32, s []uint64, length, stride int) {
	for i := unpackVector(blocks, s, length, stride); i < len(blocks); i++ {
		blocks[i] = uint32(word.Window(s, i*stride) >> ((64 - length) & 63))
	}
}
