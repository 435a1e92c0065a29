package external

import (
	"io"
	"math/bits"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// rawValues is the shape of binary values whose low bits count.
type rawValues struct {
	width, bits int
	bigEndian   bool
}

// decodedWidth is 32 for 64-bit values that carry no more than a 32-bit one would.
func (f rawValues) decodedWidth() int {
	if f.width == 64 && f.bits <= 32 {
		return 32
	}
	return f.width
}

// decode turns bytes into little-endian values with the bits that count on top.
func (f rawValues) decode(r io.ReadCloser) io.ReadCloser {
	switch {
	case f.bits == f.width && (!f.bigEndian || f.width == 8):
		return r
	case f.width == 8:
		return aligned[uint8, uint8](r, f)
	case f.width == 16:
		return aligned[uint16, uint16](r, f)
	case f.width == 32:
		return aligned[uint32, uint32](r, f)
	case f.decodedWidth() == 32:
		return aligned[uint64, uint32](r, f)
	}
	return aligned[uint64, uint64](r, f)
}

func aligned[From, To generators.Value](r io.ReadCloser, f rawValues) io.ReadCloser {
	unused, shift := uint(64-f.width)&63, uint(f.decodedWidth()-f.bits)&63
	return units.Map(r, f.width/8, f.decodedWidth()/8, func(dst, src []byte) {
		out := word.Cast[To](dst)
		for i, value := range word.Cast[From](src) {
			v := uint64(value)
			if f.bigEndian {
				v = bits.ReverseBytes64(v) >> unused
			}
			out[i] = To(v << shift)
		}
	})
}

// load sets each value to the next size bytes of src, little-endian.
func load(values []uint64, src []byte, size int) {
	switch size {
	case 1:
		convert(values, src, 0)
	case 2:
		convert(values, word.Cast[uint16](src), 0)
	case 4:
		convert(values, word.Cast[uint32](src), 0)
	default:
		copy(values, word.Cast[uint64](src))
	}
}

// store is the inverse of load, for values that are first shifted left.
func store(dst []byte, values []uint64, size, shift int) {
	switch size {
	case 1:
		convert(dst, values, shift)
	case 2:
		convert(word.Cast[uint16](dst), values, shift)
	case 4:
		convert(word.Cast[uint32](dst), values, shift)
	default:
		convert(word.Cast[uint64](dst), values, shift)
	}
}

func convert[To, From generators.Value](dst []To, src []From, shift int) {
	dst = dst[:len(src)]
	for i, v := range src {
		dst[i] = To(v << (shift & 63))
	}
}
