package modular

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
)

// A Ring does arithmetic modulo any m up to 2^64 without dividing.
//
// It holds residues aligned: shifted left as far as their modulus allows. A
// power of two then becomes 2^64, which overflow reduces, and any other modulus
// has its top bit set, as division by a reciprocal needs.
type Ring struct {
	// Modulus is m, aligned. It is 0 for a power of two.
	Modulus    uint64
	reciprocal uint64
	// Shift is what aligns a residue.
	Shift uint
}

// NewRing returns the ring of a modulus from 2 to 2^64.
func NewRing(m *big.Int) Ring {
	r := Ring{Shift: uint(64 - Size(m))}
	r.Modulus = Word(m, 0) << r.Shift
	if !r.Binary() {
		r.reciprocal, _ = bits.Div64(^r.Modulus, math.MaxUint64, r.Modulus)
	}
	return r
}

// Binary reports whether the modulus is a power of two.
func (r Ring) Binary() bool { return r.Modulus == 0 }

// Align sets dst to the aligned form of the residues.
func (r Ring) Align(dst []uint64, residues []*big.Int) {
	for i, x := range residues {
		dst[i] = x.Uint64() << r.Shift
	}
}

// Residues undoes Align.
func (r Ring) Residues(aligned []uint64) []*big.Int {
	residues := make([]*big.Int, len(aligned))
	for i, x := range aligned {
		residues[i] = new(big.Int).SetUint64(x >> r.Shift)
	}
	return residues
}

// QuoRem divides high·2^64 + low by the aligned modulus, which must exceed high
// and not be a power of two. The method is that of Möller and Granlund (2011),
// Improved division by invariant integers.
func (r Ring) QuoRem(high, low uint64) (quotient, rest uint64) {
	quotient, fraction := bits.Mul64(r.reciprocal, high)
	fraction, carry := bits.Add64(fraction, low, 0)
	quotient += high + carry + 1
	rest = low - quotient*r.Modulus
	// The estimate is one too large about half the time, so no branch mends it.
	_, over := bits.Sub64(fraction, rest, 0)
	quotient -= over
	rest += r.Modulus & -over
	if rest >= r.Modulus {
		return quotient + 1, rest - r.Modulus
	}
	return quotient, rest
}

// Sub returns x - y for aligned residues. Y may also be the modulus itself.
func (r Ring) Sub(x, y uint64) uint64 {
	difference, borrow := bits.Sub64(x, y, 0)
	return difference + r.Modulus&-borrow
}

// Add returns x + y for aligned residues.
func (r Ring) Add(x, y uint64) uint64 { return r.Sub(x, r.Modulus-y) }

// Scale sets words[i] to floor(x·2^32/m) for each aligned residue x.
func (r Ring) Scale(words []uint32, aligned []uint64) {
	if r.Binary() {
		word.Narrow(words, aligned, 32)
		return
	}
	words = words[:len(aligned)]
	for i, x := range aligned {
		// This is x/m in 64 bits, short by less than 3 in the last place.
		fraction, _ := bits.Mul64(x, r.reciprocal)
		fraction += x
		words[i] = uint32(fraction >> 32)
		if uint32(fraction) > math.MaxUint32-3 {
			exact, _ := r.QuoRem(x>>32, x<<32)
			words[i] = uint32(exact)
		}
	}
}
