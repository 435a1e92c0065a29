package suites

import (
	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/tests/bitstring"
	"github.com/crush-rng/crush/tests/points"
)

// Alphabit returns TestU01's battery for hardware sources of bits: up to 9 tests
// of dependence between nearby bits.
func Alphabit() *battery.Battery {
	return &battery.Battery{
		Name: "alphabit", Summary: "bias and dependence between nearby bits, the usual flaws of hardware",
		Width: 8, DefaultBytes: defaultBitsSize, Sized: alphabitRows,
	}
}

const alphabitTests = 9

func alphabitRows(bytes int64) []battery.Row {
	words := min(bytes, mostBitsSize) / 4
	patterns, weights, short, long := cut(32*words, 1e9), cut(words, 1e9), cut(words/2, 1e9), cut(words/10, 1e9)
	if 32*words == 1e9 {
		patterns = parts{1, 1e9}
	}
	n := patterns.each &^ 31
	return table{
		1: points.MultinomialBitsOver{Reps: patterns.reps, Points: n, Bits: 32, Length: 2},
		2: points.MultinomialBitsOver{Reps: patterns.reps, Points: n, Bits: 32, Length: 4},
		3: from(251, n, points.MultinomialBitsOver{Reps: patterns.reps, Points: n, Bits: 32, Length: 8}),
		4: from(65001, n, points.MultinomialBitsOver{Reps: patterns.reps, Points: n, Bits: 32, Length: 16}),
		5: bitstring.HammingIndep{Reps: weights.reps, Pairs: weights.each, Bits: 32, Length: 16},
		6: bitstring.HammingIndep{Reps: weights.reps, Pairs: weights.each / 2, Bits: 32, Length: 32},
		7: bitstring.HammingCorr{Reps: weights.reps, Blocks: weights.each &^ 1, Bits: 32, Length: 32},
		8: bitstring.RandomWalk1{Reps: short.reps, Walks: short.each, Bits: 32, Steps: 64},
		9: bitstring.RandomWalk1{Reps: long.reps, Walks: long.each, Bits: 32, Steps: 320},
	}.within(bytes)
}

// BlockAlphabit returns Alphabit six times over, on the bits regrouped in fields
// of 1, 2, 4, 8, 16 and 32, so that it sees dependence between the same bits of
// successive words. Its tests are numbered 1 to 9, 10 to 18, and so on.
func BlockAlphabit() *battery.Battery {
	return &battery.Battery{
		Name: "blockalphabit", Summary: "alphabit on the same bits of successive words",
		Width: 8, DefaultBytes: defaultBitsSize, Sized: blockAlphabitRows,
	}
}

func blockAlphabitRows(bytes int64) []battery.Row {
	var rows []battery.Row
	for round, field := range []int{1, 2, 4, 8, 16, 32} {
		squareBytes := int64(4 * 32 / field)
		for _, row := range alphabitRows(bytes - bytes%squareBytes) {
			rows = append(rows, battery.Row{Number: round*alphabitTests + row.Number, Test: regrouped{row.Test, field}})
		}
	}
	return rows
}
