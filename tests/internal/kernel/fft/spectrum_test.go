package fft

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

// draw returns a random string, packed and as ±1.
func draw(r *rand.Rand, n int) (str []uint64, signs []float64) {
	for range (n + 63) / 64 {
		str = append(str, r.Uint64())
	}
	for i := range n {
		signs = append(signs, 2*float64(str[i/64]>>(63-i%64)&1)-1)
	}
	return str, signs
}

func TestSpectrumMatchesGonum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for logLength := MinLogLength; logLength <= 17; logLength++ {
		n := 1 << logLength
		spectrum, plain := NewSpectrum(t.Context(), logLength), fourier.NewFFT(n)
		for count := 1; count <= 3; count++ {
			strs, want := make([][]uint64, count), make([]float64, n/2+1)
			for i := range strs {
				var signs []float64
				strs[i], signs = draw(r, n)
				for k, f := range plain.Coefficients(nil, signs) {
					want[k] += real(f)*real(f) + imag(f)*imag(f)
				}
			}
			var first []float64
			cputest.Each(t, func(path string) {
				for _, str := range strs {
					spectrum.Add(str)
				}
				got := make([]float64, len(want))
				spectrum.Drain(got)
				if first == nil {
					first = got
				} else if !slices.Equal(got, first) {
					t.Errorf("%d strings of %d bits: path %s rounds differently", count, n, path)
				}
			})
			for k := range want {
				if !(math.Abs(first[k]-want[k]) < 1e-9*float64(n)) {
					t.Fatalf("%d strings of %d bits: power %d is %g, want %g", count, n, k, first[k], want[k])
				}
			}
		}
	}
}

func BenchmarkSpectrum(b *testing.B) {
	const logLength = 14
	str, signs := draw(rand.New(rand.NewPCG(1, 2)), 1<<logLength)
	cputest.Each(b, func(path string) {
		b.Run(path, func(b *testing.B) {
			spectrum := NewSpectrum(b.Context(), logLength)
			for b.Loop() {
				spectrum.Add(str)
			}
		})
	})
	b.Run("gonum", func(b *testing.B) {
		plain, out := fourier.NewFFT(len(signs)), make([]complex128, len(signs)/2+1)
		for b.Loop() {
			plain.Coefficients(out, signs)
		}
	})
}
