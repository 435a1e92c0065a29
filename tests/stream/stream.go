// Package stream has the monitors of the stream battery, which suites.Stream makes
// ready to run. Use [Monitors] to put them in a battery beside monitors of your own.
package stream

import (
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor"
)

// Monitors returns the monitors of the stream battery, in the order of their numbers.
// They take values of 1 to 64 bits. The cheap ones see every byte. The costly ones see
// all of a short stream, and a share of a long one that is spread evenly over it.
// Their tallies are all [tests.Resumable].
//
// A later release may add monitors at the end, or retune them. They keep their
// numbers and names.
func Monitors() []tests.Monitor {
	// These look again at parts of the values.
	again := []tests.Monitor{
		monitor.Patterns{}, monitor.Gaps{}, monitor.Weights{Words: 1}, monitor.Weights{Words: 8}, monitor.Rank{}, monitor.Relations{},
	}
	return []tests.Monitor{
		monitor.BitFrequency{},
		monitor.BitPairs{},
		monitor.BitLags{},
		monitor.Patterns{},
		monitor.Gaps{},
		monitor.RepeatedValues{},
		monitor.RepeatedValues{Low: true},
		monitor.RepeatedBlocks{},
		monitor.Weights{Words: 1},
		monitor.Weights{Words: 2},
		monitor.Weights{Words: 4},
		monitor.Weights{Words: 16},
		monitor.Weights{Words: 128},
		monitor.Weights{Words: 1024},
		monitor.LinearComplexity{},
		monitor.LinearComplexity{Wide: true},
		monitor.Relations{},
		monitor.Rank{},
		monitor.Differences{},
		monitor.Differences{Low: true},
		monitor.LaggedSums{},
		monitor.Spacings{Dims: 1, Bits: 32},
		monitor.Spacings{Dims: 2, Bits: 32},
		monitor.Spacings{Dims: 3, Bits: 21},
		monitor.Spacings{Dims: 4, Bits: 16},
		monitor.Spacings{Dims: 8, Bits: 8},
		monitor.Spacings{Dims: 2, Bits: 32, Low: true},
		monitor.Spacings{Dims: 4, Bits: 16, Low: true},
		monitor.Spacings{Dims: 8, Bits: 8, Low: true},
		monitor.Spacings{Dims: 8, Bits: 4, Low: true},
		monitor.Collisions{Dims: 2, Bits: 11},
		monitor.Collisions{Dims: 3, Bits: 7},
		monitor.Collisions{Dims: 7, Bits: 3},
		monitor.Collisions{Dims: 2, Bits: 11, Low: true},
		monitor.Collisions{Dims: 3, Bits: 7, Low: true},
		monitor.Collisions{Dims: 7, Bits: 3, Low: true},
		monitor.Part{Bits: 1, Low: true, Monitors: again},
		monitor.Part{Bits: 4, Low: true, Monitors: again},
		monitor.Part{Bits: 8, Low: true, Monitors: again},
		monitor.Part{Bits: 4, Monitors: again},
		monitor.Part{Bits: 32, Low: true, Every: 64, Monitors: again},
	}
}
