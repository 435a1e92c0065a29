package kit

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

func TestAPerfectFitHasItsTrueChance(t *testing.T) {
	fit := Each([]float64{0.5, 0.5}, 20).Fit([]int64{10, 10})
	chance := 184756.0 / (1 << 20) // C(20, 10) / 2^20
	for _, reps := range []int{1, 3, 50} {
		s := Total(slices.Repeat([]Fit{fit}, reps)).Statistic("X", Span("%s"))
		if want := float64(reps) * math.Log(chance); math.Abs(s.LogLeft-want) > 1e-10 || s.LogRight != 0 {
			t.Errorf("%d replications: got %+v, want a left tail of e^%g", reps, s, want)
		}
	}
}

func TestLeftTailIsNearTheExactOne(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates many samples")
	}
	const n = 60
	for _, dist := range [][]float64{{1.0 / 3, 1.0 / 3, 1.0 / 3}, {0.2, 0.3, 0.5}, {0.2001, 0.2999, 0.5}, {0.21, 0.33, 0.46}} {
		type outcome struct {
			fit    Fit
			chance float64
		}
		var all []outcome
		for a := range n + 1 {
			for b := range n - a + 1 {
				ways := float64(combin.Binomial(n, a)) * float64(combin.Binomial(n-a, b))
				chance := ways * math.Pow(dist[0], float64(a)) * math.Pow(dist[1], float64(b)) * math.Pow(dist[2], float64(n-a-b))
				all = append(all, outcome{Each(dist, n).Fit([]int64{int64(a), int64(b), int64(n - a - b)}), chance})
			}
		}
		slices.SortFunc(all, func(a, b outcome) int { return cmp.Compare(a.fit.Value, b.fit.Value) })
		exact := 0.0
		for _, o := range all {
			exact += o.chance
			s := o.fit.Statistic("X", Span("%s"))
			if left := math.Exp(s.LogLeft); left < exact/3 || left > exact*3 {
				t.Fatalf("distribution %v, value %g: left tail %g, and exactly %g", dist, s.Value, left, exact)
			}
			// With two degrees of freedom, the right tail is e^(-x/2).
			if nominal := cmp.Or(s.Original, &tests.Original{P: s.P()}); math.Abs(math.Log(nominal.P)+s.Value/2) > 1e-9 {
				t.Fatalf("distribution %v: the right tail moved: %+v", dist, s)
			}
		}
	}
}

// With two classes the statistic is a binomial count, so its tail is known.
func TestFarRightTailAllowsForThinClasses(t *testing.T) {
	s := Each([]float64{0.001, 0.999}, 10000).Fit([]int64{33, 9967}).Statistic("X", Span("%s"))
	if want := prob.Binomial(33, 10000, 0.001).Right; math.Abs(s.LogRight-want) > 0.01 || s.Original == nil || s.Original.P > 1e-12 {
		t.Errorf("got %+v, want a log tail of %g", s, want)
	}
}
