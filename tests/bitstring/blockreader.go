package bitstring

import (
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/recency"
)

// blockWords is how many uint64s of a long string are handled at a time.
const blockWords = 1024

// A blockReader gives blocks of at most 32 bits as numbers.
type blockReader struct {
	cut
	packed []uint64
	blocks []uint32
}

// readerBatch is the most blocks that a blockReader gives at a time.
const readerBatch = 1024

func newBlockReader(c cut) blockReader {
	return blockReader{c, word.Aligned[uint64](readerBatch + 8), word.Aligned[uint32](readerBatch)}
}

// read gives the next n blocks, which must fill whole words, to use. The batches do
// not depend on how the input arrives.
func (r blockReader) read(in *tests.Input, n int64, use func(blocks []uint32)) error {
	perWord, stride := r.perWord(), r.perBlock()*r.Bits
	for n > 0 {
		blocks := r.blocks[:min(n, int64(readerBatch/perWord*perWord))]
		if perWord > 1 {
			words, err := in.Take(len(blocks) / perWord)
			if err != nil {
				return err
			}
			recency.Split(blocks, words, 32-r.Drop-r.Bits, r.length, perWord)
		} else {
			if err := r.Read(in, r.packed, int64(len(blocks)*stride)); err != nil {
				return err
			}
			recency.Unpack(blocks, r.packed, r.length, stride)
		}
		use(blocks)
		n -= int64(len(blocks))
	}
	return nil
}
