package prob

import (
	"math"
	"testing"
)

func TestCumulantsFollowTheGammaLaw(t *testing.T) {
	const shape = 1000
	dist := Cumulants{1, 1, 2}.Times(shape)
	for x := 800.0; x <= 1220; x += 20 {
		got, want := Normal(dist.Score(x)), Gamma(x, shape)
		if !(math.Abs(got.Left-want.Left) < 0.03 && math.Abs(got.Right-want.Right) < 0.03) {
			t.Errorf("at %g: %+v, want %+v", x, got, want)
		}
	}
}

func TestCumulantsFollowTheBinomialLaw(t *testing.T) {
	const n = 20000
	for _, p := range []float64{0.2, 0.5, 0.8} {
		dist := Cumulants{p, p * (1 - p), p * (1 - p) * (1 - 2*p)}.Times(n)
		for k := int64(dist.Mean) - 360; k < int64(dist.Mean)+360; k += 40 {
			got, want := dist.Tails(k), Binomial(k, n, p)
			if !(math.Abs(got.Left-want.Left) < 0.03 && math.Abs(got.Right-want.Right) < 0.03) {
				t.Errorf("at %d with p = %g: %+v, want %+v", k, p, got, want)
			}
		}
	}
}
