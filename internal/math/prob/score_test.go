package prob

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestScoreHasTheSmoothedTails(t *testing.T) {
	for _, k := range []int64{0, 3, 500, 599, 600, 601, 700, 1400, 2000} {
		want := Binomial(k, 2000, 0.3)
		z := BinomialScorer(k, 2000, 0.3).Score(0.5)
		got := Normal(z).Fold().Right
		if want := want.Smooth(0.5).Fold().Right; math.Abs(got-want) > 1e-5*max(1, -want) || (z < 0) != (k < 600) && k != 600 {
			t.Errorf("%d successes: score %g with log tail %g, want %g", k, z, got, want)
		}
	}
	if z := BinomialScorer(3, 10, 0).Score(0.5); !(z > 100) || math.IsInf(z, 0) {
		t.Errorf("an impossible outcome scores %g", z)
	}
}

func TestMultinomialIsUniformOnFewDraws(t *testing.T) {
	const runs = 20000
	r := rand.New(rand.NewPCG(1, 2))
	var tenths [10]float64
	for range runs {
		counts := make([]int64, 4)
		for range 5 {
			counts[[]int{0, 2, 2, 3, 3, 3, 3, 3}[r.IntN(8)]]++
		}
		tenths[int(10*math.Exp(Multinomial(counts, []float64{1, 0, 2, 5}, r.Float64).Right))]++
	}
	for i, count := range tenths {
		if math.Abs(count-runs/10) > 4*math.Sqrt(runs/10) {
			t.Errorf("tenth %d has %g of %d p-values", i, count, runs)
		}
	}
}

func TestDevianceMean(t *testing.T) {
	for _, mean := range []float64{8, 32, 500} {
		want := 0.0
		for c := 1.0; c < 10*mean; c++ {
			want += math.Exp(PoissonMass(c, mean)) * 2 * c * math.Log(c/mean)
		}
		if got := DevianceMean(mean); math.Abs(got-want) > 3*math.Pow(mean, -4)+1e-10 {
			t.Errorf("mean %g: %.10f, want %.10f", mean, got, want)
		}
	}
}
