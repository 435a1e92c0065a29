package diehard

import (
	"context"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// BitPatterns lays the bits in a circle, and counts the patterns of 1 to 16 bits at
// every position (Good's serial test, in NIST's form; sts_serial). Let ψ²(m) be the
// chi-square of the patterns of m bits. The 30 statistics are the number of ones,
// which is binomial, and then for each m the first difference of ψ² and, from 3 on,
// the second. These are chi-square with 2^(m-1) and 2^(m-2) degrees of freedom.
type BitPatterns struct {
	// Words is how many words make the circle, from 100,000 to 2^34.
	Words int64
}

const patternBits = 16

// About implements [tests.Test].
func (BitPatterns) About() tests.About {
	return tests.About{Name: "BitPatterns", Flaw: tests.DependentBits, Detects: "patterns of up to 16 bits that are too common or too rare"}
}

// Needs implements [tests.Test].
func (t BitPatterns) Needs() (tests.Needs, error) {
	if err := kit.Within("Words", t.Words, 1e5, 1<<34); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.Words), Memory: 8 << patternBits, Nanos: 25}.Times(1, "Words")
}

// Run implements [tests.Test].
func (t BitPatterns) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	counts := mem.Make[int64](ctx, 1<<patternBits)
	if err := t.count(in, (*[1 << patternBits]int64)(counts)); err != nil {
		return nil, err
	}
	length := 32 * t.Words
	var stats []tests.Statistic
	for m := patternBits; m > 1; m-- {
		// Both differences are sums of squares, which spares them any cancellation.
		half := len(counts) / 2
		var first, second float64
		for i := 0; i < half; i += 2 {
			afterZero, afterOne := float64(counts[i]-counts[i+1]), float64(counts[half+i]-counts[half+i+1])
			first += float64(afterZero*afterZero) + float64(afterOne*afterOne)
			second += float64((afterZero - afterOne) * (afterZero - afterOne))
		}
		difference := func(suffix string, squares, df float64) tests.Statistic {
			name, things := fmt.Sprintf("BitPatterns %d bits%s", m, suffix), fmt.Sprintf("the patterns of %d bits", m)
			return chiSquare(name, squares*df/float64(length), df, 16*df/float64(length), things)
		}
		if m > 2 {
			stats = append(stats, difference(", second difference", second, float64(half/2)))
		}
		stats = append(stats, difference("", first, float64(half)))
		addCounts(counts[:half], counts[half:])
		counts = counts[:half]
	}
	ones := counts[1]
	stats = append(stats, kit.Discrete("BitPatterns 1 bit", float64(ones), prob.Binomial(ones, length, 0.5), kit.Counted(ones, float64(length)/2, "ones")))
	slices.Reverse(stats)
	return stats, nil
}

// count counts the longest patterns.
func (t BitPatterns) count(in *tests.Input, counts *[1 << patternBits]int64) error {
	first, err := in.Take(1)
	if err != nil {
		return err
	}
	head, window := first[0], uint64(first[0])
	add := func(words []uint32) {
		for _, w := range words {
			window = window<<32 | uint64(w)
			for rest, i := window, 0; i < 32; rest, i = rest>>4, i+4 {
				counts[uint16(rest)]++
				counts[uint16(rest>>1)]++
				counts[uint16(rest>>2)]++
				counts[uint16(rest>>3)]++
			}
		}
	}
	if err := in.Records(t.Words-1, 1, add); err != nil {
		return err
	}
	add([]uint32{head})
	return nil
}
