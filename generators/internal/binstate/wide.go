package binstate

import (
	"math/big"
	"math/bits"
)

// A Wide is an integer modulo 2^128.
type Wide struct{ Low, High uint64 }

// MulAdd returns a·x + c.
func (x Wide) MulAdd(a, c Wide) Wide {
	high, low := bits.Mul64(x.Low, a.Low)
	low, carry := bits.Add64(low, c.Low, 0)
	high, _ = bits.Add64(high, x.Low*a.High+x.High*a.Low+c.High, carry)
	return Wide{low, high}
}

// An LCG is the step from x to A·x + C. The low half of its results is that of
// the same step modulo 2^64.
type LCG struct{ A, C Wide }

// Next returns the state after x.
func (s LCG) Next(x Wide) Wide { return x.MulAdd(s.A, s.C) }

// Repeat returns the step that is s taken n times, for n not negative.
func (s LCG) Repeat(n *big.Int) LCG {
	all := LCG{A: Wide{Low: 1}}
	for i := range n.BitLen() {
		if n.Bit(i) == 1 {
			all = all.then(s)
		}
		s = s.then(s)
	}
	return all
}

func (s LCG) then(t LCG) LCG { return LCG{s.A.MulAdd(t.A, Wide{}), t.Next(s.C)} }

// Advance returns x after n steps to a·x + c modulo 2^64, for n not negative.
func Advance(x, a, c uint64, n *big.Int) uint64 {
	return LCG{Wide{Low: a}, Wide{Low: c}}.Repeat(n).Next(Wide{Low: x}).Low
}
