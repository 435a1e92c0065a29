package search_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/theory/internal/request"
	"github.com/crush-rng/crush/theory/lattice"
	"github.com/crush-rng/crush/theory/period"
	"github.com/crush-rng/crush/theory/search"
)

func run(t testing.TB, s search.Multipliers, o search.Options) search.Result[search.Recurrence] {
	t.Helper()
	r, err := s.Run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// merit returns the worst merit of a source, or 0 if its period is not full.
func merit(t *testing.T, source string, dims int) float64 {
	t.Helper()
	e, err := catalogue.Lookup(source)
	if err != nil {
		t.Fatal(err)
	}
	if r, _ := period.Of(t.Context(), e); r.Verdict != period.Full {
		return 0
	}
	l, _ := lattice.Of(e)
	rows, _ := l.Spectral(t.Context(), lattice.Request{Dimensions: request.Dimensions(2, dims)})
	return lattice.Worst(rows).Merit
}

// The search skips candidates and cuts tests short. Trying all in full must give
// the same best.
func TestExhaustiveSearchMissesNothing(t *testing.T) {
	for _, c := range []struct{ m, increment int64 }{{509, 0}, {1024, 1}, {1000, 3}} {
		var merits []float64
		for a := int64(2); a < c.m; a++ {
			if c.m != 1024 || a%8 == 5 {
				merits = append(merits, merit(t, fmt.Sprintf("lcg:m=%d,a=%d,c=%d", c.m, a, c.increment), 6))
			}
		}
		slices.Sort(merits)
		slices.Reverse(merits)
		r := run(t, search.Multipliers{Modulus: big.NewInt(c.m), Increment: big.NewInt(c.increment), Dimensions: 6, Tries: 2000, Keep: 5}, search.Options{})
		if !r.Exhaustive || len(r.Best) != 5 {
			t.Fatalf("%+v", r)
		}
		for i, found := range r.Best {
			if found.Merit != merits[i] || merit(t, found.Source, 6) != found.Merit {
				t.Errorf("place %d: %+v, want merit %g", i+1, found, merits[i])
			}
		}
	}
}

// The merits are from the exhaustive searches in L'Ecuyer, "Tables of linear
// congruential generators of different sizes and good lattice structure" (1999).
func TestPublishedBestMultipliers(t *testing.T) {
	for _, want := range []struct {
		m     int64
		merit float64
	}{{251, 0.70617}, {509, 0.68202}, {1021, 0.69069}} {
		r := run(t, search.Multipliers{Modulus: big.NewInt(want.m), Dimensions: 8, Tries: 2000, Keep: 1}, search.Options{})
		if got := r.Best[0]; math.Abs(got.Merit-want.merit) > 5e-6 {
			t.Errorf("%+v, want %+v", got, want)
		}
	}
}

func TestResultIsReproducible(t *testing.T) {
	s := search.Multipliers{Modulus: big.NewInt(2147483647), Lags: []int{1, 3}, Below: big.NewInt(1 << 28), Dimensions: 8, Tries: 5000, Seed: 7, Keep: 3}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped, err := s.Run(ctx, search.Options{Workers: 5, Progress: func(done, _ int) {
		if done > 500 {
			cancel()
		}
	}})
	if err != nil || stopped.Tried >= stopped.Planned || len(stopped.Best) != 3 {
		t.Fatalf("%+v, %v", stopped, err)
	}
	s.Tries = stopped.Tried
	if again := run(t, s, search.Options{Workers: 1}); fmt.Sprint(again.Best) != fmt.Sprint(stopped.Best) {
		t.Errorf("one worker finds %v, and five %v", again.Best, stopped.Best)
	}
	for _, found := range stopped.Best {
		if merit(t, found.Source, 8) != found.Merit || found.Multipliers[1].Sign() != 0 || found.Multipliers[2].Cmp(s.Below) >= 0 {
			t.Errorf("%+v", found)
		}
	}
	s.Seed++
	if other := run(t, s, search.Options{}); fmt.Sprint(other.Best) == fmt.Sprint(stopped.Best) {
		t.Error("the seed changes nothing")
	}
}

// Marsaglia's "Xorshift RNGs" (2003) lists 81 and 275 triples with a < c.
func TestXorshiftTriples(t *testing.T) {
	for _, want := range []struct{ width, count, a, b, c int }{{32, 81, 13, 17, 5}, {64, 275, 13, 7, 17}} {
		if testing.Short() && want.width == 64 {
			continue
		}
		r, err := search.Xorshifts{Width: want.width}.Run(t.Context(), search.Options{})
		if err != nil || !r.Exhaustive || len(r.Best) != 2*want.count {
			t.Fatalf("%d triples of width %d, %v", len(r.Best), want.width, err)
		}
		if !slices.ContainsFunc(r.Best, func(x search.Triple) bool { return x.A == want.a && x.B == want.b && x.C == want.c }) {
			t.Errorf("%+v is missing", want)
		}
		if !slices.IsSortedFunc(r.Best, func(x, y search.Triple) int { return x.TotalGap - y.TotalGap }) {
			t.Error("the best do not come first")
		}
	}
}

func TestBadSearches(t *testing.T) {
	for want, spoil := range map[string]func(*search.Multipliers){
		"at least 3":            func(s *search.Multipliers) { s.Modulus = nil },
		"lags must rise":        func(s *search.Multipliers) { s.Lags = []int{3, 1} },
		"single lag":            func(s *search.Multipliers) { s.Lags = []int{3} },
		"only the multiplier 1": func(s *search.Multipliers) { s.Increment = big.NewInt(1) },
		"from 10 to 64":         func(s *search.Multipliers) { s.Lags = []int{1, 9} },
		"no multiplier below 1": func(s *search.Multipliers) { s.Below = big.NewInt(1) },
		"at least 1 try":        func(s *search.Multipliers) { s.Tries = 0 },
		"keeps from 1":          func(s *search.Multipliers) { s.Keep = 0 },
	} {
		s := search.Multipliers{Modulus: big.NewInt(101), Dimensions: 8, Tries: 10, Keep: 1}
		spoil(&s)
		if _, err := s.Run(t.Context(), search.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v, want %q", err, want)
		}
	}
}

func BenchmarkMultipliers(b *testing.B) {
	s := search.Multipliers{Modulus: new(big.Int).Lsh(big.NewInt(1), 64), Increment: big.NewInt(1), Dimensions: 8, Tries: 10_000, Keep: 10}
	for b.Loop() {
		run(b, s, search.Options{Workers: 1})
	}
}
