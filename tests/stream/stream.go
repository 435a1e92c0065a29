// Package stream has the monitors of the stream battery, which suites.Stream makes
// ready to run. Use [Monitors] to put them in a battery beside monitors of your own.
package stream

import (
	"math"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor"
	"github.com/crush-rng/crush/tests/internal/monitor/relation"
)

// Monitors returns the monitors of the stream battery, in the order of their numbers.
// They take values of 1 to 64 bits. The cheap ones see every byte. The costly ones see
// all of a short stream, and a share of a long one that is spread evenly over it.
// Their tallies are all [tests.Resumable].
//
// A later release may add monitors at the end, or retune them. They keep their
// numbers and names.
func Monitors() []tests.Monitor {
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
		relation.LinearComplexity{},
		relation.LinearComplexity{Wide: true},
		relation.Relations{},
		relation.Rank{},
		relation.Differences{},
		relation.Differences{Low: true},
		relation.LaggedSums{},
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
		monitor.Part{Bits: 1, Low: true, Monitors: again()},
		monitor.Part{Bits: 4, Low: true, Monitors: again()},
		monitor.Part{Bits: 8, Low: true, Monitors: again()},
		monitor.Part{Bits: 4, Monitors: again()},
		monitor.Part{Bits: 32, Low: true, Every: 64, Monitors: again()},
		monitor.Stretches{},
		monitor.Patterns{First: 512 << 20},
		monitor.Floats{},
		monitor.LowCycle{},
		relation.Planes{},
		relation.Planes{Blocks: true},
		monitor.Carries{},
		relation.Triples{},
		relation.SparseXors{Terms: 3},
		relation.SparseXors{Terms: 4},
		monitor.Residues{Modulus: 3, Window: 9},
		monitor.Residues{Modulus: 5, Window: 6},
		monitor.Residues{Modulus: 17, Window: 3},
		monitor.Residues{Modulus: 3, Window: 8, Lag: 1 << 14},
		monitor.WeightSigns{Bits: 8},
		monitor.WeightSigns{Bits: 32},
		monitor.WeightSigns{Bits: 64},
		monitor.Weights{Words: 2, Xor: true},
		monitor.Weights{Words: 16, Xor: true},
		monitor.LongLags{Values: 1 << 12},
		monitor.LongLags{Values: 1 << 20},
		monitor.Successors{Mask: 0x00ff00ff, Words: 1, Phase: true},
		monitor.Successors{Mask: 0xff00ff00, Words: 1, Phase: true},
		monitor.Part{Bits: 1, Low: true, Width: 8, Monitors: []tests.Monitor{monitor.Patterns{}, monitor.Gaps{}}},
		monitor.Part{Bits: 32, Low: true, Reversed: true, Monitors: []tests.Monitor{
			relation.Planes{}, relation.LaggedSums{}, relation.Differences{},
		}},
	}
}

// Thorough returns [Monitors], followed by monitors that are too slow for an everyday run.
//
// Memory is the bytes that they may use together. It sizes only the last monitor, which keeps
// 64-bit values in what the others leave: the more it keeps, the sooner it finds that values
// never repeat. It keeps 2^22 at least, so a small limit is exceeded. Each monitor's Memory
// method gives what it takes.
func Thorough(memory int64) []tests.Monitor {
	list := append(Monitors(),
		monitor.Patterns{First: 64 << 30},
		monitor.Gaps{Dense: true},
		monitor.WeightSigns{Bits: 16, Dense: true},
		monitor.WeightSigns{Bits: 32, Dense: true},
		monitor.WeightSigns{Bits: 64, Dense: true},
		monitor.Floats{Low: true},
		monitor.Residues{Modulus: 17, Window: 4},
		monitor.Successors{Mask: 0x00ff00ff, Words: 1, Phase: true, Dense: true},
		monitor.Successors{Mask: 0xff00ff00, Words: 1, Phase: true, Dense: true},
		monitor.Successors{Mask: 0xffffffff, Words: 1, Phase: true, Dense: true},
		monitor.Successors{Mask: 0xffffffff, Words: 1, Dense: true},
		monitor.Successors{Mask: 0x00ff00ff, Words: 2, Dense: true},
		monitor.Successors{Mask: 0xff00ff00, Words: 2, Dense: true},
		monitor.Successors{Mask: 0x0f0f0f0f, Words: 2, Dense: true},
		monitor.Spacings{Dims: 2, Bits: 32, Dense: true},
		monitor.Spacings{Dims: 4, Bits: 16, Dense: true},
		monitor.Spacings{Dims: 16, Bits: 4},
		monitor.Spacings{Dims: 16, Bits: 4, Low: true},
		monitor.Part{Bits: 4, Low: true, Every: 4096, Monitors: []tests.Monitor{monitor.Spacings{Dims: 8, Bits: 4}}},
		monitor.Part{Bits: 2, Low: true, Monitors: again()},
		monitor.Part{Bits: 16, Low: true, Monitors: again()},
		monitor.Part{Bits: 4, Low: true, Width: 16, Monitors: again()},
		monitor.Part{Bits: 4, Low: true, Width: 64, Monitors: again()},
	)
	for _, m := range list {
		memory -= m.Memory(math.MaxInt64)
	}
	repeats := monitor.WideRepeats{Keys: 1 << 36}
	for repeats.Keys > 1<<22 && repeats.Memory(math.MaxInt64) > memory {
		repeats.Keys /= 2
	}
	return append(list, repeats)
}

// again returns the monitors that look again at parts of the values.
func again() []tests.Monitor {
	return []tests.Monitor{
		monitor.Patterns{}, monitor.Gaps{}, monitor.Weights{Words: 1}, monitor.Weights{Words: 8}, relation.Rank{}, relation.Relations{},
	}
}
