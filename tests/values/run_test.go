package values

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the run test. The rates are Knuth's.
func (t Run) plain(next func() uint32) []float64 {
	sum, n := 0.0, float64(t.Numbers)
	for range max(t.Reps, 1) {
		excess := [6]float64{-n / 6, -n * 5 / 24, -n * 11 / 120, -n * 19 / 720, -n * 29 / 5040, -n / 840}
		last, length := unit(next(), t.Drop), 1
		for range t.Numbers - 1 {
			u := unit(next(), t.Drop)
			if t.Down && u > last || !t.Down && u < last {
				excess[min(length, 6)-1]++
				length = 0
			}
			last, length = u, length+1
		}
		excess[min(length, 6)-1]++
		sum += runForm(excess) / (n - 6)
	}
	return []float64{sum}
}

func TestRunMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := Run{
			Reps:    rapid.IntRange(0, 2).Draw(t, "reps"),
			Numbers: rapid.Int64Range(8400, 13000).Draw(t, "numbers"),
			Drop:    rapid.IntRange(0, 22).Draw(t, "drop"),
			Down:    rapid.Bool().Draw(t, "down"),
		}
		trial.Twin(t, test, test.plain)
	})
}

// Knuth gives the inverse of the covariance to five digits (TAOCP, section 3.3.2 G).
func TestRunFormHasKnuthsMatrix(t *testing.T) {
	knuth := [6][6]float64{
		{4529.4, 9044.9, 13568, 18091, 22615, 27892},
		{9044.9, 18097, 27139, 36187, 45234, 55789},
		{13568, 27139, 40721, 54281, 67852, 83685},
		{18091, 36187, 54281, 72414, 90470, 111580},
		{22615, 45234, 67852, 90470, 113262, 139476},
		{27892, 55789, 83685, 111580, 139476, 172860},
	}
	form := mat.NewDense(6, 6, nil)
	for i := range 6 {
		for j := range 6 {
			var sum, difference [6]float64
			sum[i], difference[i] = 1, 1
			sum[j]++
			difference[j]--
			got := (runForm(sum) - runForm(difference)) / 4
			if !(math.Abs(got-knuth[i][j]) <= 0.5) {
				t.Errorf("entry %d, %d is %g, want %g", i, j, got, knuth[i][j])
			}
			form.Set(i, j, got)
		}
	}
	if want, _ := mat.LogDet(form); !(math.Abs(runFactors.logDeterminant()+want) < 1e-6) {
		t.Errorf("the log of the determinant is %g, want %g", runFactors.logDeterminant(), -want)
	}
}

func TestRunAgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 5e8 words")
	}
	trial.Reference(t, "crush", 36, Run{Numbers: 5e8, Drop: 15, Down: true})
}

// The figures are quantiles of 4e6 simulated samples of 10,000 numbers, and of 4e6
// sums of ten drawn from those.
func TestRunTailAllowsForLongRuns(t *testing.T) {
	for _, c := range []struct {
		reps        int
		value, tail float64
	}{
		{1, 17.9, 1e-2}, {1, 26.5, 1e-3}, {1, 37.6, 1e-4}, {1, 52.0, 1e-5},
		{10, 91.0, 1e-2}, {10, 105.1, 1e-3}, {10, 119.1, 1e-4},
	} {
		if got := math.Exp(runRight(c.value, 1e4, c.reps)); !(got > c.tail/1.5 && got < c.tail*1.5) {
			t.Errorf("%d replications: the tail at %g is %.2g, want about %g", c.reps, c.value, got, c.tail)
		}
	}
	// One run of 15 lifts the statistic to near the third quantile above.
	r, i := rand.NewPCG(1, 2), uint32(0)
	stats, _ := trial.Run(t, Run{Numbers: 1e4}, trial.Func(func() uint32 {
		if i++; i <= 15 {
			return i * (math.MaxUint32 / 15)
		}
		return uint32(r.Uint64())
	}))
	if s := stats[0]; s.P() < 5e-5 || s.Original == nil || s.Original.P > 5e-6 {
		t.Errorf("one run of 15 gives %+v, with the original %+v", s, s.Original)
	}
}

func TestRunCatchesAFibonacciGenerator(t *testing.T) {
	trial.Catches(t, Run{Numbers: 1e4}, fibonacci())
}

func TestRunSurvives(t *testing.T) { trial.Survives(t, Run{Reps: 2, Numbers: 1e4}) }

func TestRunRefuses(t *testing.T) {
	trial.Refuses(t, "Numbers", Run{Numbers: 8399})
	trial.Refuses(t, "Reps", Run{Reps: 1e6, Numbers: 1e4})
	trial.Refuses(t, "Drop", Run{Numbers: 1e9, Drop: 20})
}

func BenchmarkRun(b *testing.B) { benchmarkWords(b, "up", Run{Numbers: 5e7}) }
