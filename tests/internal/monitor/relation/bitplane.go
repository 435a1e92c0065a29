package relation

import (
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
)

// A bitPlane is one bit of successive values, most significant bit first.
type bitPlane []uint64

// bitPlaneOf returns a bit of the values. Its Gray code is its xor with the bit below. In a
// sum, the Gray codes of the terms give that of the result three times in four, whatever
// the position, since a carry tends to follow the last.
func bitPlaneOf(values []uint64, bit int, gray bool) bitPlane {
	mask := uint64(1) << bit
	if gray {
		mask |= mask >> 1
	}
	p := make(bitPlane, len(values)/64+1)
	for i, value := range values {
		p[i/64] |= uint64(bits.OnesCount64(value&mask)&1) << (63 - i%64)
	}
	return p
}

// fill copies to dst the bits of the values from some number on.
func (p bitPlane) fill(dst []uint64, from int) {
	for i := range dst {
		dst[i] = word.Window(p, from+64*i)
	}
}

// A term is a bit plane, read from some value on.
type term struct {
	plane bitPlane
	from  int
}

// oddSums counts how often the xor of some terms is one, in n steps after the first skip.
// N is a multiple of 64.
func oddSums(terms []term, skip, n int) (odd int64) {
	for at := skip; at < skip+n; at += 64 {
		var sum uint64
		for _, t := range terms {
			sum ^= word.Window(t.plane, t.from+at)
		}
		odd += int64(bits.OnesCount64(sum))
	}
	return odd
}
