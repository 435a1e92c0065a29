// Package enginetest has the checks that the packages of generators share. They
// reach inside a package, and to family members that the catalogue's harness does
// not list.
package enginetest

import (
	"bytes"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/number"
)

// A Package is the generators and families under test.
type Package struct {
	Entries  []*generators.Entry
	Families []spec.Family
	// Members are family members that between them take every path.
	Members []string
}

func (p Package) lookup(t *testing.T, name string) (*generators.Entry, error) {
	t.Helper()
	if i := slices.IndexFunc(p.Entries, func(e *generators.Entry) bool { return e.Name == name }); i >= 0 {
		return p.Entries[i], nil
	}
	prefix, _, _ := strings.Cut(name, ":")
	i := slices.IndexFunc(p.Families, func(f spec.Family) bool { return f.Name == prefix })
	if i < 0 {
		t.Fatalf("there is no generator %s", name)
	}
	return p.Families[i].Member(name)
}

// Get returns a generator or a family member.
func (p Package) Get(t *testing.T, name string) *generators.Entry {
	t.Helper()
	e, err := p.lookup(t, name)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return e
}

// largeStateBits is the largest state that [Package.Each] takes in a short run.
const largeStateBits = 8000

// Each runs a subtest for each generator, example and member, with a good seed.
func (p Package) Each(t *testing.T, test func(t *testing.T, e *generators.Entry, seed uint64)) {
	var names []string
	for _, e := range p.Entries {
		names = append(names, e.Name)
	}
	for _, f := range p.Families {
		names = append(names, f.Example)
	}
	for _, name := range append(names, p.Members...) {
		t.Run(name, func(t *testing.T) {
			e := p.Get(t, name)
			if testing.Short() && e.StateBits > largeStateBits {
				t.Skip("the jumps of so large a state are slow")
			}
			test(t, e, e.Info().DrawSeed(0x243f6a8885a308d3))
		})
	}
}

// Refuses checks that each member is refused, with the given words in the error.
func (p Package) Refuses(t *testing.T, members map[string]string) {
	for name, want := range members {
		if _, err := p.lookup(t, name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error is %v, and should have %q", name, err, want)
		}
	}
}

// Values returns the next n values of an engine of the given width.
func Values(g generators.Engine, width, n int) []uint64 {
	values := make([]uint64, n)
	if width == 64 {
		g.Fill(word.Cast[uint32](values))
		return values
	}
	words := make([]uint32, n)
	g.Fill(words)
	for i, w := range words {
		values[i] = uint64(w)
	}
	return values
}

// Jump makes an engine skip n values, and returns it.
func Jump(t *testing.T, g generators.Engine, n *big.Int) generators.Engine {
	t.Helper()
	if err := g.(generators.Jumper).Jump(t.Context(), n); err != nil {
		t.Fatal(err)
	}
	return g
}

// Consistent checks that uneven fills on every path, jumps and saved states all
// lead along one stream.
func Consistent(t *testing.T, e *generators.Entry, seed uint64) {
	sizes := []int{0, 1, 2, 3, 7, 11, 23, 63, 64, 65, 127, 129, 1, 1500, 200, 1024, 5}
	total := 0
	for _, n := range sizes {
		total += n
	}
	want := Values(e.Start(seed), e.Width, total)
	cputest.Each(t, func(path string) {
		g := e.Start(seed)
		var got []uint64
		for _, n := range sizes {
			got = append(got, Values(g, e.Width, n)...)
		}
		if !slices.Equal(got, want) {
			t.Errorf("uneven fills on path %s give another stream", path)
		}
	})
	stepped, jumped, restored := e.Start(seed), e.Start(seed), e.Start(e.Info().DrawSeed(99))
	for _, n := range sizes {
		state := saved(t, stepped)
		if !bytes.Equal(saved(t, jumped), state) {
			t.Fatalf("jumping and stepping differ after %d values", total-len(want))
		}
		if err := restored.UnmarshalBinary(state); err != nil {
			t.Fatal(err)
		}
		if !slices.Equal(Values(restored, e.Width, n), want[:n]) {
			t.Fatalf("the state saved after %d values does not resume", total-len(want))
		}
		if restored.UnmarshalBinary(append(state, 0)) == nil {
			t.Fatal("a state with a byte too many is taken")
		}
		Values(stepped, e.Width, n)
		Jump(t, jumped, big.NewInt(int64(n)))
		want = want[n:]
	}
}

func saved(t *testing.T, g generators.Engine) []byte {
	t.Helper()
	state, err := g.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return state
}

// Returns reports whether the state after n values is the first state.
func Returns(t *testing.T, e *generators.Entry, seed uint64, n *big.Int) bool {
	t.Helper()
	return bytes.Equal(saved(t, Jump(t, e.Start(seed), n)), saved(t, e.Start(seed)))
}

// HasPeriod checks the entry's PeriodLog2 against a period, that the state comes
// back after it, and that it does not after the part left by any small prime.
func HasPeriod(t *testing.T, e *generators.Entry, seed uint64, period *big.Int) {
	t.Helper()
	if log := number.Log2(period); math.Abs(log-e.PeriodLog2) > 1e-9 {
		t.Errorf("the period is declared as 2^%g, not 2^%g", e.PeriodLog2, log)
	}
	if !Returns(t, e, seed, period) {
		t.Error("the state does not return after the period")
	}
	for _, prime := range []int64{2, 3, 5, 7} {
		part, rest := new(big.Int).QuoRem(period, big.NewInt(prime), new(big.Int))
		if rest.Sign() == 0 && Returns(t, e, seed, part) {
			t.Errorf("the state returns after 1/%d of the period", prime)
		}
	}
}

// RefusesZero checks that no generator takes a saved state of zeros, unless it
// is one of those that pass through it.
func (p Package) RefusesZero(t *testing.T, passes func(*generators.Entry) bool) {
	for _, e := range p.Entries {
		g := e.Start(1)
		if err := g.UnmarshalBinary(make([]byte, len(saved(t, g)))); (err == nil) != passes(e) {
			t.Errorf("%s: the error for a state of zeros is %v", e.Name, err)
		}
	}
}
