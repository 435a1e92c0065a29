package values

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the correlation test.
func (t SampleCorr) plain(next func() uint32) []float64 {
	sum, variance := 0.0, 0.0
	for range max(t.Reps, 1) {
		u := make([]float64, t.Numbers)
		for i := range u {
			u[i] = unit(next(), t.Drop)
			if i >= t.Lag {
				sum += u[i]*u[i-t.Lag] - 0.25
				variance += 1.0/9 - 1.0/16
			}
			if i >= 2*t.Lag {
				variance += 2 * (1.0/12 - 1.0/16)
			}
		}
	}
	return []float64{sum / math.Sqrt(variance)}
}

func TestSampleCorrMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		lag := rapid.IntRange(1, 6000).Draw(t, "lag")
		test := SampleCorr{
			Reps:    rapid.IntRange(0, 2).Draw(t, "reps"),
			Numbers: int64(lag + rapid.IntRange(1000, 15000).Draw(t, "products")),
			Drop:    rapid.IntRange(0, 20).Draw(t, "drop"),
			Lag:     lag,
		}
		trial.Twin(t, test, test.plain)
	})
}

// Over many samples the statistic has variance 1, and TestU01's has 13/12.
func TestSampleCorrHasUnitVariance(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates many samples")
	}
	const samples = 40000
	in := tests.NewInput(t.Context(), trial.Good(t, 1))
	var right, original float64
	for range samples {
		stats, err := SampleCorr{Numbers: 1001, Lag: 1}.Run(t.Context(), in)
		if err != nil {
			t.Fatal(err)
		}
		right += stats[0].Value * stats[0].Value / samples
		original += stats[0].Original.Value * stats[0].Original.Value / samples
	}
	if margin := 4 * math.Sqrt(2.0/samples); math.Abs(right-1) > margin || math.Abs(original-13.0/12) > margin {
		t.Errorf("the variance is %g, and the original's %g", right, original)
	}
}

func TestSampleCorrAgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 5e8 words")
	}
	trial.Reference(t, "crush", 48, SampleCorr{Numbers: 5e8, Lag: 1})
}

func TestSampleCorrCatchesASmallMultiplier(t *testing.T) {
	trial.Catches(t, SampleCorr{Numbers: 1e5, Lag: 1}, trial.Open(t, "lcg:m=2^32,a=5,c=1", generators.All, 1))
}

func TestSampleCorrSurvives(t *testing.T) {
	trial.Survives(t, SampleCorr{Reps: 2, Numbers: 1e4, Lag: 2})
}

func TestSampleCorrRefuses(t *testing.T) {
	trial.Refuses(t, "Lag", SampleCorr{Numbers: 1e4})
	trial.Refuses(t, "Numbers", SampleCorr{Numbers: 1e4, Lag: 9500})
	trial.Refuses(t, "Drop", SampleCorr{Numbers: 1e9, Drop: 20, Lag: 1})
}

func BenchmarkSampleCorr(b *testing.B) { benchmarkWords(b, "1", SampleCorr{Numbers: 5e7, Lag: 1}) }
