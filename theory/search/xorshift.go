package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/math/gf2poly"
	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/period"
)

// Xorshifts is a search of every xorshift generator on one word for those of
// full period. They are ranked by their total gap in equidistribution, and then
// by how near to half of their polynomial's terms are present.
type Xorshifts struct {
	// Width is the size of the word, from 2 to 64 bits.
	Width int
}

// A Triple is a generator that shifts left by A, right by B and left by C.
type Triple struct {
	// Source names it as the catalogue does.
	Source  string
	A, B, C int
	// TotalGap is the sum of its gaps in equidistribution, and Weight the number
	// of terms of its characteristic polynomial.
	TotalGap, Weight int
}

// Run makes the search. If ctx ends, it returns what it has. A triple and its
// mirror image have the same period but not the same gaps, so both are listed.
func (s Xorshifts) Run(ctx context.Context, o Options) (Result[Triple], error) {
	var r Result[Triple]
	if s.Width < 2 || s.Width > 64 {
		return r, fmt.Errorf("a word of %d bits is not from 2 to 64", s.Width)
	}
	n := s.Width - 1
	r.Planned = n * n * n
	var prover period.Prover
	var err error
	r.Tried, err = scan(ctx, o, r.Planned, func(i int) (*Triple, error) {
		t := Triple{A: i/(n*n) + 1, B: i/n%n + 1, C: i%n + 1}
		if !s.promising(t) {
			return nil, nil
		}
		return s.examine(ctx, &prover, t)
	}, func(t Triple) { r.Best = append(r.Best, t) })
	r.Exhaustive = r.Tried == r.Planned
	imbalance := func(t Triple) int { return max(2*t.Weight-s.Width-1, s.Width+1-2*t.Weight) }
	slices.SortStableFunc(r.Best, func(a, b Triple) int {
		return cmp.Or(a.TotalGap-b.TotalGap, imbalance(a)-imbalance(b))
	})
	return r, err
}

// promising makes the cheap tests that any full period passes: one bit of the
// output has a polynomial of the full degree, and 2^w - 1 steps bring it back.
func (s Xorshifts) promising(t Triple) bool {
	mask := uint64(math.MaxUint64) >> (64 - s.Width)
	var sequence [2]uint64
	x := uint64(1)
	for i := range 2 * s.Width {
		x ^= x << t.A & mask
		x ^= x >> t.B
		x ^= x << t.C & mask
		sequence[i/64] |= x & 1 << (i % 64)
	}
	p := gf2poly.Minimal(sequence[:], 2*s.Width)
	// An even number of terms makes x + 1 a factor.
	return p.Degree() == s.Width && p.Weight()%2 == 1 && gf2poly.NewModulus(p).XPow(new(big.Int).SetUint64(mask)).Degree() == 0
}

// examine returns the triple with its figures if its period is full.
func (s Xorshifts) examine(ctx context.Context, prover *period.Prover, t Triple) (*Triple, error) {
	t.Source = fmt.Sprintf("xorshift:w=%d,a=%d,b=%d,c=%d", s.Width, t.A, t.B, t.C)
	e, err := catalogue.Lookup(t.Source)
	if err != nil {
		return nil, err
	}
	if proof, err := prover.Of(ctx, e); err != nil || proof.Verdict != period.Full {
		return nil, err
	}
	g, err := f2.Of(ctx, e)
	if err != nil {
		return nil, err
	}
	t.TotalGap, t.Weight = g.Equidistribution(ctx).TotalGap(), len(g.Polynomial())
	return &t, nil
}
