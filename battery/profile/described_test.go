package profile_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

func ofView(t *testing.T, name string, view generators.View) profile.Profile {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	src, err := view.Of(e)
	if err != nil {
		t.Fatal(err)
	}
	p, err := profile.Of(t.Context(), src, 1, profile.Brief)
	if err != nil || p.Missing != nil {
		t.Fatal(err, p.Missing)
	}
	return p
}

func TestAViewKeepsWhatHolds(t *testing.T) {
	if p := ofView(t, "randu", generators.Reversed); p.Lattice != nil || p.Period.Text != "2^29" || p.Period.Bound != profile.Exactly {
		t.Errorf("reversed RANDU has the lattice %v and the period %+v", p.Lattice, p.Period)
	}
	if p := ofView(t, "lehmer128", generators.Low); p.Lattice != nil || p.Period.Text != "2^126" || p.Period.Bound != profile.AtMost {
		t.Errorf("the low half of lehmer128 has the lattice %v and the period %+v", p.Lattice, p.Period)
	}
	// Reversal keeps the recurrence, but equidistribution is then that of other bits.
	for _, name := range []string{"xorshift32", "xoroshiro128plus"} {
		plain, reversed := ofView(t, name, generators.All).Equidistribution, ofView(t, name, generators.Reversed).Equidistribution
		if reversed.Degree != plain.Degree || reversed.Weight != plain.Weight || reversed.Scrambled != plain.Scrambled || slices.Equal(reversed.K, plain.K) {
			t.Errorf("%s has %+v, and reversed %+v", name, plain, reversed)
		}
	}
}

type randuState uint32

func (x *randuState) Uint32() uint32 {
	*x = *x * 65539 % (1 << 31)
	return uint32(*x) << 1
}

// told is a source with no engine that tells its structure.
type told struct {
	generators.Source
	structure generators.Structure
}

func (s told) Describe() *generators.Entry { return &generators.Entry{Structure: s.structure} }

func TestAnOutsideSourceTellsItsStructure(t *testing.T) {
	randu := generators.FromSeed32("mine", func(seed uint64) *randuState { return new(randuState(seed | 1)) })
	constants := generators.Congruential{Modulus: big.NewInt(1 << 31), Multipliers: []*big.Int{big.NewInt(65539)}, Increment: new(big.Int)}
	p, err := profile.Of(t.Context(), told{randu, constants}, 1, profile.Brief)
	// Marsaglia (1968) gives the 15 planes.
	if err != nil || p.Lattice.Worst().Planes != "15" || p.Period.Log2 != 29 {
		t.Errorf("got %+v, %v", p, err)
	}
	p, err = profile.Of(t.Context(), told{randu, generators.F2Linear{Degree: 31}}, 1, profile.Brief)
	if err != nil || p.Equidistribution != nil || len(p.Missing) != 1 {
		t.Errorf("with no engine: got %v, %q, %v", p.Equidistribution, p.Missing, err)
	}
}
