package probe

import (
	"context"
	"fmt"
	"io"
	"math/bits"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/gf2poly"
	"github.com/crush-rng/crush/theory/internal/recurrence"
)

var one = gf2poly.FromExponents(0)

// recurrenceOf returns the least polynomial that every bit of every run obeys, or nil
// if its degree passes a bound, or it says only that the bits are constant.
func recurrenceOf(runs [][]uint64, bound int) gf2poly.Poly {
	minimal := one
	for _, run := range runs {
		var series [64]gf2poly.Poly
		for bit := range series {
			series[bit] = make(gf2poly.Poly, (len(run)+63)/64)
		}
		for n, x := range run {
			for ; x != 0; x &= x - 1 {
				series[bits.TrailingZeros64(x)][n/64] |= 1 << (n % 64)
			}
		}
		for _, s := range series {
			if minimal = recurrence.Extend(minimal, s, len(run)); minimal.Degree() > bound {
				return nil
			}
		}
	}
	if periodicPart(minimal).Degree() < 2 {
		return nil
	}
	return minimal
}

// periodicPart returns a polynomial without its factors x. Those stand for bits that the
// first steps forget, such as the low ones of a Tausworthe generator.
func periodicPart(p gf2poly.Poly) gf2poly.Poly { return p.Rsh(p.Exponents()[0]) }

func lcm(p, q gf2poly.Poly) gf2poly.Poly {
	rest, _ := q.DivMod(gf2poly.GCD(p, q))
	return p.Mul(rest)
}

// littleEndian reads up to 8 bytes as a number, the lowest first.
func littleEndian(data []byte) (x uint64) {
	for i, b := range data {
		x |= uint64(b) << (8 * i)
	}
	return x
}

// values returns the claimed bits of the source's first values, at the top of 64.
func (p *prober) values(ctx context.Context, seed uint64, n int) ([]uint64, error) {
	r, err := p.source.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	size := p.info.Width / 8
	data := make([]byte, n*size)
	if _, err := io.ReadFull(r, data); err != nil {
		return nil, err
	}
	values := make([]uint64, n)
	for i := range values {
		values[i] = littleEndian(data[i*size:][:size]) >> (p.info.Width - p.info.Bits) << (64 - p.info.Bits)
	}
	return values, nil
}

// trace is the source's Trace, held to its shape.
func (p *prober) trace(ctx context.Context, seed uint64, state []byte, steps int) (generators.Trace, error) {
	t, err := p.source.Trace(ctx, seed, state, steps)
	if err != nil {
		return t, err
	}
	whole := len(t.States) == steps && len(t.Values) == steps*p.info.Width/8
	for _, s := range t.States {
		whole = whole && len(s) == p.size
	}
	if !whole {
		return t, fmt.Errorf("the trace of %s does not have %d values and states of %d bytes", p.info.Name, steps, p.size)
	}
	return t, nil
}
