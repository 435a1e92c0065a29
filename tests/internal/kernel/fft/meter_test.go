package fft

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func TestMeterMatchesGonum(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{2, 3, 10, 50, 64, 100, 125, 250, 999, 1000, 1009, 2048, 8 * 127, 12500, 30000, 40000} {
		str, signs := draw(r, n)
		var powers []float64
		for _, f := range fourier.NewFFT(n).Coefficients(nil, signs)[:n/2] {
			powers = append(powers, real(f)*real(f)+imag(f)*imag(f))
		}
		slices.Sort(powers)
		var first vector
		cputest.Each(t, func(path string) {
			meter, err := NewMeter(t.Context(), n)
			if err != nil {
				t.Fatal(err)
			}
			// Limits just beside a power pin it to nine digits.
			for i := 0; i < len(powers); i += len(powers)/4 + 1 {
				for _, side := range []float64{-1e-9, 1e-9} {
					limit := powers[i] + side*float64(n)
					want, _ := slices.BinarySearch(powers, limit)
					if got, err := meter.Below(t.Context(), str, limit); got != want || err != nil {
						t.Fatalf("%d bits on path %s: %d powers below %g, error %v; want %d", n, path, got, limit, err, want)
					}
				}
			}
			if first == nil {
				first = meter.out
			} else if !slices.Equal(first, meter.out) {
				t.Errorf("%d bits: path %s rounds differently", n, path)
			}
		})
	}
}

func BenchmarkMeter(b *testing.B) {
	const n = 1e6
	str, _ := draw(rand.New(rand.NewPCG(1, 2)), n)
	meter, _ := NewMeter(b.Context(), n)
	for b.Loop() {
		_, _ = meter.Below(b.Context(), str, 3*n)
	}
}
