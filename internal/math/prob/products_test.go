package prob

import (
	"math"
	"testing"
)

// For three values the sum is x₂(x₁+x₃), which is scaled to the product of two
// standard normal values. Its tail is the mean of a normal tail over one of them.
func TestNeighbourProductsOfThree(t *testing.T) {
	for _, z := range []float64{2, 5, 20, 100} {
		const step = 1e-3
		want := 0.0
		for x := step / 2; x < 30; x += step {
			want += math.Erfc(z/x/math.Sqrt2) * math.Exp(-x*x/2) / math.Sqrt(2*math.Pi) * step
		}
		got := NeighbourProducts(z, 3, 1)
		if ratio := math.Exp(got.Right) / want; ratio < 1 || ratio > 1.4 || NeighbourProducts(-z, 3, 1).Left != got.Right {
			t.Errorf("at %g: %g, want %g", z, math.Exp(got.Right), want)
		}
	}
}

func TestNeighbourProductsNearTheNormalLaw(t *testing.T) {
	for _, z := range []float64{-3, -0.002, 0, 0.5, 2} {
		if got, want := NeighbourProducts(z, 1000, 100), Normal(z); math.Abs(got.Right-want.Right) > 1e-3 || math.Abs(got.Left-want.Left) > 1e-3 {
			t.Errorf("at %g: %v, want %v", z, got, want)
		}
	}
}
