// Package bzsize works out how long bzip2 makes a list of samples, written in decimal
// with spaces between. The IID tests need that length for each of many shuffles, and never
// the bytes. A text of few distinct words sorts far sooner than one of any bytes.
//
// Ties in a Huffman code are broken in another way than by libbz2, so a length may differ
// from its own by a few bytes, or by a thousandth. A permutation test is valid either way.
package bzsize

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strconv"
)

// blockSize is that of bzip2 -5, which NIST's tool uses.
const blockSize = 500_000 - 19

// The bits of the format's fixed fields.
const (
	streamBits = 32 + 48 + 32
	blockBits  = 48 + 32 + 1 + 24
)

// A Sizer has buffers that serve one call after another. The zero Sizer is ready to use.
type Sizer struct {
	text, last, codes []byte
	words             []uint16
	items, scratch    []uint64
	starts            []uint32
	groups            []group
	choices           []byte
}

// decimals has the word of each sample, with its space.
var decimals = func() (words [256]string) {
	for i := range words {
		words[i] = strconv.Itoa(i) + " "
	}
	return words
}()

// Size returns the compressed length in bytes. There must be a sample.
func (z *Sizer) Size(samples []byte) int {
	text, size := z.write(samples), streamBits
	for len(text) > 0 {
		// A block takes a run of one character whole, and a last lone character too.
		n := min(blockSize, len(text))
		for n < len(text) && (text[n] == text[n-1] || n == len(text)-1) {
			n++
		}
		block := text[:n]
		size += blockBits + z.codedBits(z.transform(block, samples))
		text, samples = text[n:], samples[bytes.Count(block, []byte{' '}):]
	}
	return (size + 7) / 8
}

// write returns the text. No character comes four times in a row, so the first stage
// of bzip2 leaves it as it is.
func (z *Sizer) write(samples []byte) []byte {
	var padded [256]uint32
	for i, w := range decimals {
		padded[i] = binary.LittleEndian.Uint32([]byte(w + "  "))
	}
	z.text = resize(z.text, 4*len(samples))
	text, n := z.text, 0
	for _, sample := range samples {
		binary.LittleEndian.PutUint32(text[n:], padded[sample])
		n += len(decimals[sample])
	}
	return text[:n-1]
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
