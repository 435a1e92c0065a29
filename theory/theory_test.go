package theory_test

import (
	"context"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/discrepancy"
	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/lattice"
	"github.com/crush-rng/crush/theory/period"
	"github.com/crush-rng/crush/theory/points"
	"github.com/crush-rng/crush/theory/search"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func errorOf[T any](_ T, err error) error { return err }

func TestMalformedValuesAreErrors(t *testing.T) {
	ctx := t.Context()
	randu := must(lattice.Of(must(catalogue.Lookup("randu"))))
	noStart, badFactors := must(catalogue.Lookup("xorshift32")), must(catalogue.Lookup("xorshift32"))
	noStart.Start, badFactors.Structure = nil, generators.F2Linear{Degree: 32, Factors: []int{32, 0}}
	endless := &generators.Entry{Structure: generators.Lagged{Long: 1 << 30, Short: 1}}
	for i, c := range []struct {
		err  error
		want string
	}{
		{errorOf(lattice.Of(nil)), "no generator"},
		{errorOf(f2.Of(ctx, nil)), "no generator"},
		{errorOf(period.Of(ctx, nil)), "no generator"},
		{errorOf(points.OfGenerator(nil, 2)), "no generator"},
		{errorOf(f2.Of(ctx, noStart)), "Start"},
		{errorOf(period.Of(ctx, badFactors)), "degrees [32 0]"},
		{errorOf(lattice.Of(endless)), "too long"},
		{errorOf(randu.Leapfrog(nil)), "at least 1"},
		{errorOf(randu.Spectral(ctx, lattice.Request{})), "needs dimensions or indices"},
		{errorOf(randu.Spectral(ctx, lattice.Request{Indices: make(theory.Indices, 2)})), "is nil"},
		{errorOf(new(lattice.Lattice).Standard(ctx)), "must come from Of"},
		{errorOf(new(f2.Generator).Project(ctx, theory.At(0, 1))), "must come from Of"},
		{errorOf(new(f2.Generator).Survey(ctx, f2.Table{Complete: true}, theory.Family{2, 2})), "must come from Of"},
		{errorOf(points.Project(nil, []int{1})), "no point set"},
		{errorOf(points.Randomise(nil, points.Shift, 1)), "no point set"},
		{errorOf(points.Randomise(new(discrepancy.Sample), points.Shift, 1)), "dimensions, not 0"},
		{errorOf(discrepancy.Take(nil, 0, 1)), "no points"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("case %d: got %v, want %q", i, c.err, c.want)
		}
	}
}

func TestZeroValuesClaimNothing(t *testing.T) {
	if figures := theory.Figures(nil); figures != nil {
		t.Errorf("no generator has the figures %v", figures)
	}
	if table := new(f2.Generator).Equidistribution(t.Context()); table.Maximal() {
		t.Error("an empty generator is maximally equidistributed")
	}
	if m, d := new(lattice.Lattice).Modulus(), lattice.Worst(nil).Distance(); m.Sign() != 0 || !d.IsInf() {
		t.Errorf("an empty lattice has modulus %v and distance %v", m, d)
	}
}

func TestEndOfContextIsNotCalledOutOfReach(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := must(catalogue.Lookup("lcg:m=2^128+1,a=3,c=1")).Structure.(generators.Congruential)
	_, err := search.Multipliers{Modulus: s.Modulus, Increment: s.Increment, Dimensions: 2, Tries: 1, Keep: 1}.Run(ctx, search.Options{})
	if err == nil || !strings.Contains(err.Error(), context.Canceled.Error()) {
		t.Errorf("got %v", err)
	}
}
