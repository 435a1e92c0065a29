package reduce

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// A Vector is a nonzero vector of a lattice. Its last nonzero entry is positive.
type Vector struct {
	Entries []*big.Int
	// Norm is the squared length, and Sum the sum of the entries' sizes.
	Norm, Sum *big.Int
}

// compare orders vectors by length, and breaks ties so that the shortest
// vector does not depend on the path that led to it.
func (v Vector) compare(w Vector) int {
	if c := v.Norm.Cmp(w.Norm); c != 0 {
		return c
	}
	if c := v.Sum.Cmp(w.Sum); c != 0 {
		return c
	}
	for i, x := range slices.Backward(v.Entries) {
		if c := x.CmpAbs(w.Entries[i]); c != 0 {
			return c
		}
	}
	return slices.CompareFunc(v.Entries, w.Entries, (*big.Int).Cmp)
}

func (b *Basis) export(r *row) Vector {
	v := Vector{Entries: r.vector(), Norm: new(big.Int).Set(r.exactInner(r, &b.scratch)), Sum: new(big.Int)}
	sign := 0
	for _, x := range slices.Backward(v.Entries) {
		if sign == 0 {
			sign = x.Sign()
		}
		if sign < 0 {
			x.Neg(x)
		}
		v.Sum.Add(v.Sum, b.scratch.x.Abs(x))
	}
	return v
}

// Best returns the shortest vector of the basis as it stands, and false if all
// are zero.
func (b *Basis) Best() (Vector, bool) {
	var best *row
	for _, r := range b.rows {
		if r.norm != 0 && (best == nil || scale(r.norm, 2*(r.exp-best.exp)) < best.norm) {
			best = r
		}
	}
	if best == nil {
		return Vector{}, false
	}
	return b.export(best), true
}

// Shortest returns a shortest nonzero vector of the lattice: of several, one
// with the least Sum. If ctx ends first, it returns the best that it has found
// with the context's error.
func (b *Basis) Shortest(ctx context.Context) (Vector, error) {
	err := b.prepare(ctx)
	best, ok := b.Best()
	if !ok {
		return best, errors.New("the lattice has no nonzero vector")
	}
	if err != nil {
		return best, err
	}
	// Floating point only proposes: each vector within the radius, widened by
	// what rounding could hide, is measured exactly.
	widen := 1 + b.roundingError()
	radius := func() float64 { return widen * toFloat(best.Norm, 2*b.rows[0].exp, &b.scratch.x) }
	err = b.plant(0, len(b.rows), radius()).search(ctx, radius(), false, func(weights []float64, _ float64) float64 {
		if v := b.export(b.combination(0, weights)); v.compare(best) < 0 {
			best = v
		}
		return radius()
	})
	return best, err
}

// prepare reduces the basis with larger and larger blocks, for as long as the
// enumeration looks costlier than the next reduction.
func (b *Basis) prepare(ctx context.Context) error {
	if err := b.LLL(ctx); err != nil || len(b.rows) == 0 {
		return err
	}
	if len(b.rows) > MaxRank {
		return fmt.Errorf("a lattice of rank %d is too large to enumerate: the limit is %d", len(b.rows), MaxRank)
	}
	for _, stage := range []struct {
		block int
		nodes float64
	}{{10, 1e5}, {20, 1e6}, {32, 1e7}, {44, 1e8}, {52, 1e10}} {
		radius := b.rows[0].height
		if b.plant(0, len(b.rows), radius).size(radius) < stage.nodes {
			break
		}
		if err := b.BKZ(ctx, stage.block); err != nil {
			return err
		}
	}
	return nil
}

// roundingError bounds the relative error in the squared length that the
// enumeration computes for any vector.
//
// The computed Gram–Schmidt data are exact for inner products that are each off
// by a few roundings of |b_i|·|b_j|: that is the backward error of Cholesky's
// factorisation. A vector v has a weight of at most |v|·|d_i| on row i, where
// d_i is the dual vector. So its squared length is off by at most that many
// roundings of |v|²·(Σ|b_i|·|d_i|)². The factor below is several times theirs,
// and covers the enumeration's own sums too.
func (b *Basis) roundingError() float64 {
	n := len(b.rows)
	b.remaining = extend(b.remaining, n)
	column := b.remaining // of the inverse of the matrix mu
	var skew float64
	for i, r := range b.rows {
		column[i] = 1
		dual := 1 / r.height
		for j := i + 1; j < n; j++ {
			column[j] = -dot(b.rows[j].mu[i:j], column[i:j])
			dual += column[j] / b.rows[j].height * column[j]
		}
		skew += math.Sqrt(r.norm * dual)
	}
	return float64(8*(n+b.width+8)) * 0x1p-53 * skew * skew
}
