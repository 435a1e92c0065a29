package bitstring

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/border"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// PeriodsInStrings takes the Bits bits of each word as a string, and finds its
// periods: the shifts at which it matches itself (Guibas and Odlyzko's
// correlation; TestU01's sstring_PeriodsInStrings). A chi-square test compares how
// often each set of periods comes with the number of strings that have it.
// Replications are summed.
type PeriodsInStrings struct {
	Reps int
	// Strings is how many strings a replication takes (n), at least 30.
	Strings int64
	// Bits is at least 2.
	Drop, Bits int
}

// About implements [tests.Test].
func (PeriodsInStrings) About() tests.About {
	return tests.About{Name: "PeriodsInStrings", Flaw: tests.DependentBits, Detects: "words whose first and last bits match too often or too seldom"}
}

// Needs implements [tests.Test].
func (t PeriodsInStrings) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Bits", t.Bits, 2, 32-t.Drop),
		kit.Within("Strings", t.Strings, 3*kit.MinExpected, kit.MaxCount),
	); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.Strings), Memory: kit.FitBytes(t.Reps, 1), Nanos: 0.3 + 0.04*float64(t.Bits)}.Times(t.Reps, "Strings")
}

// Run implements [tests.Test].
func (t PeriodsInStrings) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	populations := border.Populations(t.Bits)
	dist := make([]float64, len(populations))
	for i, p := range populations {
		dist[i] = math.Ldexp(float64(p.Strings), -t.Bits)
	}
	classes := kit.Merge(dist, t.Strings)
	fits, err := kit.Replicate(ctx, in, t.Reps, t.Strings, func(context.Context) kit.Replication[kit.Fit] {
		census, counts := border.NewCensus(t.Drop, t.Bits), make([]int64, len(dist))
		return func(in *tests.Input) (kit.Fit, error) {
			err := kit.SharedRecords(in, t.Strings, 1, census.Add)
			bySet := census.Take()
			for i, p := range populations {
				counts[i] = bySet[p.Set]
			}
			return classes.Fit(counts), err
		}
	})
	if err != nil {
		return nil, err
	}
	return []tests.Statistic{kit.Total(fits).Statistic("PeriodsInStrings", func(c kit.Class) string {
		return describeBorders(populations[c.First].Set, c.Last > c.First)
	})}, nil
}

func describeBorders(set border.Set, merged bool) string {
	text := "strings whose start never matches their end"
	if set != 0 {
		lengths := strings.ReplaceAll(strings.Trim(fmt.Sprint(set.Lengths()), "[]"), " ", ", ")
		text = "strings whose start matches their end over just these lengths: " + lengths
	}
	if merged {
		text += " (with some rarer kinds)"
	}
	return text
}
