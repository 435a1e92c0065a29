// Package uniform maps numbers through the stated distribution function, which makes
// them uniform if they follow it.
package uniform

import "math"

// A Fraction is a number u between 0 and 1, kept so that both ends have all their
// digits: it is u up to a half, and u - 1 above. It is never 0.
type Fraction float64

// Least bounds how near a Fraction comes to an end.
const Least = 1e-300

// Tail returns the distance to the nearer end.
func (f Fraction) Tail() float64 { return math.Abs(float64(f)) }

// Side returns 0 for the lower half, and 1 for the upper.
func (f Fraction) Side() int { return int(math.Float64bits(float64(f)) >> 63) }

// Unit returns u itself.
func (f Fraction) Unit() float64 { return float64(f) + float64(f.Side()) }

// Word returns the leading bits of u, at the top of a word.
//
// A sampler that inverts the numbers k/2^32 puts u on the very edges of the bits,
// where rounding would choose the side. So u is first turned a little, modulo 1,
// which leaves it uniform.
func (f Fraction) Word(bits int) uint32 {
	const turn = 1 << 20 // of 2^-62
	return uint32((int64(f*(1<<62))+turn)>>30) &^ (1<<(32-bits) - 1)
}
