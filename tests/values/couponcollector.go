package values

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/scan"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// CouponCollector draws integers until it has seen every value, and counts the
// draws (Knuth's coupon collector's test; TestU01's sknuth_CouponCollector). A
// collection is given up after 61 draws, and then counts as 62 or more. A
// chi-square test compares the counts with their exact distribution. Replications are summed.
type CouponCollector struct {
	Reps int
	// Collections is how many collections a replication makes (n).
	Collections int64
	Drop        int
	// Cells is the number of values (d), from 2 to 61. Beyond 30 or so, it takes a
	// vast sample for enough collections to finish.
	Cells int
}

// About implements [tests.Test].
func (CouponCollector) About() tests.About {
	return tests.About{Name: "CouponCollector", Flaw: tests.UnevenValues, Detects: "values that stay away too long, or all turn up too soon"}
}

// Needs implements [tests.Test].
func (t CouponCollector) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Collections", t.Collections, 1, kit.MaxCount),
		kit.Within("Cells", t.Cells, 2, scan.MaxDraws),
	); err != nil {
		return tests.Needs{}, err
	}
	dist, draws := t.distribution(), 0.0
	for length, p := range dist {
		draws += float64(p * float64(min(length, scan.MaxDraws)))
	}
	words := draws * float64(t.Collections)
	if err := cmp.Or(kit.Merge(dist, t.Collections).Enough("Collections"), checkCellGrain(t.Cells, t.Drop, t.Reps, words)); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: words, Variable: true, Nanos: 0.2 + 0.2*math.Ceil(float64(t.Cells)/8) + 2/draws}.Times(t.Reps, "Collections")
}

// distribution returns the chance of each length of a collection.
func (t CouponCollector) distribution() []float64 {
	dist := make([]float64, scan.MaxDraws+2)
	unfinished := make([]float64, t.Cells) // by the number of values seen
	unfinished[0] = 1
	for length := 1; length <= scan.MaxDraws; length++ {
		dist[length] = unfinished[t.Cells-1] / float64(t.Cells)
		drawCell(unfinished, t.Cells)
	}
	for _, p := range unfinished {
		dist[scan.MaxDraws+1] += p
	}
	return dist
}

// Run implements [tests.Test].
func (t CouponCollector) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	classes := kit.Merge(t.distribution(), t.Collections)
	classes[0].First = t.Cells
	coupons := scan.NewCoupons(uint(t.Drop), t.Cells)
	fit, err := tally(t.Reps, classes, coupons.Counts[:], func() error {
		for left := t.Collections; left > 0; {
			words, err := in.PeekShared(1)
			if err != nil {
				return err
			}
			used, finished := coupons.Scan(words, int(min(left, scan.Block)))
			in.Discard(used)
			left -= int64(finished)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	things := classes.OpenEnded(fmt.Sprintf("collections of all %d values that took %%s draws", t.Cells))
	return []tests.Statistic{fit.Statistic("CouponCollector", things)}, nil
}
