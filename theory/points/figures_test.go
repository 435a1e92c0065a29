package points_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"sort"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/points"
)

func TestReferenceFigures(t *testing.T) {
	reference := load[struct {
		Nets []struct {
			M, T        int
			Coordinates []int
		} `json:"sobol_t_values"`
		Rules []struct {
			N      uint64
			Vector []uint64
			P2     float64
		} `json:"lattice_p2"`
	}](t, "../../testdata/theory.json")
	if len(reference.Nets) == 0 || len(reference.Rules) == 0 {
		t.Fatal("no figures")
	}
	for _, want := range reference.Nets {
		if got := must(points.TValue(t.Context(), chosen("sobol", want.Coordinates), want.M)); got.T != want.T || !got.Proved {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
	for _, want := range reference.Rules {
		// The reference is 1 less than a sum of floats, so its error is absolute.
		if got := must(points.P2Alpha(t.Context(), must(points.Lattice(want.N, want.Vector)), 1, points.Weights{})); math.Abs(got-want.P2) > 1e-13 {
			t.Errorf("got %g, want %+v", got, want)
		}
	}
}

func TestTinyP2AlphaKeepsItsDigits(t *testing.T) {
	outside := load[struct {
		Rules []struct {
			N       uint64
			Vector  []uint64
			Alpha   int
			Weights []float64
			P       float64
		}
	}](t, "testdata/outside.json")
	for _, want := range outside.Rules {
		got := must(points.P2Alpha(t.Context(), must(points.Lattice(want.N, want.Vector)), want.Alpha, points.ListedWeights(want.Weights...)))
		if math.Abs(got/want.P-1) > 1e-11 {
			t.Errorf("got %g, want %+v", got, want)
		}
	}
	if p, err := points.P2Alpha(t.Context(), must(points.Korobov(75025, 46368, 2)), 4, points.Weights{}); err == nil {
		t.Errorf("%g is given for a figure near 1e-35", p)
	}
}

// countedT is the t-value by its definition: it counts the points in boxes.
func countedT(s points.Set, m int) int {
	base := float64(points.Describe(s).Base)
	all := take(s, 0, int(math.Pow(base, float64(m))))
	var even func(j, digits, want int, boxes []int) bool
	even = func(j, digits, want int, boxes []int) bool {
		if j == s.Dimensions() {
			counts := map[int]int{}
			for _, box := range boxes {
				counts[box]++
			}
			return digits > 0 || !slices.ContainsFunc(boxes, func(box int) bool { return counts[box] != want })
		}
		for q := range digits + 1 {
			finer, cuts := make([]int, len(all)), math.Pow(base, float64(q))
			for i, p := range all {
				// Edges are rounded as the points on them were.
				finer[i] = boxes[i]*int(cuts) + sort.Search(int(cuts), func(k int) bool { return float64(k+1)/cuts > p[j] })
			}
			if !even(j+1, digits-q, want, finer) {
				return false
			}
		}
		return true
	}
	t := 0
	for !even(0, m-t, int(math.Pow(base, float64(t))), make([]int, len(all))) {
		t++
	}
	return t
}

func TestTValueAgreesWithCounting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape := rapid.SampledFrom([][2]int{{2, 3}, {2, 6}, {3, 4}, {5, 3}}).Draw(t, "base and m")
		size := uint64(math.Pow(float64(shape[0]), float64(shape[1])))
		modulus := rapid.Uint64Range(size, size*uint64(shape[0])-1).Draw(t, "modulus")
		s := must(points.PolynomialLattice(shape[0], modulus, rapid.SliceOfN(rapid.Uint64Range(1, size-1), 1, 6).Draw(t, "vector")))
		if got, want := must(points.TValue(t.Context(), s, shape[1])).T, countedT(s, shape[1]); got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	})
	for name, m := range map[string]int{"sobol": 8, "niederreiter": 8, "niederreiter:base=3": 5, "faure": 3} {
		s := must(points.Lookup(name, 6))
		if got, want := must(points.TValue(t.Context(), s, m)).T, countedT(s, m); got != want {
			t.Errorf("%s: got %d, want %d", name, got, want)
		}
	}
}

// A Faure sequence has t = 0, and Niederreiter's has the sum of its polynomials'
// degrees, each less one.
func TestSequencesHaveTheirKnownT(t *testing.T) {
	for _, c := range []struct {
		name          string
		dims, most, t int
	}{{"faure", 7, 8, 0}, {"niederreiter", 5, 24, 5}, {"niederreiter:base=3", 5, 14, 2}} {
		s, worst := must(points.Lookup(c.name, c.dims)), 0
		for m := 1; m <= c.most; m++ {
			worst = max(worst, must(points.TValue(t.Context(), s, m)).T)
		}
		if worst != c.t {
			t.Errorf("%s has t = %d, want %d", c.name, worst, c.t)
		}
	}
}

