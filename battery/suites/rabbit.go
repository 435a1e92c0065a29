package suites

import (
	"math"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/bitstring"
	"github.com/crush-rng/crush/tests/complexity"
	"github.com/crush-rng/crush/tests/points"
)

// Rabbit returns TestU01's battery for strings of bits: up to 26 tests, sized as
// TestU01 sizes them, from 500 bits up.
func Rabbit() *battery.Battery {
	return &battery.Battery{
		Name: "rabbit", Summary: "a broad test of a string of bits",
		Width: 8, DefaultBytes: defaultBitsSize, Sized: rabbitRows,
	}
}

func rabbitRows(bytes int64) []battery.Row {
	bytes = min(bytes, mostBitsSize)
	if 8*bytes < 500 {
		return nil
	}
	words := bytes / 4
	n := 32 * words // bits
	near, perWord := cut(words, 4e6).atMost(25), cut(words, 1e9)
	periods, autoCor, runs := cut(min(words, 4e9), 1e9), cut(n, 1e9).atMost(100), cut(n/5, 1e9).atMost(20)
	return table{
		1:  rabbitCollisions(n),
		2:  points.ClosePairsBitMatch{Reps: near.reps, Points: near.each / 2, Dims: 2},
		3:  points.ClosePairsBitMatch{Reps: near.reps, Points: near.each / 4, Dims: 4},
		4:  rabbitAppearances(words),
		5:  complexity.LinearComp{Length: int(min(1e4+int64(2*math.Sqrt(float64(n))), n, 3e5)), Bits: 32, SizesFirst: true},
		6:  complexity.LempelZiv{LogLength: min(log2(n), 28), Bits: 32},
		7:  complexity.Fourier1{LogLength: min(log2(n), 20), Bits: 32},
		8:  rabbitFourier(n),
		9:  rabbitLongestRun(n),
		10: bitstring.PeriodsInStrings{Reps: periods.reps, Strings: periods.each, Bits: 31},
		11: from(30, perWord.each, bitstring.HammingWeight{Reps: min(perWord.reps, 10), Blocks: perWord.each, Bits: 32, Length: 32}),
		12: bitstring.HammingCorr{Reps: min(perWord.reps, 10), Blocks: perWord.each, Bits: 32, Length: 32},
		13: bitstring.HammingCorr{Blocks: cut(words/2, 1e9).each, Bits: 32, Length: 64},
		14: bitstring.HammingCorr{Blocks: cut(words/4, 25e7).each, Bits: 32, Length: 128},
		15: from(30, words, bitstring.HammingIndep{Reps: min(perWord.reps, 5), Pairs: perWord.each, Bits: 32, Length: 16}),
		16: from(30, words/2, bitstring.HammingIndep{Pairs: cut(words/2, 5e8).each, Bits: 32, Length: 32}),
		17: from(30, words/4, bitstring.HammingIndep{Pairs: cut(words/4, 1e8).each, Bits: 32, Length: 64}),
		18: bitstring.AutoCor{Reps: autoCor.reps, Length: (autoCor.each - 1) &^ 31, Bits: 32, Lag: 1},
		19: bitstring.AutoCor{Reps: autoCor.reps, Length: (autoCor.each - 2) &^ 31, Bits: 32, Lag: 2},
		20: bitstring.BitRun{Reps: runs.reps, Runs: runs.each, Bits: 32},
		21: rabbitRank(n, 32, 5e7),
		22: rabbitRank(n, 320, 3e5),
		23: rabbitRank(n, 1024, 2e4),
		24: rabbitShortWalks(n),
		25: bitstring.RandomWalk1{Walks: min(cut(n/1024, 1e9).each, 5e7), Bits: 32, Steps: 1024},
		26: bitstring.RandomWalk1{Walks: min(cut(n/10016, 1e9).each, 5e6), Bits: 32, Steps: 10016},
	}.within(bytes)
}

// rabbitCollisions takes blocks so long that 100 to 200 collisions are expected.
func rabbitCollisions(n int64) tests.Test {
	parts := cut(n, 1e7).atMost(30)
	each := parts.each &^ 31
	return points.MultinomialBitsOver{
		Reps: parts.reps, Points: each, Bits: 32, Length: max(log2(each*each/200), 4), Measure: points.Collisions,
	}
}

// rabbitAppearances takes the longest blocks that divide 30 bits and that the
// first half of the string shows ten times each. Past 86 GB TestU01 goes on to 30
// bits, but that takes 4 GiB and leaves too short a warm-up.
func rabbitAppearances(words int64) tests.Test {
	half, length := 15*words, 2
	for _, l := range []int{3, 5, 6, 10, 15} {
		if 10*int64(l)<<l < half {
			length = l
		}
	}
	blocks := cut(half/int64(length), 2e9).each
	return bitstring.AppearanceSpacings{Warmup: blocks, Blocks: blocks, Bits: 30, Length: length}
}

// rabbitFourier takes strings of about √(n/2) bits, from 2^5 to 2^14.
func rabbitFourier(n int64) tests.Test {
	logLength := min(max(log2(int64(math.Sqrt(float64(n)/2)+0.5)), 5), 14)
	return complexity.Fourier3{Strings: min(n/(1<<logLength+32), 3e5), LogLength: logLength, Bits: 32}
}

// rabbitLongestRun takes 600 blocks, or fewer where they would be short.
func rabbitLongestRun(n int64) tests.Test {
	blocks, length := int64(600), min(n, 1e11)/600
	if length <= 1e5 {
		blocks, length = 60, 10*length
	}
	if length <= 1e4 {
		blocks, length = 30, 2*length
	}
	return from(1032, length, bitstring.LongestHeadRun{Blocks: blocks, Bits: 32, Length: length})
}

func rabbitRank(n int64, side int, most int64) tests.Test {
	matrices := min(n/int64(side*side), most)
	return from(50, matrices, complexity.MatrixRank{Matrices: matrices, Bits: 32, Rows: side, Columns: side})
}

// rabbitShortWalks halves the steps from 128 until there are about 100 walks.
func rabbitShortWalks(n int64) tests.Test {
	steps := 128
	for walks := n / 128; walks < 100; walks *= 2 {
		steps /= 2
	}
	return bitstring.RandomWalk1{Walks: min(n/int64(max(steps, 32)), 5e8), Bits: 32, Steps: steps}
}
