package kit

import (
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// A Field is the part of each word that a test uses. The fields of successive
// words make a string of bits, which is kept in uint64s, most significant bit
// first: bit i of the string is s[i/64] >> (63 - i%64) & 1.
type Field struct{ Drop, Bits int }

// Words returns how many words hold n bits.
func (f Field) Words(n int64) int64 { return (n + int64(f.Bits) - 1) / int64(f.Bits) }

// Read fills the first ⌈n/64⌉ elements of dst with the next n bits, padded with
// zeros. It uses Words(n) words: the rest of the last field is lost.
func (f Field) Read(in *tests.Input, dst []uint64, n int64) error {
	whole := n / int64(f.Bits) / word.PackGroup
	err := in.Records(whole, word.PackGroup, func(words []uint32) {
		word.Pack(dst, words, f.Drop, f.Bits)
		dst = dst[len(words)/word.PackGroup*f.Bits:]
	})
	n -= whole * word.PackGroup * int64(f.Bits)
	if err != nil || n == 0 {
		return err
	}
	words, err := in.Take(int(f.Words(n)))
	if err != nil {
		return err
	}
	var last [word.PackGroup / 2]uint64
	word.Pack(last[:], words, f.Drop, f.Bits)
	last[(n-1)/64] &= ^uint64(0) << (-n & 63)
	copy(dst, last[:(n+63)/64])
	return nil
}

// Blocks is [Field.Read] for a string too long to keep. It reads n bits into buf,
// a block at a time, and gives each block and its number of bits to use. Only the
// last block can end within a uint64. Buf must have at least Bits elements; 1024
// are a good number.
func (f Field) Blocks(in *tests.Input, buf []uint64, n int64, use func(block []uint64, bits int)) error {
	full := f.BlockBits(len(buf))
	for ; n > 0; n -= full {
		bits := min(n, full)
		if err := f.Read(in, buf, bits); err != nil {
			return err
		}
		use(buf[:(bits+63)/64], int(bits))
	}
	return nil
}

// BlockBits returns how many bits it is best to read at a time into size uint64s.
// They fill whole words and whole uint64s.
func (f Field) BlockBits(size int) int64 {
	// A power of two of groups divides the input's own blocks evenly.
	groups := 1
	for 2*groups*f.Bits <= size {
		groups *= 2
	}
	return int64(groups) * word.PackGroup * int64(f.Bits)
}
