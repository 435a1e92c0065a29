package values

import (
	"errors"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// tally sums the fits of the replications, each of which is a call of collect that
// fills counts. They all stay on this worker: they cost little more than their
// words, which a second worker would have to make again.
func tally(reps int, classes kit.Classes, counts []int64, collect func() error) (kit.Fit, error) {
	var total kit.Fit
	for rep := range kit.Reps(reps) {
		clear(counts)
		if err := collect(); err != nil {
			return total, err
		}
		if fit := classes.Fit(counts); rep == 0 {
			total = fit
		} else {
			total = kit.Total([]kit.Fit{total, fit})
		}
	}
	return total, nil
}

// logHopeless is the log of the chance at which a test stops waiting for an event.
const logHopeless = -300 * math.Ln10

// errStalled stops the replications when a wait passes its bound.
var errStalled = errors.New("stalled")

// stalled returns the result of a test that gave up after so long a wait.
// logChance bounds the chance that a good source shows one in the whole test.
func stalled(name string, wait int64, logChance float64, seen string) []tests.Statistic {
	return []tests.Statistic{kit.Continuous(name, float64(wait), prob.FromRight(logChance), seen)}
}

// logTrials returns the log of the number of trials in all replications.
func logTrials(reps int, each int64) float64 {
	return math.Log(float64(each) * float64(kit.Reps(reps)))
}

// inBatches is [kit.SharedRecords] with at most batch words, a multiple of the
// size, in a block.
func inBatches(in *tests.Input, count int64, size, batch int, f func(words []uint32)) error {
	return kit.SharedRecords(in, count, size, func(words []uint32) {
		for ; len(words) > batch; words = words[batch:] {
			f(words[:batch])
		}
		f(words)
	})
}
