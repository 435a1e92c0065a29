package bitstring

import (
	"fmt"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// BenchmarkTests runs small versions of the rows of Crush and BigCrush. The time for
// each word includes the source's.
func BenchmarkTests(b *testing.B) {
	for i, test := range []tests.Test{
		AppearanceSpacings{Warmup: 1e6, Blocks: 5e7, Bits: 30, Length: 15},
		AppearanceSpacings{Warmup: 1e6, Blocks: 3e7, Bits: 3, Length: 15},
		AutoCor{Length: 6e8, Bits: 3, Lag: 1},
		BitRun{Runs: 1e8, Bits: 3},
		BitRun{Runs: 2e8, Bits: 30},
		HammingCorr{Blocks: 5e7, Drop: 10, Bits: 10, Length: 30},
		HammingIndep{Pairs: 5e7, Bits: 30, Length: 30},
		HammingIndep{Pairs: 1e7, Bits: 3, Length: 30},
		HammingIndep{Pairs: 5e5, Bits: 5, Length: 1200},
		HammingWeight{Blocks: 1e8, Bits: 32, Length: 32},
		HammingWeight2{Blocks: 1000, Bits: 3, Length: 1e6},
		LongestHeadRun{Blocks: 60, Bits: 3, Length: 1e7},
		PeriodsInStrings{Strings: 1e8, Bits: 10},
		PeriodsInStrings{Strings: 5e7, Bits: 30},
		RandomWalk1{Walks: 5e6, Bits: 5, Steps: 50},
		RandomWalk1{Walks: 1e5, Bits: 15, Steps: 1e4},
	} {
		b.Run(fmt.Sprintf("%d-%s", i, test.About().Name), func(b *testing.B) {
			start, words := cputime.Used(), int64(0)
			for b.Loop() {
				_, used := trial.Run(b, test, trial.Good(b, 1))
				words += used
			}
			b.ReportMetric(float64(cputime.Used()-start)/float64(words), "cpu-ns/word")
		})
	}
}
