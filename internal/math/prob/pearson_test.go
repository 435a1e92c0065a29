package prob

import (
	"math"
	"testing"
)

// exactPearson sums the multinomial chances of all the counts with a statistic of
// at least x.
func exactPearson(x float64, n int64, expected []float64) float64 {
	if len(expected) == 1 {
		if d := float64(n) - expected[0]; d*d/expected[0] >= x {
			return 1
		}
		return 0
	}
	all, sum := 0.0, 0.0
	for _, e := range expected {
		all += e
	}
	for count := range n + 1 {
		if mass := math.Exp(BinomialMass(count, n, expected[0]/all)); mass > 1e-18 {
			d := float64(count) - expected[0]
			sum += mass * exactPearson(x-d*d/expected[0], n-count, expected[1:])
		}
	}
	return sum
}

func TestPearsonRightFollowsTheMultinomialLaw(t *testing.T) {
	for _, expected := range [][]float64{{10.5, 189.5}, {10.7, 46.2, 23.1}, {10.6, 256.7, 1732.7}, {10.2, 14.9, 13.3, 11.6}} {
		var n float64
		var thin []Thin
		for _, e := range expected {
			n, thin = n+e, append(thin, Thin{1, e})
		}
		k := int64(len(expected))
		for _, x := range []float64{25, 50} {
			want := exactPearson(x, int64(n+0.5), expected)
			got, nominal := math.Exp(PearsonRight(x, k-1, k, int64(n+0.5), thin)), math.Exp(ChiSquare(x, float64(k-1)).Right)
			if got < want*0.99 || got > want*2.5 {
				t.Errorf("%v at %g: got %.3g, want %.3g; chi-square gives %.3g", expected, x, got, want, nominal)
			}
		}
	}
}
