package complexity

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plainPowers returns |f_k|²/n for the signs of n bits, by gonum's transform.
func plainPowers(bits []byte) []float64 {
	signs := make([]float64, len(bits))
	for i, bit := range bits {
		signs[i] = 2*float64(bit) - 1
	}
	var powers []float64
	for _, f := range fourier.NewFFT(len(bits)).Coefficients(nil, signs) {
		powers = append(powers, (real(f)*real(f)+imag(f)*imag(f))/float64(len(bits)))
	}
	return powers
}

// plain is the definition of the first Fourier test.
func (t Fourier1) plain(next func() uint32) []float64 {
	n, reps, weak := 1<<t.LogLength, max(t.Reps, 1), 0.0
	for range reps {
		for _, power := range plainPowers(plainBits(next, t.Drop, t.Bits, n))[:n/2] {
			if power < math.Log(20) {
				weak++
			}
		}
	}
	all := float64(reps * n / 2)
	return []float64{(weak - 0.95*all) / math.Sqrt(all*0.05*(0.95-0.05*math.Log(20)*math.Log(20)))}
}

// plain is the definition of the third Fourier test.
func (t Fourier3) plain(next func() uint32) []float64 {
	n, strings := 1<<t.LogLength, float64(t.Strings)
	sums := make([]float64, n/4)
	for range t.Strings {
		for k, power := range plainPowers(plainBits(next, t.Drop, t.Bits, n+1)[:n])[1 : n/4+1] {
			sums[k] += power
		}
	}
	slices.Sort(sums)
	size, mean := float64(len(sums)), 0.0
	scores := make([]float64, len(sums))
	for k, sum := range sums {
		scores[k] = 3 * math.Sqrt(strings) * (math.Cbrt(sum/strings) - 1 + 1/(9*strings))
		mean += scores[k] / size
	}
	a2 := -size
	for k, score := range scores {
		z, below := score+(math.Sqrt2-1)*mean, float64(2*k+1)
		a2 -= (below*math.Log(distuv.UnitNormal.CDF(z)) + (2*size-below)*math.Log(distuv.UnitNormal.CDF(-z))) / size
	}
	return []float64{a2}
}

func TestFourier1MatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := Fourier1{Reps: rapid.IntRange(0, 3).Draw(t, "reps"), LogLength: rapid.IntRange(8, 13).Draw(t, "logLength")}
		test.Drop, test.Bits = drawField(t)
		trial.Twin(t, test, test.plain)
	})
}

func TestFourier3MatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := Fourier3{Strings: rapid.Int64Range(60, 70).Draw(t, "strings"), LogLength: rapid.IntRange(5, 10).Draw(t, "logLength")}
		test.Drop, test.Bits = drawField(t)
		trial.Twin(t, test, test.plain)
	})
}

func TestFourierAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-20", 7, Fourier1{LogLength: 20, Bits: 32})
	trial.Reference(t, "rabbit-20", 8, Fourier3{Strings: 1927, LogLength: 9, Bits: 32})
	trial.Reference(t, "rabbit-25", 8, Fourier3{Strings: 8128, LogLength: 12, Bits: 32})
}

// simulate runs a test again and again along a good stream, and returns the means
// of its value, its square, and the same two of the original's.
func simulate(t *testing.T, test tests.Test, runs int) (right, original [2]float64) {
	t.Helper()
	in := tests.NewInput(t.Context(), trial.Good(t, 1))
	for range runs {
		stats, err := test.Run(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		x, y, share := stats[0].Value, stats[0].Original.Value, 1/float64(runs)
		right = [2]float64{right[0] + x*share, right[1] + x*x*share}
		original = [2]float64{original[0] + y*share, original[1] + y*y*share}
	}
	return right, original
}

func TestFourier1IsStandardWhereTestU01IsNot(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates many samples")
	}
	right, original := simulate(t, Fourier1{LogLength: 11, Bits: 32}, 2000)
	// The margins are four standard errors.
	if !(math.Abs(right[0]) < 0.09 && math.Abs(right[1]-1) < 0.13 && original[1] < 0.65) {
		t.Errorf("moments %v, and %v in the original; want 0 and 1", right, original)
	}
}

func TestFourier3HasItsMeanWhereTestU01HasNot(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates many samples")
	}
	right, original := simulate(t, Fourier3{Strings: 128, LogLength: 7, Bits: 32}, 2000)
	// The statistic has mean 1 and variance 0.58. The margin is four standard errors.
	if !(math.Abs(right[0]-1) < 0.07 && original[0] < 0.85) {
		t.Errorf("mean %g, and %g in the original; want 1", right[0], original[0])
	}
}

func TestFourierCatchesWeakLowBits(t *testing.T) {
	const weak = "lcg:m=2^32,a=69069,c=1"
	trial.Catches(t, Fourier1{LogLength: 16, Drop: 16, Bits: 16}, trial.Open(t, weak, generators.All, 1))
	trial.Catches(t, Fourier3{Strings: 500, LogLength: 10, Bits: 32}, trial.Open(t, weak, generators.All, 1))
}

func TestFourierSurvives(t *testing.T) {
	trial.Survives(t, Fourier1{LogLength: 12, Bits: 30})
	trial.Survives(t, Fourier3{Strings: 7, LogLength: 5, Bits: 32})
	trial.Survives(t, Fourier3{Strings: 101, LogLength: 10, Bits: 3})
}

func TestFourierRefuses(t *testing.T) {
	trial.Refuses(t, "LogLength", Fourier1{LogLength: 7, Bits: 32})
	trial.Refuses(t, "LogLength", Fourier3{Strings: 1e6, LogLength: 40, Bits: 32})
	trial.Refuses(t, "Strings", Fourier3{Strings: 100, LogLength: 14, Bits: 32})
	trial.Refuses(t, "Reps", Fourier1{Reps: 1e5, LogLength: 10, Bits: 32})
}
