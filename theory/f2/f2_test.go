package f2_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/internal/request"
)

func lookup(t testing.TB, name string) *generators.Entry {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func named(t testing.TB, name string) *f2.Generator {
	t.Helper()
	g, err := f2.Of(t.Context(), lookup(t, name))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestReference(t *testing.T) {
	data, err := os.ReadFile("../../testdata/theory.json")
	if err != nil {
		t.Fatal(err)
	}
	var reference struct {
		Equidistribution []struct {
			Generator string
			K         []int
			TotalGap  int `json:"total_gap"`
		}
	}
	if err := json.Unmarshal(data, &reference); err != nil || len(reference.Equidistribution) == 0 {
		t.Fatal("no reference figures:", err)
	}
	for _, want := range reference.Equidistribution {
		got := named(t, want.Generator).Equidistribution(t.Context())
		if !slices.Equal(got.K, want.K) || got.TotalGap() != want.TotalGap || got.Maximal() {
			t.Errorf("%s: %+v", want.Generator, got)
		}
	}
}

// The figures are from Panneton, L'Ecuyer and Matsumoto, "Improved long-period
// generators based on linear recurrences modulo 2" (2006); L'Ecuyer's papers on
// maximally equidistributed combined Tausworthe generators (1996, 1999); and, for
// mt19937-64, Harase and Kimoto, "Implementing 64-bit maximally equidistributed
// F2-linear generators with Mersenne prime period" (2018). A weight of 0 is not
// given there.
func TestPublished(t *testing.T) {
	for _, want := range []struct {
		name                string
		degree, weight, gap int
	}{
		{"taus88", 88, 0, 0}, {"lfsr113", 113, 0, 0}, {"lfsr258", 258, 0, 0},
		{"well512a", 512, 225, 0}, {"well1024a", 1024, 407, 0}, {"well19937c", 19937, 8585, 0},
		{"mt19937", 19937, 135, 6750}, {"mt19937-64", 19937, 285, 7820},
	} {
		t.Run(want.name, func(t *testing.T) {
			if testing.Short() && want.degree > 2000 {
				t.Skip("takes a second")
			}
			g := named(t, want.name)
			p, table := g.Polynomial(), g.Equidistribution(t.Context())
			if p[len(p)-1] != want.degree || want.weight != 0 && len(p) != want.weight {
				t.Errorf("degree %d and weight %d", p[len(p)-1], len(p))
			}
			if table.TotalGap() != want.gap || table.Maximal() != (want.gap == 0) || want.name == "mt19937" && table.K[31] != 623 {
				t.Errorf("%+v", table)
			}
		})
	}
}

// uniform is the definition: it counts the states of a small xorshift generator
// in each cell.
func uniform(w, a, b, c int, indices []int, v int) bool {
	if v*len(indices) > w {
		return false
	}
	counts := make([]int, 1<<(v*len(indices)))
	for state := range 1 << w {
		x, cell := state, 0
		for i := range slices.Max(indices) + 1 {
			if slices.Contains(indices, i) {
				cell = cell<<v | x>>(w-v)
			}
			x ^= x << a & (1<<w - 1)
			x ^= x >> b
			x ^= x << c & (1<<w - 1)
		}
		counts[cell]++
	}
	return slices.Min(counts) == slices.Max(counts)
}

// Most of these generators have short cycles, and many have no one state that
// leads to a basis of the rest.
func TestSmallGeneratorsAgainstCounting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		w := 3 + rng.IntN(9)
		a, b, c := 1+rng.IntN(w-1), 1+rng.IntN(w-1), 1+rng.IntN(w-1)
		g := named(t, fmt.Sprintf("xorshift:w=%d,a=%d,b=%d,c=%d", w, a, b, c))
		table := g.Equidistribution(t.Context())
		successive := []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}
		for i, k := range table.K {
			if !uniform(w, a, b, c, successive[:k], i+1) || uniform(w, a, b, c, successive[:k+1], i+1) || table.Gaps[i] != w/(i+1)-k {
				t.Fatalf("%s: %+v is wrong at %d bits", g.Name, table, i+1)
			}
		}
		indices := rng.Perm(20)[:2+rng.IntN(3)]
		slices.Sort(indices)
		p, err := g.Project(t.Context(), theory.At(indices...))
		if err != nil || !uniform(w, a, b, c, indices, p.Resolution) || uniform(w, a, b, c, indices, p.Resolution+1) {
			t.Fatalf("%s: %+v, %v", g.Name, p, err)
		}
	}
}

func TestOutputsAPeriodApartAreTheSame(t *testing.T) {
	period := new(big.Int).Lsh(big.NewInt(1), 512)
	p, err := named(t, "well512a").Project(t.Context(), theory.Indices{big.NewInt(1), period})
	if err != nil || p.Resolution != 0 || p.Gap != 32 {
		t.Errorf("%+v, %v", p, err)
	}
}

// A survey must agree with its projections, taken one by one.
func TestSurvey(t *testing.T) {
	g := named(t, "r250")
	table := g.Equidistribution(t.Context())
	s, err := g.Survey(t.Context(), table, theory.Family{4, 5, 6})
	if err != nil || !s.Complete || s.Projections != 3+4+10 {
		t.Fatalf("%+v, %v", s, err)
	}
	total, worst := 0, 0
	add := func(indices theory.Indices) {
		p, _ := g.Project(t.Context(), indices)
		total, worst = total+p.Gap, max(worst, p.Gap)
	}
	for n := 2; n <= 4; n++ {
		add(request.Successive(n))
	}
	for size := 2; size <= 3; size++ {
		for indices := range request.Choices(theory.Family{4, 5, 6}, size) {
			add(theory.At(indices...))
		}
	}
	if s.TotalGap != total || s.WorstGap() != worst {
		t.Errorf("%+v, want a total of %d and a worst of %d", s, total, worst)
	}
	if p, _ := g.Project(t.Context(), theory.At(g.Polynomial()...)); p.Resolution != 0 {
		t.Errorf("the terms of the recurrence are independent: %+v", p)
	}
}

func TestFalseStructureIsRefused(t *testing.T) {
	e := lookup(t, "splitmix64")
	e.Structure = generators.F2Linear{Degree: 64}
	if _, err := f2.Of(t.Context(), e); err == nil || !strings.Contains(err.Error(), "not linear") {
		t.Error(err)
	}
}

func TestCancelledTableIsIncomplete(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if table := named(t, "taus88").Equidistribution(ctx); table.Complete || table.Maximal() {
		t.Errorf("%+v", table)
	}
}

func BenchmarkEquidistribution(b *testing.B) {
	for _, name := range []string{"mt19937", "mt19937-64"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				named(b, name).Equidistribution(b.Context())
			}
		})
	}
}

func Example() {
	ctx := context.Background()
	e, _ := catalogue.Lookup("xorshift:w=32,a=13,b=17,c=5")
	g, _ := f2.Of(ctx, e)
	table := g.Equidistribution(ctx)
	fmt.Println(table.K[:8], table.TotalGap(), table.Maximal())
	// Output: [32 16 10 7 6 5 4 3] 2 false
}
