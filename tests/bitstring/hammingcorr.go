package bitstring

import (
	"cmp"
	"context"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/hamming"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// HammingCorr measures the correlation between the numbers of ones in successive
// blocks (TestU01's sstring_HammingCorr). Scaled, it is nearly standard normal.
// Replications are summed, and scaled again.
//
// Products have longer tails than the normal distribution, which TestU01 uses at any size.
// With fewer than 2000 blocks in all, the tails are those of a sum of products of
// normal weights, and TestU01's p-value is kept as the original.
type HammingCorr struct {
	Reps int
	// Blocks is how many blocks a replication takes (n), at least 3.
	Blocks     int64
	Drop, Bits int
	// Length is the bits in a block (L), at most 65535.
	Length int
}

// fewBlocks is the size below which the normal distribution makes a tail of 1e-10 too
// small by half or more.
const fewBlocks = 2000

// About implements [tests.Test].
func (HammingCorr) About() tests.About {
	return tests.About{Name: "HammingCorr", Flaw: tests.DependentBits, Detects: "correlation between the numbers of ones in successive blocks"}
}

func (t HammingCorr) cut() cut { return cut{kit.Field{Drop: t.Drop, Bits: t.Bits}, t.Length} }

// Needs implements [tests.Test].
func (t HammingCorr) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.CommonBits(t.Reps, t.Drop, t.Bits), kit.Within("Length", t.Length, 1, hamming.MaxWeight)); err != nil {
		return tests.Needs{}, err
	}
	most := min(kit.MaxCount, math.MaxInt64/(int64(t.Length)*int64(t.Length)))
	if err := kit.Within("Blocks", t.Blocks, 3, most); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: t.cut().words(t.Blocks), Nanos: t.cut().nanos(0.3)}.Times(t.Reps, "Blocks")
}

// Run implements [tests.Test].
func (t HammingCorr) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	values, err := kit.Replicate(ctx, in, t.Reps, int64(t.cut().words(t.Blocks)), func(context.Context) kit.Replication[float64] {
		w := newWeigher()
		return func(in *tests.Input) (float64, error) {
			var sum, before int64
			excess := func(ones uint16) int64 { return 2*int64(ones) - int64(t.Length) }
			err := w.read(in, t.cut(), t.Blocks, func(weights []uint16) {
				sum += before*excess(weights[0]) + hamming.Neighbours(weights, t.Length)
				before = excess(weights[len(weights)-1])
			})
			return float64(sum) / (float64(t.Length) * math.Sqrt(float64(t.Blocks-1))), err
		}
	})
	if err != nil {
		return nil, err
	}
	normal := kit.Normal("HammingCorr", normalSum(values), "the correlation between the numbers of ones in successive blocks")
	s := normal
	if float64(t.Blocks)*float64(len(values)) < fewBlocks {
		tails := prob.NeighbourProducts(normal.Value, int(t.Blocks), len(values))
		s = kit.Corrected(kit.Continuous(normal.Name, normal.Value, tails, normal.Seen), normal)
	}
	s.FirstLevel = kit.FirstLevel(ctx, values, kit.Score)
	return []tests.Statistic{kit.Approximate(s, t.inexact())}, nil
}

// inexact bounds the error of the tails. The sum of the products moves in steps of at
// most 4. Its excess kurtosis is up to 18 over their number, and neither the normal
// distribution nor the saddle point follows the peak that this gives it.
func (t HammingCorr) inexact() float64 {
	products := float64(t.Blocks-1) * float64(kit.Reps(t.Reps))
	return kit.StepError(4/(float64(t.Length)*math.Sqrt(products))) + kit.KurtosisError(18/products)
}
