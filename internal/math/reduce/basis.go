// Package reduce finds short vectors in integer lattices: LLL and BKZ
// reduction, and an enumeration that proves a vector to be the shortest.
//
// The vectors are exact at any size. Floating point only steers the row
// operations, so a rounding error can cost time but cannot leave the lattice.
// Its 53 bits are enough up to a rank of about 150.
package reduce

import (
	"math"
	"math/big"
	"slices"
)

// A Basis spans an integer lattice. The zero value spans nothing.
type Basis struct {
	rows  []*row
	width int
	// reduced counts the leading rows that are known to be LLL-reduced.
	reduced int
	// steps counts units of work, so that a context is polled only now and then.
	steps int
	// remaining[j] is the squared length of the row in hand, less its
	// components along the first j rows.
	remaining []float64
	scratch   scratch
	tree      *tree
}

// New returns the lattice that the vectors generate. They need not be
// independent.
func New(vectors [][]*big.Int) *Basis {
	b := new(Basis)
	for _, v := range vectors {
		b.Add(v)
	}
	return b
}

// Add copies a vector into the basis. Vectors of unequal length are padded with
// zeros, so a lattice can grow by a dimension and keep the work done so far.
func (b *Basis) Add(vector []*big.Int) {
	if len(vector) > b.width {
		b.width = len(vector)
		for _, r := range b.rows {
			r.pad(b.width)
		}
	}
	b.rows = append(b.rows, newRow(vector, b.width))
}

// Vectors returns a copy of the basis. After a reduction they are independent,
// and the short ones come first.
func (b *Basis) Vectors() [][]*big.Int {
	vectors := make([][]*big.Int, len(b.rows))
	for i, r := range b.rows {
		vectors[i] = r.vector()
	}
	return vectors
}

// combination returns the sum of the rows from first on, with these weights.
func (b *Basis) combination(first int, weights []float64) *row {
	sum := newRow(nil, b.width)
	for i, w := range weights {
		if w != 0 {
			sum.subtract(b.rows[first+i], -w, 0, &b.scratch)
		}
	}
	sum.refresh(&b.scratch)
	return sum
}

// insert puts a row before row at.
func (b *Basis) insert(at int, r *row) {
	b.rows = slices.Insert(b.rows, at, r)
	b.forget(at)
}

// forget records that the rows from at on are no longer those that they were.
func (b *Basis) forget(at int) {
	b.reduced = min(b.reduced, at)
	for _, r := range b.rows[at:] {
		r.known = min(r.known, at)
	}
}

// height returns the squared length of row i's Gram–Schmidt vector, in units of
// 4^exp. It may overflow to infinity, which compares as it should.
func (b *Basis) height(i, exp int) float64 {
	return scale(b.rows[i].height, 2*(b.rows[i].exp-exp))
}

// scale returns x·2^exp. Most lattices are never scaled.
func scale(x float64, exp int) float64 {
	if exp == 0 {
		return x
	}
	return math.Ldexp(x, exp)
}
