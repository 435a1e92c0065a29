package trial

import (
	"testing"

	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/tests"
)

// Time benchmarks a test on a good generator, and reports its CPU time.
func Time(b *testing.B, test tests.Test) {
	b.Helper()
	start := cputime.Used()
	for b.Loop() {
		Run(b, test, Good(b, 1))
	}
	b.ReportMetric((cputime.Used()-start).Seconds()/float64(b.N), "cpu-s/op")
}
