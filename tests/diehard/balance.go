package diehard

import (
	"context"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// BitBalance counts the ones in samples of words (NIST's frequency test;
// sts_monobit). The first statistic is their number in all the samples, which is
// binomial. The second is its spread from sample to sample.
type BitBalance struct {
	// Samples is how many samples are taken, from 20 to 100,000, and Words is the size
	// of each, from 1,000 to 2^32 and no less than Samples.
	Samples int
	Words   int64
}

// About implements [tests.Test].
func (BitBalance) About() tests.About {
	return tests.About{Name: "BitBalance", Flaw: tests.DependentBits, Detects: "a share of ones that is off, or that drifts"}
}

// Needs implements [tests.Test].
func (t BitBalance) Needs() (tests.Needs, error) {
	if err := checkSamples(t.Samples, "Words", t.Words, 1<<32); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.Words), Nanos: 0.5}.Times(t.Samples, "Words")
}

// Run implements [tests.Test].
func (t BitBalance) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	var all int64
	var excess scores
	length := 32 * t.Words
	for range t.Samples {
		var ones int64
		err := in.Records(t.Words, 1, func(words []uint32) {
			for _, w := range words {
				ones += int64(bits.OnesCount32(w))
			}
		})
		if err != nil {
			return nil, err
		}
		all += ones
		excess.add(float64(2*ones-length) / math.Sqrt(float64(length)))
	}
	length *= int64(t.Samples)
	return []tests.Statistic{
		kit.Discrete("BitBalance", float64(all), prob.Binomial(all, length, 0.5), kit.Counted(all, float64(length)/2, "ones")),
		excess.spread("BitBalance spread", "the number of ones"),
	}, nil
}
