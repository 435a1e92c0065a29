// Package fixed converts between uint64s and little-endian integers of 1, 2, 4 or 8 bytes.
package fixed

import (
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/word"
)

// Load sets each value to the next size bytes of src, little-endian.
func Load(values []uint64, src []byte, size int) {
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

// Store is the inverse of [Load], for values that are first shifted left.
func Store(dst []byte, values []uint64, size, shift int) {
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
