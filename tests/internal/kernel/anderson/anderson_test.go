package anderson

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

// plainStatistic is the definition, with the terms added exactly, for multiples
// of 2^-52.
func plainStatistic(numbers []float64) float64 {
	sum, n := new(big.Float).SetPrec(200), float64(len(numbers))
	for i, u := range slices.Sorted(slices.Values(numbers)) {
		u = min(u+0x1p-53, 1-0x1p-53)
		share := (float64(i) + 0.5) / n
		sum.Sub(sum, big.NewFloat(1+2*(share*math.Log(u)+(1-share)*math.Log1p(-u))))
	}
	a2, _ := sum.Float64()
	return a2
}

func TestStatisticMatchesItsDefinitionOnEveryPath(t *testing.T) {
	for name, shape := range map[string]func(float64) float64{
		"uniform": func(u float64) float64 { return u },
		"skewed":  func(u float64) float64 { return u * u },
		"coarse":  func(u float64) float64 { return math.Round(u*5) / 5 },
		"narrow":  func(u float64) float64 { return 1 - u*1e-13 },
		"zeros":   func(float64) float64 { return 0 },
	} {
		for _, n := range []int{1, 2, 255, 256, 1000, 70001} {
			source, numbers := rand.New(rand.NewPCG(1, uint64(n))), make([]float64, n)
			for i := range numbers {
				numbers[i] = math.Floor(shape(source.Float64())*0x1p52) * 0x1p-52
			}
			want := plainStatistic(numbers)
			var all []float64
			cputest.Each(t, func(path string) {
				sample := NewSample(t.Context(), n)
				for range 2 {
					sample.Add(numbers)
					got, err := sample.Statistic()
					all = append(all, got)
					if err != nil || got != all[0] || !(math.Abs(got-want) <= 1e-9*max(1, want)) {
						t.Errorf("%d %s numbers, path %s: %v, error %v, want %v", n, name, path, all, err, want)
					}
				}
			})
		}
	}
}

func TestCurveFollowsItsFunction(t *testing.T) {
	cdf := func(x float64) float64 { return -math.Expm1(-x) }
	numbers := []float64{0}
	for x := 1e-7; x < 30; x *= 1.0003 {
		numbers = append(numbers, x)
	}
	curve, got := NewCurve(cdf, 7, 1e9), slices.Clone(numbers)
	if len(curve.cubics) == 0 {
		t.Fatal("no cubics")
	}
	curve.Apply(got)
	for i, x := range numbers {
		if !(math.Abs(got[i]-cdf(x)) < 1e-11) {
			t.Fatalf("at %g: got %.15g, want %.15g", x, got[i], cdf(x))
		}
	}
}
