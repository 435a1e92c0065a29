package bitstring

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the test.
func (t LongestHeadRun) plain(next func() uint32) []float64 {
	length := int(t.Length) / t.Bits * t.Bits
	atMost := func(k int) float64 { return math.Exp(-float64(length) / math.Pow(2, float64(k+2))) }
	dist := make([]float64, 100)
	for k := range dist {
		dist[k] = atMost(k) - atMost(k-1)
	}
	var all []int
	sum := 0.0
	for range max(t.Reps, 1) {
		var longest []int
		for range t.Blocks {
			block := plainBits(next, t.Drop, t.Bits, length)
			all, longest = append(all, block...), append(longest, plainLongest(block))
		}
		sum += plainFit(dist, longest)
	}
	return []float64{sum, float64(plainLongest(all))}
}

func TestLongestHeadRunMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := LongestHeadRun{Blocks: rapid.Int64Range(30, 36).Draw(t, "blocks"), Length: rapid.Int64Range(1032, 1400).Draw(t, "length"), Overall: true}
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		twinOnRuns(t, test, test.plain)
	})
}

// This run is suspect by chance, so its tail is held to TestU01's by its ratio too.
func TestLongestHeadRunAgreesWithTestU01(t *testing.T) {
	test := LongestHeadRun{Blocks: 600, Bits: 32, Length: 1789569}
	trial.Reference(t, "rabbit-30", 9, test)
	if stats, _ := trial.Run(t, test, trial.Open(t, "splitmix64", generators.High, 1)); math.Abs(stats[0].Original.P/7.624447329379613e-06-1) > 1e-6 {
		t.Errorf("the original p is %g", stats[0].Original.P)
	}
}

func TestLongestHeadRunCatchesStickyBits(t *testing.T) {
	trial.Catches(t, LongestHeadRun{Blocks: 200, Bits: 32, Length: 1e4}, sticky(1, 0.56))
}

func TestLongestHeadRunSurvives(t *testing.T) {
	trial.Survives(t, LongestHeadRun{Blocks: 100, Bits: 3, Length: 1e4, Overall: true})
	trial.Refuses(t, "Blocks", LongestHeadRun{Blocks: 19, Bits: 32, Length: 1e4})
	trial.Refuses(t, "Length", LongestHeadRun{Blocks: 1e6, Bits: 32, Length: 1024})
}
