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
		// A smooth law lies between the tails with and without the count itself.
		with := Binomial(k, n, p)
		if got.Left > with.Left+1e-3 && k > 0 || got.Right > with.Right+1e-3 || got.Left < Complement(with.Right) || got.Right < Complement(with.Left)-1e-3 {
			t.Errorf("%d successes: tails %v, where the binomial has %v", k, got, with)
		}
	}
}
