package period

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/gf2poly"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/internal/factor"
)

// binary examines a generator that is linear over GF(2), through the minimal
// polynomial of its output.
func (p *Prover) binary(ctx context.Context, e *generators.Entry, s generators.F2Linear) (Result, error) {
	g, err := f2.Of(ctx, e)
	if err != nil {
		return Result{}, err
	}
	two := big.NewInt(2)
	parts := s.Factors
	if len(parts) == 0 {
		parts = []int{s.Degree}
	}
	if slices.Min(parts) < 1 || slices.Max(parts) > s.Degree {
		return Result{}, fmt.Errorf("%s has a state of %d bits, so its components cannot have the degrees %v", e.Name, s.Degree, parts)
	}
	r := Result{Verdict: NotFull, Maximum: big.NewInt(1)}
	for _, k := range parts {
		r.Maximum = lcm(r.Maximum, plus(power(two, k), -1))
	}
	if g.Scrambled {
		r.because("This is the period of the linear engine, before its output is scrambled.")
	}
	polynomial := gf2poly.FromExponents(g.Polynomial()...)
	r.because("The minimal polynomial of the output has degree %d and %d terms.", polynomial.Degree(), polynomial.Weight())
	returns := binaryStep(ctx, polynomial)
	if ok, err := returns(r.Maximum); err != nil {
		return r, err
	} else if !ok {
		r.because("The state does not come back after %s steps.", number.Short(r.Maximum))
		return r, nil
	}

	var f factor.Factors
	for _, k := range parts {
		own := p.factorsOfPowerLessOne(ctx, two, k)
		f.Primes, f.Unsplit = append(f.Primes, own.Primes...), append(f.Unsplit, own.Unsplit...)
		f.Probable = f.Probable || own.Probable
	}
	if ctx.Err() != nil && len(f.Unsplit) > 0 {
		r.Verdict = NotProved
		r.because("%s", outOfReach(ctx, r.Maximum, f))
		return r, nil
	}
	order, exact, err := returns.order(r.Maximum, f)
	if err != nil {
		return r, err
	}
	if exact {
		r.settle(order)
	}
	switch {
	case order.Cmp(r.Maximum) != 0:
		r.because("The state comes back after only %s steps.", number.Short(order))
	case !exact:
		r.Verdict = NotProved
		r.because("The state comes back after %s steps, but might sooner. %s", number.Short(order), outOfReach(ctx, order, f))
	case len(parts) > 1:
		r.because("The state comes back after the least common multiple of 2^k - 1 over its parts, of degrees %v, and no sooner.", parts)
	default:
		r.because("It is primitive, so every state but zero lies on the one cycle.")
	}
	r.ProbablePrimes = f.Probable
	return r, nil
}
