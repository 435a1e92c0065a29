package prob

import (
	"math"
	"testing"
)

// The figures are SciPy's kstwo.sf.
func TestKolmogorov(t *testing.T) {
	for _, c := range []struct {
		n        int64
		d, right float64
	}{
		{1000, 0.01265, 0.99663378}, {1000, 0.0253, 0.53559995}, {1000, 0.03479, 0.17351286}, {1000, 0.06325, 0.00063904},
		{10000, 0.004, 0.99702139}, {10000, 0.008, 0.54144322}, {10000, 0.011, 0.17642046}, {10000, 0.02, 0.00066168},
	} {
		got := Kolmogorov(c.d, c.n)
		if tolerance := 0.03 / float64(c.n); math.Abs(math.Exp(got.Right)-c.right) > tolerance || math.Abs(1-math.Exp(got.Left)-c.right) > tolerance {
			t.Errorf("%+v: got %v", c, math.Exp(got.Right))
		}
	}
}
