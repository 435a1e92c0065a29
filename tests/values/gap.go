package values

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/scan"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Gap counts the numbers that pass between visits to an interval (Knuth's gap
// test; TestU01's sknuth_Gap). The lengths are geometric, and a chi-square test
// compares their counts, with all long gaps in one class. Replications are summed.
//
// A gap so long that a good source shows one with a chance below 1e-300 ends the
// test. The statistic is then that length, with that chance.
type Gap struct {
	Reps int
	// Gaps is how many gaps a replication collects (n).
	Gaps int64
	Drop int
	// Low and High bound the interval [Low, High) (α and β).
	Low, High float64
}

// About implements [tests.Test].
func (Gap) About() tests.About {
	return tests.About{Name: "Gap", Flaw: tests.UnevenValues, Detects: "visits to an interval that cluster or come too regularly"}
}

// Needs implements [tests.Test].
func (t Gap) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Gaps", t.Gaps, 1, kit.MaxCount),
		checkInterval(t.Low, t.High, t.Drop),
	); err != nil {
		return tests.Needs{}, err
	}
	if long := t.longGap(); long < 1 {
		return tests.Needs{}, kit.Classes{}.Enough("Gaps")
	} else if long > 1<<24 {
		return tests.Needs{}, kit.Refuse("High", "is too close to Low: the gaps would fall in more than 2^24 classes")
	}
	return kit.Cost{
		Words: float64(t.Gaps) / (t.High - t.Low), Variable: true, Memory: 48 * int64(t.longGap()), Nanos: 0.2 + 0.6*(t.High-t.Low),
	}.Times(t.Reps, "Gaps")
}

// longGap returns the length from which gaps share the last class: the greatest
// at which every class still expects enough.
func (t Gap) longGap() int {
	p, n := t.High-t.Low, float64(t.Gaps)
	miss := math.Log1p(-p)
	return int(min(math.Log(kit.MinExpected/n)/miss, 1+math.Log(kit.MinExpected/(n*p))/miss))
}

// Run implements [tests.Test].
func (t Gap) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	p := t.High - t.Low
	miss := math.Log1p(-p)
	dist := make([]float64, t.longGap()+1)
	for length := range dist {
		dist[length] = p * math.Exp(float64(length)*miss)
	}
	dist[len(dist)-1] /= p
	classes := kit.Each(dist, t.Gaps)

	logGaps := logTrials(t.Reps, t.Gaps)
	bound := int64(math.Ceil((logHopeless - logGaps) / miss))
	counts := make([]int64, len(dist))
	fit, err := tally(t.Reps, classes, counts, func() error { return t.collect(in, counts, bound) })
	if errors.Is(err, errStalled) {
		seen := fmt.Sprintf("%d numbers in a row miss [%g, %g), which one in %s should hit", bound, t.Low, t.High, kit.Round(1/p))
		return stalled("Gap", bound, logGaps+float64(float64(bound)*miss), seen), nil
	} else if err != nil {
		return nil, err
	}
	return []tests.Statistic{fit.Statistic("Gap", classes.OpenEnded("gaps of length %s"))}, nil
}

// collect counts the gaps of one replication by length.
func (t Gap) collect(in *tests.Input, counts []int64, bound int64) error {
	target := newInterval(t.Low, t.High, t.Drop)
	var marks [scan.Block / 64]uint64
	var places [scan.Block + scan.Slack]uint16
	// start is where the open gap began, counted from the start of the block.
	for left, start := t.Gaps, int64(0); ; {
		words, err := in.PeekShared(1)
		if err != nil {
			return err
		}
		words = words[:min(len(words), scan.Block)]
		visits := scan.Positions(places[:], target.mark(marks[:], words))
		visits = visits[:min(int64(len(visits)), left)]
		left -= int64(len(visits))
		var whole bool
		switch start, whole = countGaps(counts, visits, start, bound); {
		case whole && left == 0:
			in.Discard(int(start))
			return nil
		case start+bound <= int64(len(words)):
			in.Discard(int(start + bound))
			return errStalled
		}
		in.Discard(len(words))
		start -= int64(len(words))
	}
}

// countGaps counts the gap before each visit, and returns where the next starts.
// It stops short at a gap that reaches the bound.
func countGaps(counts []int64, visits []uint16, start, bound int64) (next int64, whole bool) {
	for _, visit := range visits {
		switch length := int64(visit) - start; {
		case uint64(length) < uint64(len(counts)):
			counts[length]++
		case length < bound:
			counts[len(counts)-1]++
		default:
			return start, false
		}
		start = int64(visit) + 1
	}
	return start, true
}