func TestSurveyAgreesWithEachProjection(t *testing.T) {
	const dims, m = 7, 9
	s := must(points.Sobol(dims))
	want := []points.Projections{{Order: 2, Complete: true}, {Order: 3, Complete: true}}
	add := func(coordinates ...int) {
		row, value := &want[len(coordinates)-2], must(points.TValue(t.Context(), must(points.Project(s, coordinates)), m)).T
		for len(row.Counts) <= value {
			row.Counts, row.Worst = append(row.Counts, 0), coordinates
		}
		row.Counts[value]++
		weighted := float64(value)
		for _, j := range coordinates {
			weighted = math.Ldexp(weighted, -j)
		}
		row.WeightedWorst, row.WeightedSum = max(row.WeightedWorst, weighted), row.WeightedSum+weighted
	}
	for a := 1; a <= dims; a++ {
		for b := a + 1; b <= dims; b++ {
			add(a, b)
			for c := b + 1; c <= dims; c++ {
				add(a, b, c)
			}
		}
	}
	got := must(points.Survey{M: m, Order: 3, Weights: must(points.ParseWeights("0.5^j")), Workers: 3}.Run(t.Context(), s))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// triedZaremba tries every vector whose product is below the best so far.
func triedZaremba(n int64, z []uint64, sum, product int64, zero bool, best int64) int64 {
	if len(z) == 0 {
		if zero || sum%n != 0 {
			return best
		}
		return product
	}
	for h := -n; h <= n; h++ {
		if next := product * max(1, h, -h); next < best {
			best = triedZaremba(n, z[1:], sum+h*int64(z[0]), next, zero && h == 0, best)
		}
	}
	return best
}

func TestZarembaAgreesWithTrying(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Int64Range(2, 400).Draw(t, "n")
		a := rapid.Uint64Range(0, 400).Draw(t, "a")
		for dims := 1; dims <= 4; dims++ {
			z := []uint64{rapid.Uint64Range(0, 12).Draw(t, "first"), a*37 + 11, a*a + 29, a*a*a + 71}[:dims]
			got := must(points.Zaremba(t.Context(), must(points.Lattice(uint64(n), z))))
			if want := triedZaremba(n, z, 0, 1, true, n+1); int64(got.Index) != want || !got.Proved {
				t.Fatalf("%v: got %+v, want %d", z, got, want)
			}
			sum, product := int64(0), int64(1)
			for j, h := range got.Vector {
				sum, product = sum+h*int64(z[j]), product*max(1, h, -h)
			}
			if sum%n != 0 || product != int64(got.Index) {
				t.Fatalf("%v: %+v is no witness", z, got)
			}
		}
	})
	// The Fibonacci rule with F(k) points has index F(k-2).
	if got := must(points.Zaremba(t.Context(), must(points.Korobov(190392490709135, 117669030460994, 2)))); got.Index != 72723460248141 {
		t.Errorf("got %+v", got)
	}
}

func TestWorkThatCannotEnd(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	sobol, rule := must(points.Sobol(20)), must(points.Korobov(1<<53-111, 3141592653589793, 20))
	if q := must(points.TValue(ended, sobol, 50)); q.Proved || q.T > 50 {
		t.Errorf("t-value: %+v", q)
	}
	if rows := must(points.Survey{M: 20, Order: 4}.Run(ended, sobol)); len(rows) != 1 || rows[0].Complete {
		t.Errorf("survey: %+v", rows)
	}
	if z := must(points.Zaremba(ended, rule)); z.Proved {
		t.Errorf("Zaremba index: %+v", z)
	}
	_, surveyErr := points.Survey{M: 20, Order: 9}.Run(t.Context(), must(points.Sobol(100)))
	_, pErr := points.P2Alpha(t.Context(), rule, 1, points.Weights{})
	if !errors.Is(surveyErr, theory.ErrTooLarge) || !errors.Is(pErr, theory.ErrTooLarge) {
		t.Errorf("got %v and %v", surveyErr, pErr)
	}
	_, tErr := points.TValue(t.Context(), rule, 4)
	_, zErr := points.Zaremba(t.Context(), sobol)
	if !errors.Is(tErr, theory.ErrNotApplicable) || !errors.Is(zErr, theory.ErrNotApplicable) {
		t.Errorf("got %v and %v", tErr, zErr)
	}
}

// The target is under a second on one core.
func BenchmarkPairsOf100SobolCoordinates(b *testing.B) {
	for b.Loop() {
		must(points.Survey{M: 20, Order: 2, Workers: 1}.Run(b.Context(), must(points.Sobol(100))))
	}
}
