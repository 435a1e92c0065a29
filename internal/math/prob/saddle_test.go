package prob

import (
	"math"
	"testing"
)

func TestMeanOfDrawsFollowsTheBinomial(t *testing.T) {
	const n, p = 100_000, 0.002
	deviation := math.Sqrt(p * (1 - p))
	values, chances := []float64{-p / deviation, (1 - p) / deviation}, []float64{1 - p, p}
	for _, k := range []int64{0, 90, 120, 180, 200, 201, 230, 300, 500} {
		got := MeanOfDraws((float64(k)/n-p)/deviation, n, values, chances)
		// A smooth distribution lies between the tails with and without the count itself.
		with := Binomial(k, n, p)
		if got.Left > with.Left+1e-3 && k > 0 || got.Right > with.Right+1e-3 || got.Left < Complement(with.Right) || got.Right < Complement(with.Left)-1e-3 {
			t.Errorf("%d successes: tails %v, where the binomial has %v", k, got, with)
		}
	}
}

func TestMeanOfDrawsErrorBoundsThatOfTheBinomial(t *testing.T) {
	for _, n := range []int64{100, 1000, 100_000} {
		for _, p := range []float64{0.5, 0.2} {
			deviation := math.Sqrt(p * (1 - p))
			values, chances := []float64{-p / deviation, (1 - p) / deviation}, []float64{1 - p, p}
			k := int64(float64(n) * p)
			actual := math.Exp(Binomial(k, n, p).Left) - math.Exp(MeanOfDraws(0, float64(n), values, chances).Left)
			if bound := MeanOfDrawsError(float64(n), values, chances); bound < actual || bound > 6*actual {
				t.Errorf("n=%d, p=%g: the bound is %g, and the error %g", n, p, bound, actual)
			}
		}
	}
}
