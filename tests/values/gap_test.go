package values

import (
	"io"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the gap test.
func (t Gap) plain(next func() uint32) []float64 {
	p, n := t.High-t.Low, float64(t.Gaps)
	long := 0
	for n*p*math.Pow(1-p, float64(long)) >= 10 && n*math.Pow(1-p, float64(long+1)) >= 10 {
		long++
	}
	sum := 0.0
	for range max(t.Reps, 1) {
		counts := make([]float64, long+1)
		for range t.Gaps {
			length := 0
			for u := unit(next(), t.Drop); u < t.Low || u >= t.High; u = unit(next(), t.Drop) {
				length++
			}
			counts[min(length, long)]++
		}
		for length, count := range counts {
			expected := n * math.Pow(1-p, float64(length))
			if length < long {
				expected *= p
			}
			sum += (count - expected) * (count - expected) / expected
		}
	}
	return []float64{sum}
}

// unit is the number that a word stands for.
func unit(w uint32, drop int) float64 { return float64(w<<drop) / (1 << 32) }

func TestGapMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		low := rapid.IntRange(0, 15).Draw(t, "low")
		test := Gap{
			Reps: rapid.IntRange(0, 2).Draw(t, "reps"),
			Gaps: 2*rapid.Int64Range(200, 600).Draw(t, "gaps") + 1,
			Drop: rapid.IntRange(0, 27).Draw(t, "drop"),
			Low:  float64(low) / 32,
			High: float64(low+rapid.IntRange(1, min(28, 32-low)).Draw(t, "size")) / 32,
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestGapAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 3, Gap{Gaps: 2e5, Drop: 22, High: 1.0 / 256})
}

func TestGapCatchesWeakLowBits(t *testing.T) {
	trial.Catches(t, Gap{Gaps: 1e4, Drop: 26, High: 1.0 / 8}, weakLowBits(t))
}

func TestGapSurvives(t *testing.T) { trial.Survives(t, Gap{Gaps: 1e3, High: 1.0 / 8}) }

func TestGapStopsAtTheSameWordOnEveryPath(t *testing.T) {
	// The bound is the least b with 1000·2^-b ≤ 1e-300.
	const before, bound = 500, 1007
	for _, misses := range []int{bound - 1, bound, bound + 1, 10 * bound} {
		cputest.Each(t, func(path string) {
			stream := io.MultiReader(
				io.LimitReader(trial.Cycle(0), 4*before),
				io.LimitReader(trial.Cycle(1<<31), int64(4*misses)),
				trial.Cycle(0))
			stats, used := trial.Run(t, Gap{Gaps: 1000, High: 0.5}, stream)
			if stopped := stats[0].Value == bound && used == before+bound; stopped != (misses >= bound) {
				t.Errorf("%d misses, path %s: %+v after %d words", misses, path, stats, used)
			}
		})
	}
}

func TestGapRefuses(t *testing.T) {
	trial.Refuses(t, "Reps", Gap{Reps: -1, Gaps: 1e4, High: 0.5})
	trial.Refuses(t, "Gaps", Gap{Gaps: 15, High: 0.5})
	trial.Refuses(t, "Gaps", Gap{Reps: 1000, Gaps: 1 << 48, High: 0.5})
	trial.Refuses(t, "Low", Gap{Gaps: 1e4, Low: math.NaN(), High: 0.5})
	trial.Refuses(t, "High", Gap{Gaps: 1e4, Low: 0.5, High: 0.25})
	trial.Refuses(t, "High", Gap{Gaps: 1e4, High: 1})
	trial.Refuses(t, "High", Gap{Gaps: 1e12, High: 1.0 / (1 << 24)})
	trial.Refuses(t, "Drop", Gap{Gaps: 1e4, Drop: 28, High: 0.1})
}

func BenchmarkGap(b *testing.B) {
	benchmarkWords(b, "16", Gap{Gaps: 2e6, High: 1.0 / 16})
	benchmarkWords(b, "256", Gap{Gaps: 2e5, Drop: 22, High: 1.0 / 256})
}
