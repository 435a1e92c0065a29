package bitstring

import (
	"cmp"
	"context"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/hamming"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// HammingWeight counts the ones in each block of bits (TestU01's
// sstring_HammingWeight). The weights are binomial, and a chi-square test compares
// their counts. Replications are summed.
type HammingWeight struct {
	Reps int
	// Blocks is how many blocks a replication takes (n).
	Blocks     int64
	Drop, Bits int
	// Length is the bits in a block (L), from 2 to 65535.
	Length int
}

// About implements [tests.Test].
func (HammingWeight) About() tests.About {
	return tests.About{Name: "HammingWeight", Flaw: tests.DependentBits, Detects: "blocks whose numbers of ones are not binomial"}
}

// cut returns the cut of words that give at most n blocks each. Unlike the other
// tests of weights, this one takes short blocks from the start of a field.
func (t HammingWeight) cut(n int) cut {
	c := cut{kit.Field{Drop: t.Drop, Bits: t.Bits}, t.Length}
	c.Bits = min(c.Bits, min(n, c.perWord())*t.Length)
	return c
}

// Needs implements [tests.Test].
func (t HammingWeight) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("Blocks", t.Blocks, 1, kit.MaxCount),
		kit.Within("Length", t.Length, 2, hamming.MaxWeight),
	); err != nil {
		return tests.Needs{}, err
	}
	if err := kit.Merge(weightDist(t.Length), t.Blocks).Enough("Blocks"); err != nil {
		return tests.Needs{}, err
	}
	c := t.cut(t.Bits)
	return kit.Cost{Words: c.words(t.Blocks), Memory: 16*int64(t.Length) + kit.FitBytes(t.Reps, 1), Nanos: c.nanos(0.5)}.Times(t.Reps, "Blocks")
}

// Run implements [tests.Test].
func (t HammingWeight) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	classes := kit.Merge(weightDist(t.Length), t.Blocks)
	c := t.cut(t.Bits)
	inLastWord := t.Blocks % int64(c.perWord())
	fits, err := kit.Replicate(ctx, in, t.Reps, int64(c.words(t.Blocks)), func(context.Context) kit.Replication[kit.Fit] {
		w, counts := newWeigher(), make([]int64, t.Length+1)
		return func(in *tests.Input) (kit.Fit, error) {
			clear(counts)
			err := w.count(in, c, t.Blocks-inLastWord, counts)
			if err == nil && inLastWord > 0 {
				err = w.count(in, t.cut(int(inLastWord)), inLastWord, counts)
			}
			return classes.Fit(counts), err
		}
	})
	if err != nil {
		return nil, err
	}
	return []tests.Statistic{kit.Total(fits).Statistic("HammingWeight", kit.Span("blocks of %s ones"))}, nil
}
