package f2_test

import (
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/f2"
)

func inLanes(t *testing.T, name string, s generators.Structure) (*f2.Generator, error) {
	t.Helper()
	e := lookup(t, name)
	if s != nil {
		e.Structure = s
	}
	return f2.Of(t.Context(), e)
}

func tableOf(t *testing.T, name string, s generators.Structure) f2.Table {
	t.Helper()
	g, err := inLanes(t, name, s)
	if err != nil {
		t.Fatal(err)
	}
	return g.Equidistribution(t.Context())
}

// Saito and Matsumoto (2008) give this total for the 32-bit values of SFMT19937.
func TestLanesMatchThePublishedGap(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	if table := tableOf(t, "sfmt", nil); table.TotalGap() != 4188 {
		t.Errorf("the total gap is %d", table.TotalGap())
	}
}

// The figures are from ranks by M4RI, of the output of the authors' dSFMT.c with its small
// components filtered out. k(v) values are independent from both places in a step, and
// one more is dependent from at least one of them.
func TestLanesMatchTheRanksOfTheOutput(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	want := slices.Concat([]int{
		19937, 9967, 6645, 4983, 3986, 3322, 2847, 2491, 2215, 1992, 1812, 1661, 1533, 1423, 1329, 1245, 1172, 1107,
		1049, 996, 949, 772, 772, 772, 772, 766, 734, 702, 620, 538, 537, 535, 385, 385, 385, 385,
	}, slices.Repeat([]int{383}, 16))
	if table := tableOf(t, "dsfmt", nil); !slices.Equal(table.K, want) {
		t.Errorf("k(v) is %v", table.K)
	}
}

// Any generator can be read as one that takes several steps at once.
func TestLanesOfAPlainGeneratorChangeNothing(t *testing.T) {
	want := tableOf(t, "xorshift128", nil)
	for _, count := range []int{1, 2, 7} {
		got := tableOf(t, "xorshift128", generators.Lanes{Count: count, Each: generators.F2Linear{Degree: 128}})
		if !slices.Equal(got.K, want.K) {
			t.Errorf("%d lanes give %v, not %v", count, got.K, want.K)
		}
	}
}

// A projection is found by elimination, with none of the table's algorithm.
func TestLanesTakeTheWorstPlaceInAStep(t *testing.T) {
	e := lookup(t, "v8")
	if testing.Short() {
		e.Bits = 12 // the work on the table grows steeply with these
	}
	g, err := f2.Of(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	table := g.Equidistribution(t.Context())
	for _, size := range []int{2, 3, 5, 20} {
		worst := g.Bits()
		for first := range 64 {
			var indices theory.Indices
			for i := range size {
				indices = append(indices, big.NewInt(int64(first+i)))
			}
			p, err := g.Project(t.Context(), indices)
			if err != nil {
				t.Fatal(err)
			}
			worst = min(worst, p.Resolution)
		}
		if want := len(slices.DeleteFunc(slices.Clone(table.K), func(k int) bool { return k < size })); worst != want {
			t.Errorf("%d values have resolution %d, and the table says %d", size, worst, want)
		}
	}
}

func TestWrongLanesAreRefused(t *testing.T) {
	for want, s := range map[string]generators.Lanes{
		"not linear":   {Count: 4, Each: generators.F2Linear{Degree: 128}},
		"not the 130":  {Count: 64, Each: generators.F2Linear{Degree: 130}},
		"from 1 to 64": {Each: generators.F2Linear{Degree: 128}},
		"a component":  {Count: 64, Each: generators.F2Linear{Degree: 128, Factors: []int{200}}},
	} {
		if _, err := inLanes(t, "v8", s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gives %v, which should say %q", s, err, want)
		}
	}
}
