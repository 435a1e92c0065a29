package diehard

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// NestedWeights counts the ones in blocks of 2, 4, 8 and so on words, all cut from
// the same words (Bauer's test; dab_monobit2). For each size, a chi-square test
// compares the counts with the binomial distribution. Words that do not fill a block are left
// out at that size.
type NestedWeights struct {
	// Words is how many words are read. It is even, and fills 2,000 of the longest blocks.
	Words int64
	// Sizes is the number of sizes, from 1 to 12. The longest block has 2^Sizes words.
	Sizes int
}

// About implements [tests.Test].
func (NestedWeights) About() tests.About {
	return tests.About{Name: "NestedWeights", Flaw: tests.DependentBits, Detects: "blocks of any size whose numbers of ones vary too much or too little"}
}

// Needs implements [tests.Test].
func (t NestedWeights) Needs() (tests.Needs, error) {
	if err := kit.Within("Sizes", t.Sizes, 1, 12); err != nil {
		return tests.Needs{}, err
	}
	if err := cmp.Or(kit.Within("Words", t.Words, 4*wellFilled<<t.Sizes, kit.MaxCount), multiple("Words", t.Words, 2)); err != nil {
		return tests.Needs{}, err
	}
	// The counts and the distributions each take 512 bytes for a word of the longest block, and
	// the classes are made from a copy of a distribution.
	return kit.Cost{Words: float64(t.Words), Memory: 2048 << t.Sizes, Nanos: 1.5}.Times(1, "Words")
}

// Run implements [tests.Test].
func (t NestedWeights) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	counts := make([][]int64, t.Sizes)
	for size := range counts {
		counts[size] = mem.Make[int64](ctx, 64<<size+1)
	}
	longest := int64(1) << t.Sizes
	for left := t.Words; left > 0; left -= longest {
		weights, err := in.Take(int(min(left, longest)))
		if err != nil {
			return nil, err
		}
		for i, w := range weights {
			weights[i] = uint32(bits.OnesCount32(w))
		}
		for _, own := range counts {
			blocks := len(weights) / 2
			for i := range blocks {
				weights[i] = weights[2*i] + weights[2*i+1]
				own[weights[i]]++
			}
			weights = weights[:blocks]
		}
	}
	stats := make([]tests.Statistic, t.Sizes)
	for size, own := range counts {
		name, things := fmt.Sprintf("NestedWeights %d words", 2<<size), fmt.Sprintf("blocks of %d words with %%s ones", 2<<size)
		stats[size] = fit(name, prob.BinomialDist(len(own)-1, 0.5), own, things)
	}
	return stats, nil
}
