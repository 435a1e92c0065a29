package diehard

import (
	"cmp"
	"context"
	"math"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/radix"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// KolmogorovSmirnov finds the greatest distance between the uniform distribution and each
// sample of numbers (rgb_kstest_test). The statistic is the Anderson-Darling test
// that the p-values of those distances are uniform.
type KolmogorovSmirnov struct {
	// Samples is how many samples are taken, from 20 to 100,000, and Numbers is the size
	// of each, from 1,000 to 10^6 and no less than Samples.
	Samples int
	Numbers int64
}

// About implements [tests.Test].
func (KolmogorovSmirnov) About() tests.About {
	return tests.About{Name: "KolmogorovSmirnov", Flaw: tests.UnevenValues, Detects: "samples that are spread too unevenly, or too evenly"}
}

// Needs implements [tests.Test].
func (t KolmogorovSmirnov) Needs() (tests.Needs, error) {
	if err := checkSamples(t.Samples, "Numbers", t.Numbers, 1e6); err != nil {
		return tests.Needs{}, err
	}
	memory := 8*t.Numbers + radix.SorterBytes(int(t.Numbers)) + 16*int64(t.Samples)
	return kit.Cost{Words: float64(t.Numbers), Memory: memory, Nanos: 5}.Times(t.Samples, "Numbers")
}

// Run implements [tests.Test].
func (t KolmogorovSmirnov) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	sorter, keys := radix.NewSorter(ctx, int(t.Numbers)), mem.Dirty[uint64](ctx, int(t.Numbers))
	ps := make([]float64, t.Samples)
	for i := range ps {
		keys = keys[:0]
		err := in.Records(t.Numbers, 1, func(words []uint32) {
			for _, w := range words {
				keys = append(keys, uint64(w)<<32)
			}
		})
		if err := cmp.Or(err, sorter.Sort(keys)); err != nil {
			return nil, err
		}
		// The distance is counted in units of 2^-32/Numbers, which keeps it exact.
		var distance int64
		for below, key := range keys {
			ahead := int64(key>>32)*t.Numbers - int64(below)*wordRange
			distance = max(distance, ahead, wordRange-ahead)
		}
		ps[i] = math.Exp(prob.Kolmogorov(float64(distance)/float64(wordRange*t.Numbers), t.Numbers).Right)
	}
	return []tests.Statistic{kit.SecondLevel("KolmogorovSmirnov", ps, "p-values of the samples' distances from the uniform distribution")}, nil
}
