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

// SampleCorr sums the products of the numbers that lie Lag apart, less their mean
// of 1/4 (TestU01's svaria_SampleCorr). The sum over all replications, divided by
// its standard deviation, is standard normal.
//
// TestU01 takes the variance to be 1/12 a product. It is 7/144, and 6/144 more for
// each two products that share a factor: nearly 13/144 in all. The statistic uses
// the exact variance, and keeps TestU01's figure as its original.
type SampleCorr struct {
	Reps int
	// Numbers is how many numbers a replication reads (n), at least 1000 more than Lag.
	Numbers int64
	Drop    int
	// Lag is the distance between the factors (k), at most 2^24.
	Lag int
}

// About implements [tests.Test].
func (SampleCorr) About() tests.About {
	return tests.About{Name: "SampleCorr", Flaw: tests.UnevenValues, Detects: "correlation between numbers a fixed distance apart"}
}

// Needs implements [tests.Test].
func (t SampleCorr) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Lag", t.Lag, 1, 1<<24),
		kit.Within("Numbers", t.Numbers, int64(t.Lag)+1000, kit.MaxCount),
	); err != nil {
		return tests.Needs{}, err
	}
	// A number falls short by half a step of its grid on average, and so does a product.
	if shift := math.Ldexp(t.products(), t.Drop-33) / math.Sqrt(t.variance()); shift > 0.1 {
		return tests.Needs{}, refuseGrain("Drop", 32-t.Drop)
	}
	return kit.Cost{Words: float64(t.Numbers), Memory: 16 * int64(t.Lag), Nanos: 0.25}.Times(t.Reps, "Numbers")
}

// products returns the number of products in all replications.
func (t SampleCorr) products() float64 {
	return float64(t.Numbers-int64(t.Lag)) * float64(kit.Reps(t.Reps))
}

// variance returns the variance of their sum.
func (t SampleCorr) variance() float64 {
	each := t.Numbers - int64(t.Lag)
	sharing := max(0, each-int64(t.Lag))
	return float64(7*each+6*sharing) / 144 * float64(kit.Reps(t.Reps))
}

// Run implements [tests.Test].
func (t SampleCorr) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	sum := 0.0
	var scores []float64
	for range kit.Reps(t.Reps) {
		excess, err := t.excess(in)
		if err != nil {
			return nil, err
		}
		sum += excess
		if tests.WantsFirstLevel(ctx) {
			scores = append(scores, excess/math.Sqrt(t.variance()/float64(kit.Reps(t.Reps))))
		}
	}
	subject := fmt.Sprintf("the mean product of numbers %d apart", t.Lag)
	right := kit.Normal("SampleCorr", sum/math.Sqrt(t.variance()), subject)
	right.FirstLevel = kit.FirstLevel(ctx, scores, kit.Score)
	original := kit.Normal("SampleCorr", sum/math.Sqrt(t.products()/12), subject)
	return []tests.Statistic{kit.Corrected(right, original)}, nil
}

// excess returns the sum of one replication's products, each less 1/4. It adds
// integers, so that the order of the terms cannot change the result.
func (t SampleCorr) excess(in *tests.Input) (float64, error) {
	const half = 1<<32 - 1
	// The sum is units + (high + low/2^32)/2^32.
	var units int64
	var high, low uint64
	for left := t.Numbers - int64(t.Lag); left > 0; {
		// Asking for twice the lag keeps the copying of the overlap in proportion.
		words, err := in.PeekShared(t.Lag + int(min(left, int64(t.Lag))))
		if err != nil {
			return 0, err
		}
		n := int(min(left, int64(len(words)-t.Lag)))
		h, l := scan.Products(words[:n], words[t.Lag:], uint(t.Drop))
		low += l
		high += h + low>>32
		units += int64(high >> 32)
		high, low = high&half, low&half
		in.Discard(n)
		left -= int64(n)
	}
	in.Discard(t.Lag)
	return float64(4*units-(t.Numbers-int64(t.Lag)))/4 + math.Ldexp(float64(high<<32|low), -64), nil
}
