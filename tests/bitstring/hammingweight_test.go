package bitstring

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication.
func (t HammingWeight) plain(next func() uint32) []float64 {
	var weights []int
	for int64(len(weights)) < t.Blocks {
		for s := plainBits(next, t.Drop, t.Bits, max(t.Length, t.Bits)); len(s) >= t.Length; s = s[t.Length:] {
			weights = append(weights, ones(s[:t.Length]))
		}
	}
	return []float64{plainFit(binomial(t.Length), weights[:t.Blocks])}
}

func TestHammingWeightMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := HammingWeight{Blocks: rapid.Int64Range(50, 3000).Draw(t, "blocks"), Length: rapid.IntRange(2, 70).Draw(t, "length")}
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		trial.Twin(t, test, summed(test.Reps, test.plain))
	})
}

func TestHammingWeightAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-25", 11, HammingWeight{Blocks: 1 << 20, Bits: 32, Length: 32})
}

func TestHammingWeightCatchesStickyBits(t *testing.T) {
	trial.Catches(t, HammingWeight{Blocks: 1e4, Bits: 32, Length: 32}, sticky(1, 0.55))
}

func TestHammingWeightSurvives(t *testing.T) {
	trial.Survives(t, HammingWeight{Blocks: 1001, Bits: 32, Length: 10})
	trial.Refuses(t, "Blocks", HammingWeight{Blocks: 19, Bits: 8, Length: 8})
	trial.Refuses(t, "Length", HammingWeight{Blocks: 100, Bits: 8, Length: 1})
}
