package bitstring

import (
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/hamming"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// A cut says how words are cut into blocks of bits. A block longer than a field
// takes whole fields and the start of one more, whose rest is lost. A field that
// has room for several blocks gives them from its low end up.
type cut struct {
	kit.Field
	length int
}

// perWord returns how many blocks begin in a word that begins one.
func (c cut) perWord() int { return max(c.Bits/c.length, 1) }

// perBlock returns how many words a block touches.
func (c cut) perBlock() int { return int(c.Words(int64(c.length))) }

// words returns how many words hold n blocks, as a float that cannot overflow.
func (c cut) words(n int64) float64 {
	return float64((n+int64(c.perWord())-1)/int64(c.perWord())) * float64(c.perBlock())
}

// nanos returns the time for each word, given that for each block.
func (c cut) nanos(block float64) float64 {
	return 0.18 + block*float64(c.perWord())/float64(c.perBlock())
}

// A weigher counts the ones in blocks of at most [hamming.MaxWeight] bits.
type weigher struct{ weights []uint16 }

// weigherBatch is the most weights that a weigher gives at a time.
const weigherBatch = 2048

func newWeigher() weigher { return weigher{word.Aligned[uint16](weigherBatch + 16)} }

// read gives the weights of the next n blocks to use, in batches. Only the last
// batch can have an odd length.
func (w weigher) read(in *tests.Input, c cut, n int64, use func(weights []uint16)) error {
	perWord, size := c.perWord(), c.perBlock()
	masks := make([]uint32, perWord)
	if c.length > c.Bits {
		masks[0] = topBits(c.Drop, c.length-(size-1)*c.Bits)
	} else {
		for i := range masks {
			masks[i] = topBits(c.Drop+c.Bits-(i+1)*c.length, c.length)
		}
	}
	weigh := func(words []uint32) []uint16 {
		weights := w.weights[:len(words)/size*perWord]
		if perWord > 1 {
			hamming.Parts(weights, words, masks)
		} else {
			hamming.Records(weights, words, size, topBits(c.Drop, c.Bits), masks[0])
		}
		return weights
	}

	pair := int64(2 * perWord)
	batch := weigherBatch / int(pair) * 2 * size
	err := kit.SharedRecords(in, n/pair, 2*size, func(words []uint32) {
		for ; len(words) > batch; words = words[batch:] {
			use(weigh(words[:batch]))
		}
		use(weigh(words))
	})
	n %= pair
	if err != nil || n == 0 {
		return err
	}
	words, err := in.Take(int(c.words(n)))
	if err == nil {
		use(weigh(words)[:n])
	}
	return err
}

// count adds the next n blocks to counts, by weight.
func (w weigher) count(in *tests.Input, c cut, n int64, counts []int64) error {
	return w.read(in, c, n, func(weights []uint16) {
		for _, weight := range weights {
			counts[weight]++
		}
	})
}

// topBits returns the mask of the width bits of a word that follow the first drop.
func topBits(drop, width int) uint32 { return ^uint32(0) << (32 - width) >> drop }
