package values

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the GCD test.
func (t GCD) plain(next func() uint32) []float64 {
	n := float64(t.Pairs)
	expected, rest := []float64{0}, n
	for j := 1.0; 6*n/(math.Pi*j*math.Pi*j) >= 10; j++ {
		expected = append(expected, 6*n/(math.Pi*j*math.Pi*j))
		rest -= expected[int(j)]
	}
	expected = append(expected, rest)
	sum := 0.0
	for range max(t.Reps, 1) {
		counts := make([]float64, len(expected))
		for range t.Pairs {
			var a, b uint32
			for a == 0 || b == 0 {
				a, b = next()<<t.Drop>>(32-t.Bits), next()<<t.Drop>>(32-t.Bits)
			}
			for b != 0 {
				a, b = b, a%b
			}
			counts[min(a, uint32(len(counts)-1))]++
		}
		for j := 1; j < len(counts); j++ {
			sum += (counts[j] - expected[j]) * (counts[j] - expected[j]) / expected[j]
		}
	}
	return []float64{sum}
}

func TestGCDMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		bits := rapid.IntRange(9, 32).Draw(t, "bits")
		test := GCD{
			Reps:  rapid.IntRange(0, 2).Draw(t, "reps"),
			Pairs: rapid.Int64Range(30, 2500).Draw(t, "pairs"),
			Drop:  rapid.IntRange(0, 32-bits).Draw(t, "drop"),
			Bits:  bits,
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestGCDAgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("takes 4e7 divisors")
	}
	trial.Reference(t, "crush", 64, GCD{Pairs: 4e7, Drop: 10, Bits: 20})
}

func TestGCDCatchesWeakLowBits(t *testing.T) {
	trial.Catches(t, GCD{Pairs: 1e4, Bits: 32}, weakLowBits(t))
}

func TestGCDSurvives(t *testing.T) { trial.Survives(t, GCD{Pairs: 1e4, Bits: 30}) }

func TestGCDRefuses(t *testing.T) {
	trial.Refuses(t, "Pairs", GCD{Pairs: 29, Bits: 30})
	trial.Refuses(t, "Bits", GCD{Pairs: 1e4, Drop: 10, Bits: 30})
	trial.Refuses(t, "Bits", GCD{Pairs: 1e5, Bits: 10})
	trial.Refuses(t, "Bits", GCD{Reps: 1e4, Pairs: 3e4, Bits: 10})
}

func BenchmarkGCD(b *testing.B) { benchmarkWords(b, "30", GCD{Pairs: 1e6, Bits: 30}) }
