package reduce

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// lovasz is LLL's δ: a row moves up only if that shortens a Gram–Schmidt
	// vector's squared length by this factor.
	lovasz = 0.99
	// slack is the largest Gram–Schmidt coefficient that is left alone. It is
	// above 1/2 so that rounding cannot flip a coefficient to and fro.
	slack = 0.51
	// negligible is a squared component too small to be measured in a scaled
	// row, whose own squared length is near 4^floatBits.
	negligible = 0x1p-400
)

// ErrPrecision reports a lattice that 53 bits cannot steer.
var ErrPrecision = errors.New("the lattice has too many dimensions to be reduced in double precision")

// LLL reduces the basis, in the manner of Nguyen and Stehlé's L², and drops the
// vectors that depend on the others. After an error the basis still spans the
// lattice.
func (b *Basis) LLL(ctx context.Context) error { return b.reduceTo(ctx, len(b.rows)) }

// reduceTo reduces the first end rows.
func (b *Basis) reduceTo(ctx context.Context, end int) error {
	for b.reduced < end {
		k := b.reduced
		r := b.rows[k]
		if err := b.sizeReduce(ctx, k); err != nil {
			return err
		}
		if r.norm == 0 {
			b.rows = slices.Delete(b.rows, k, k+1)
			b.forget(k)
			end--
			continue
		}
		b.remaining = extend(b.remaining, k+1)
		b.remaining[0] = r.norm
		for j := range k {
			b.remaining[j+1] = b.remaining[j] - float64(r.mu[j]*r.dots[j])
		}
		at := k
		for at > 0 && lovasz*b.height(at-1, r.exp) >= b.remaining[at-1] {
			at--
		}
		r.height = b.remaining[at]
		if at < k {
			copy(b.rows[at+1:k+1], b.rows[at:k])
			b.rows[at] = r
			b.forget(at)
		}
		b.reduced = at + 1
	}
	return nil
}

// sizeReduce shortens row k by multiples of the rows before it. A pass removes
// only as many bits as floating point can see, so a long row takes many.
func (b *Basis) sizeReduce(ctx context.Context, k int) error {
	r := b.rows[k]
	for passes := 100 + r.exp/4; r.norm != 0; passes-- {
		if b.steps++; b.steps%64 == 0 || r.exp > 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		if passes == 0 {
			return ErrPrecision
		}
		b.orthogonalise(k)
		if !b.roundOff(k) {
			break
		}
		r.refresh(&b.scratch)
	}
	return nil
}

// orthogonalise brings row k's Gram–Schmidt coefficients up to date.
func (b *Basis) orthogonalise(k int) {
	r := b.rows[k]
	r.dots, r.mu = extend(r.dots, k), extend(r.mu, k)
	for j := r.known; j < k; j++ {
		other := b.rows[j]
		r.dots[j] = r.inner(other, &b.scratch) - dot(other.mu[:j], r.dots[:j])
		r.mu[j] = r.dots[j] / other.height
	}
	r.known = k
}

// roundOff makes one pass of size reduction, and reports whether row k changed.
func (b *Basis) roundOff(k int) (changed bool) {
	r := b.rows[k]
	for j := k - 1; j >= 0; j-- {
		other, x := b.rows[j], r.mu[j]
		shift := r.exp - other.exp
		unscaled := scale(x, shift)
		if math.Abs(unscaled) <= slack || x*other.height*x < negligible {
			continue
		}
		if math.Abs(unscaled) < 1<<53 {
			whole := math.RoundToEven(unscaled)
			r.subtract(other, whole, 0, &b.scratch)
			x = scale(whole, -shift)
		} else {
			r.subtract(other, x, shift, &b.scratch)
		}
		for i, mu := range other.mu[:j] {
			r.mu[i] -= float64(x * mu)
		}
		changed = true
	}
	return changed
}
