package complexity

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/kernel/lz78"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the Lempel-Ziv test.
func (t LempelZiv) plain(next func() uint32) []float64 {
	total, reps := 0, max(t.Reps, 1)
	for range reps {
		phrases, open := map[string]bool{}, []byte{}
		for _, bit := range plainBits(next, t.Drop, t.Bits, 1<<t.LogLength) {
			if open = append(open, bit); !phrases[string(open)] {
				phrases[string(open)], open = true, open[:0]
			}
		}
		total += len(phrases)
		if len(open) > 0 && (phrases[string(open)+"\x00"] || phrases[string(open)+"\x01"]) {
			total++
		}
	}
	return []float64{lz78.Cumulants(t.LogLength).Times(reps).Z(float64(total))}
}

func TestLempelZivMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := LempelZiv{Reps: rapid.IntRange(0, 3).Draw(t, "reps"), LogLength: rapid.IntRange(8, 14).Draw(t, "logLength")}
		test.Drop, test.Bits = drawField(t)
		trial.Twin(t, test, test.plain)
	})
}

func TestLempelZivAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-20", 6, LempelZiv{LogLength: 20, Bits: 32})
	trial.Reference(t, "rabbit-25", 6, LempelZiv{LogLength: 25, Bits: 32})
}

// TestU01's table is a simulation of 1,000 strings, rounded. It checks our distribution at
// lengths too great to simulate here.
func TestLempelZivDistributionIsNearTestU01s(t *testing.T) {
	for logLength := lz78.MinLogLength; logLength <= lz78.MaxLogLength; logLength++ {
		dist, table := lz78.Cumulants(logLength), testU01Phrases[logLength]
		shift, spread := dist.Z(table.mean), dist.Z(dist.Mean+table.deviation)
		if !(shift > -0.15 && shift < 0.15 && spread > 0.9 && spread < 1.1) {
			t.Errorf("2^%d bits: %+v, and TestU01 has %+v", logLength, dist, table)
		}
	}
}

func TestLempelZivCatchesWeakLowBits(t *testing.T) {
	trial.Catches(t, LempelZiv{LogLength: 18, Drop: 24, Bits: 8}, trial.Open(t, "lcg:m=2^32,a=69069,c=1", generators.All, 1))
}

func TestLempelZivSurvives(t *testing.T) {
	trial.Survives(t, LempelZiv{LogLength: 8, Bits: 32})
	trial.Survives(t, LempelZiv{Reps: 2, LogLength: 20, Bits: 30})
}

func TestLempelZivRefuses(t *testing.T) {
	trial.Refuses(t, "LogLength", LempelZiv{LogLength: 7, Bits: 32})
	trial.Refuses(t, "LogLength", LempelZiv{LogLength: 29, Bits: 32})
	trial.Refuses(t, "Reps", LempelZiv{Reps: 1e5, LogLength: 10, Bits: 32})
}
