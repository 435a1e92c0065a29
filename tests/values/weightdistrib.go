package values

import (
	"cmp"
	"context"
	"fmt"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/scan"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// WeightDistrib counts how many numbers of a group fall in an interval (Matsumoto
// and Kurita's weight distribution test; TestU01's svaria_WeightDistrib). That
// weight is binomial, and a chi-square test compares the counts of the weights.
// Replications are summed.
type WeightDistrib struct {
	Reps int
	// Groups is how many groups a replication draws (n).
	Groups int64
	Drop   int
	// Size is the numbers in a group (k), at most 2^16.
	Size int
	// Low and High bound the interval [Low, High) (α and β).
	Low, High float64
}

// About implements [tests.Test].
func (WeightDistrib) About() tests.About {
	return tests.About{Name: "WeightDistrib", Flaw: tests.UnevenValues, Detects: "stretches that visit an interval too often or too seldom"}
}

// Needs implements [tests.Test].
func (t WeightDistrib) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Groups", t.Groups, 1, kit.MaxCount),
		kit.Within("Size", t.Size, 1, 1<<16),
		checkInterval(t.Low, t.High, t.Drop),
	); err != nil {
		return tests.Needs{}, err
	}
	if err := t.classes().Enough("Groups"); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{
		Words: float64(t.Groups) * float64(t.Size), Memory: 48 * int64(t.Size), Nanos: 0.2 + 2/float64(t.Size),
	}.Times(t.Reps, "Groups")
}

func (t WeightDistrib) classes() kit.Classes {
	return kit.Merge(prob.BinomialDist(t.Size, t.High-t.Low), t.Groups)
}

// Run implements [tests.Test].
func (t WeightDistrib) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	target, size := newInterval(t.Low, t.High, t.Drop), uint(t.Size)
	batch := max(1, scan.Block/t.Size) * t.Size
	marks, counts := make([]uint64, batch/64+1), make([]int64, t.Size+1)
	fit, err := tally(t.Reps, t.classes(), counts, func() error {
		return inBatches(in, t.Groups, t.Size, batch, func(words []uint32) {
			inside := target.mark(marks, words)
			for from := uint(0); from < uint(len(words)); from += size {
				counts[scan.Count(inside, from, from+size)]++
			}
		})
	})
	if err != nil {
		return nil, err
	}
	things := kit.Span(fmt.Sprintf("groups of %d with %%s in [%g, %g)", t.Size, t.Low, t.High))
	return []tests.Statistic{fit.Statistic("WeightDistrib", things)}, nil
}
