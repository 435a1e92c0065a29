package bitstring

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication.
func (t HammingWeight2) plain(next func() uint32) []float64 {
	sum, length := 0.0, float64(t.Length)
	for _, block := range plainBlocks(next, t.Drop, t.Bits, t.Length, t.Blocks) {
		sum += math.Pow(float64(ones(block))-length/2, 2) / (length / 4)
	}
	return []float64{sum}
}

func TestHammingWeight2MatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := HammingWeight2{Blocks: rapid.Int64Range(1, 5).Draw(t, "blocks")}
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		test.Length = 32 + rapid.IntRange(0, 700).Draw(t, "length") + rapid.IntRange(0, 1).Draw(t, "long")*1024*test.Bits
		trial.Twin(t, test, summed(test.Reps, test.plain))
	})
}

func TestHammingWeight2AgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 3e8 words")
	}
	trial.Reference(t, "crush", 80, HammingWeight2{Reps: 100, Blocks: 100, Bits: 30, Length: 1e6})
}

func TestHammingWeight2CatchesStickyBits(t *testing.T) {
	trial.Catches(t, HammingWeight2{Blocks: 1000, Bits: 32, Length: 1000}, sticky(1, 0.6))
}

func TestHammingWeight2PassesOneBalancedBlock(t *testing.T) {
	stats, _ := trial.Run(t, HammingWeight2{Blocks: 1, Bits: 32, Length: 32}, trial.Cycle(0xffff))
	if got, want := math.Exp(stats[0].LogLeft), binomial(32)[16]; math.Abs(got-want) > 1e-9 {
		t.Errorf("the left tail is %g, want %g", got, want)
	}
}

func TestHammingWeight2Survives(t *testing.T) {
	trial.Survives(t, HammingWeight2{Blocks: 10, Bits: 3, Length: 1e4})
	trial.Refuses(t, "Blocks", HammingWeight2{Blocks: 1 << 48, Bits: 1, Length: 1 << 30})
	trial.Refuses(t, "Length", HammingWeight2{Blocks: 100, Bits: 8, Length: 8})
}
