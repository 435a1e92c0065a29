package bitstring

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication.
func (t HammingCorr) plain(next func() uint32) []float64 {
	blocks := plainBlocks(next, t.Drop, t.Bits, t.Length, t.Blocks)
	sum, mean := 0.0, float64(t.Length)/2
	for i, block := range blocks[1:] {
		sum += (float64(ones(blocks[i])) - mean) * (float64(ones(block)) - mean)
	}
	return []float64{sum / (mean / 2) / math.Sqrt(float64(t.Blocks-1)) / scaled(t.Reps)}
}

func TestHammingCorrMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := HammingCorr{Blocks: rapid.Int64Range(3, 5000).Draw(t, "blocks"), Length: rapid.IntRange(1, 70).Draw(t, "length")}
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		trial.Twin(t, test, summed(test.Reps, test.plain))
	})
}

func TestHammingCorrAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-25", 14, HammingCorr{Blocks: 1 << 18, Bits: 32, Length: 128})
}

func TestHammingCorrCatchesASparseMultiplier(t *testing.T) {
	trial.Catches(t, HammingCorr{Blocks: 1e6, Bits: 30, Length: 30}, trial.Open(t, "lcg:m=2^31-1,a=31744,c=0", generators.All, 1))
}

func TestHammingCorrPassesAFewHeavyBlocks(t *testing.T) {
	// Three words of 23 ones or more come once in a million times.
	stats, _ := trial.Run(t, HammingCorr{Blocks: 3, Bits: 32, Length: 32}, trial.Cycle(1<<23-1))
	if s := stats[0]; s.P() < 1e-6 || s.Original.P > 1e-10 {
		t.Errorf("got %+v, originally %+v", s, s.Original)
	}
}

func TestHammingCorrSurvives(t *testing.T) {
	trial.Survives(t, HammingCorr{Blocks: 100, Bits: 10, Length: 30})
	trial.Refuses(t, "Blocks", HammingCorr{Blocks: 1 << 40, Bits: 32, Length: 1 << 15})
	trial.Refuses(t, "Length", HammingCorr{Blocks: 100, Bits: 8})
}
