package values

import (
	"io"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plainTally is the chi-square statistic of n outcomes a replication, summed. An
// outcome beyond the distribution counts as its last.
func plainTally(reps int, n int64, dist []float64, outcome func() int) []float64 {
	sum := 0.0
	for range max(reps, 1) {
		counts := make([]int64, len(dist))
		for range n {
			counts[min(outcome(), len(dist)-1)]++
		}
		sum += kit.Merge(dist, n).Fit(counts).Value
	}
	return []float64{sum}
}

// weakLowBits returns a generator whose low k bits have period 2^k.
func weakLowBits(t *testing.T) io.Reader {
	return trial.Open(t, "lcg:m=2^32,a=69069,c=1", generators.All, 1)
}

// benchmarkWords reports a test's CPU time a word on each path, source included.
func benchmarkWords(b *testing.B, name string, test tests.Test) {
	cputest.Each(b, func(path string) {
		b.Run(name+"/"+path, func(b *testing.B) {
			start, words := cputime.Used(), int64(0)
			for b.Loop() {
				_, used := trial.Run(b, test, trial.Good(b, 1))
				words += used
			}
			b.ReportMetric(float64(cputime.Used()-start)/float64(words), "cpu-ns/word")
		})
	})
}

// fibonacci returns a generator in which each word is the sum of the two before.
func fibonacci() io.Reader {
	a, b := uint32(0x243f6a88), uint32(0x85a308d3)
	return trial.Func(func() uint32 {
		a, b = b, a+b
		return b
	})
}
