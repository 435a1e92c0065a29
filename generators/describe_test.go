package generators_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

var changingViews = []generators.View{generators.High, generators.Low, generators.Reversed, generators.HighReversed, generators.LowReversed}

// shaped returns a generator seen through a view, as k streams if k is not 0.
func shaped(t *testing.T, name string, view generators.View, k int, split generators.Split) generators.Source {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	src, err := view.Of(e)
	if err == nil && k > 0 {
		src, err = generators.Interleave(src, k, split)
	}
	if err != nil {
		t.Fatal(err)
	}
	return src
}

func TestAViewSplitsByJumpsAsItsGeneratorDoes(t *testing.T) {
	const size = 40 << 10
	for name, views := range map[string][]generators.View{
		"lehmer128": changingViews, "xoroshiro128plus": changingViews, "minstd": {generators.Reversed},
	} {
		for _, view := range views {
			want, err := view.Of(shaped(t, name, generators.All, 3, generators.SplitJump))
			if err != nil {
				t.Fatal(err)
			}
			if !bytes.Equal(streamStart(t, shaped(t, name, view, 3, generators.SplitJump), 5, size), streamStart(t, want, 5, size)) {
				t.Errorf("%s, view %s: the order of view and split matters", name, view)
			}
			src := shaped(t, name, view, 0, 0)
			if !bytes.Equal(streamStart(t, generators.Describe(src), 5, size), streamStart(t, src, 5, size)) {
				t.Errorf("%s, view %s: the engine gives other values", name, view)
			}
		}
	}
	if _, err := generators.Interleave(shaped(t, "sfc64", generators.Low, 0, 0), 2, generators.SplitJump); !errors.Is(err, generators.ErrCannotJump) {
		t.Errorf("got %v", err)
	}
}

func TestOnlyWhatHoldsIsPassedOn(t *testing.T) {
	type facts struct {
		period        string
		bound         generators.Bound
		state, degree int
		lattice, jump bool
	}
	for i, c := range []struct {
		src  generators.Source
		want facts
	}{
		{shaped(t, "lehmer128", generators.Reversed, 0, 0), facts{"2^126", generators.Exactly, 128, 0, false, true}},
		{shaped(t, "lehmer128", generators.High, 0, 0), facts{"at most 2^126", generators.AtMost, 128, 0, true, true}},
		{shaped(t, "lehmer128", generators.Low, 0, 0), facts{"at most 2^126", generators.AtMost, 128, 0, false, true}},
		{shaped(t, "sfc64", generators.Reversed, 0, 0), facts{"at least 2^64", generators.AtLeast, 256, 0, false, false}},
		{shaped(t, "sfc64", generators.Low, 0, 0), facts{state: 256}},
		{shaped(t, "xorshift32", generators.Reversed, 0, 0), facts{"2^32 - 1", generators.Exactly, 32, 32, false, true}},
		{shaped(t, "xorshift32", generators.All, 4, generators.SplitSeeds), facts{"at most 4·(2^32 - 1)", generators.AtMost, 128, 128, false, false}},
		{shaped(t, "lehmer128", generators.All, 2, generators.SplitJump), facts{"at most 2·(2^126)", generators.AtMost, 256, 0, false, false}},
		{shaped(t, "xorshift32", generators.All, 2, generators.SplitLeapfrog), facts{period: "at most 2048·(2^32 - 1)", bound: generators.AtMost}},
	} {
		e := generators.Describe(c.src)
		linear, _ := e.Structure.(generators.F2Linear)
		_, lattice := e.Structure.(generators.Congruential)
		if got := (facts{e.Period, e.PeriodBound, e.StateBits, linear.Degree, lattice, e.CanJump()}); got != c.want {
			t.Errorf("case %d: got %+v, want %+v", i, got, c.want)
		}
	}
}

func TestDescribe(t *testing.T) {
	e := &generators.Entry{Name: "old", Width: 32, Bits: 32, Period: "at least 2^32", PeriodLog2: 32}
	if got := generators.Describe(e).PeriodBound; got != generators.AtLeast {
		t.Errorf("a bound in words alone gives %q", got)
	}
	plain := generators.FromSeed32("plain", newLCG)
	reversed, err := generators.Reversed.Of(plain)
	if err != nil {
		t.Fatal(err)
	}
	for i, src := range []generators.Source{nil, (*generators.Entry)(nil), plain, reversed, struct{ *generators.Entry }{e}} {
		if got := generators.Describe(src); got != nil {
			t.Errorf("source %d is described as %+v", i, got)
		}
	}
}
