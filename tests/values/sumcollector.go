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

// SumCollector adds numbers until their sum passes a limit, and counts them
// (TestU01's svaria_SumCollector). A chi-square test compares the counts with
// their exact distribution. Replications are summed.
//
// A collection so long that a good source shows one with a chance below 1e-300
// ends the test. The statistic is then that length, with a bound on that chance.
type SumCollector struct {
	Reps int
	// Collections is how many sums a replication makes (n).
	Collections int64
	Drop        int
	// Limit is what a sum must pass (g), from 1 to 100.
	Limit float64
}

// About implements [tests.Test].
func (SumCollector) About() tests.About {
	return tests.About{Name: "SumCollector", Flaw: tests.UnevenValues, Detects: "stretches whose sum grows too fast, too slowly or too evenly"}
}

// Needs implements [tests.Test].
func (t SumCollector) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Collections", t.Collections, 1, kit.MaxCount),
		kit.Within("Limit", t.Limit, 1, 100),
	); err != nil {
		return tests.Needs{}, err
	}
	classes := t.classes()
	// The grain adds a step of the grid, as a share, to the mean length of about
	// 2g + 2. The variance of the length is about 2g/3.
	shift := math.Ldexp(2*t.Limit+2, t.Drop-32)
	bias := float64(t.Collections) * shift * shift / (2 * t.Limit / 3)
	if err := cmp.Or(classes.Enough("Collections"), checkGrain("Drop", 32-t.Drop, t.Reps, len(classes)-1, bias)); err != nil {
		return tests.Needs{}, err
	}
	length := 2*t.Limit + 2.0/3
	return kit.Cost{Words: float64(t.Collections) * length, Variable: true, Nanos: 0.25 + 8/length}.Times(t.Reps, "Collections")
}

// longest returns the length at which the test gives up, and the log of a bound on
// the chance of that: n numbers sum to at most g with a chance of at most g^n/n!.
func (t SumCollector) longest() (length int, logChance float64) {
	for logChance = logTrials(t.Reps, t.Collections); logChance > logHopeless; {
		length++
		logChance += math.Log(t.Limit / float64(length))
	}
	return length, logChance
}

func (t SumCollector) classes() kit.Classes {
	longest, _ := t.longest()
	dist := make([]float64, longest+1)
	// within[i] is the chance that n numbers sum to at most Limit - i. This
	// recurrence, unlike the closed form, has no terms that cancel.
	within := make([]float64, int(t.Limit)+2)
	for i := range len(within) - 1 {
		within[i] = 1
	}
	for n := 1; n <= longest; n++ {
		before := within[0]
		for i := range len(within) - 1 {
			if x := t.Limit - float64(i); x < float64(n) {
				within[i] = (float64(x*within[i]) + float64((float64(n)-x)*within[i+1])) / float64(n)
			}
		}
		dist[n] = before - within[0]
	}
	classes := kit.Merge(dist, t.Collections)
	if len(classes) > 0 {
		classes[0].First = int(t.Limit) + 1
	}
	return classes
}

// Run implements [tests.Test].
func (t SumCollector) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	classes := t.classes()
	longest, logChance := t.longest()
	sums := scan.NewSums(uint(t.Drop), uint64(t.Limit*(1<<32)), longest)
	fit, err := tally(t.Reps, classes, sums.Counts, func() error {
		for left := t.Collections; left > 0; {
			words, err := in.PeekShared(1)
			if err != nil {
				return err
			}
			used, finished := sums.Scan(words, int(min(left, scan.Block)))
			in.Discard(used)
			if sums.Stalled() {
				return errStalled
			}
			left -= int64(finished)
		}
		return nil
	})
	if errors.Is(err, errStalled) {
		return stalled("SumCollector", int64(longest), logChance, fmt.Sprintf("%d numbers in a row sum to no more than %g", longest, t.Limit)), nil
	} else if err != nil {
		return nil, err
	}
	things := classes.OpenEnded(fmt.Sprintf("sums that took %%s numbers to pass %g", t.Limit))
	return []tests.Statistic{fit.Statistic("SumCollector", things)}, nil
}
