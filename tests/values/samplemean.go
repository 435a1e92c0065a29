package values

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/anderson"
	"github.com/crush-rng/crush/tests/internal/kernel/fold"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// SampleMean takes the mean of each group of numbers (TestU01's
// svaria_SampleMean). The statistic is the Anderson-Darling distance from their
// distribution: the exact one of Irwin and Hall, or for groups of 60 or more the normal
// one. It refuses so many groups that the error of the normal distribution would show.
type SampleMean struct {
	// Groups is how many means it takes (N).
	Groups int64
	// Size is how many numbers a group has (n).
	Size int
	Drop int
}

// normalMeanSize is the size of group from which the mean is taken as normal.
const normalMeanSize = 60

// About implements [tests.Test].
func (SampleMean) About() tests.About {
	return tests.About{Name: "SampleMean", Flaw: tests.UnevenValues, Detects: "bias, or neighbours that rise and fall together"}
}

func (t SampleMean) transform() transform { return transform{records: t.Groups, size: t.Size} }

// Needs implements [tests.Test].
func (t SampleMean) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(1, t.Drop),
		kit.Within("Groups", t.Groups, minTransformed, anderson.MaxSize),
		kit.Within("Size", t.Size, 2, 1<<20),
		t.transform().checkResolution(1, t.Drop, math.Sqrt(float64(t.Size))),
	); err != nil {
		return tests.Needs{}, err
	}
	// The normal distribution is wrong by up to 0.028/Size, which adds about
	// 0.002·Groups/Size² to the statistic.
	if most := 10 * int64(t.Size) * int64(t.Size); t.Size >= normalMeanSize && t.Groups > most {
		return tests.Needs{}, kit.Refuse("Groups", fmt.Sprintf("must be at most %d at this Size, or the means are visibly not normal; a Size below %d has an exact distribution",
			most, normalMeanSize))
	}
	return t.transform().cost().Times(1, "Groups")
}

// Run implements [tests.Test].
func (t SampleMean) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	// Large groups take longer to add up than their distribution does to evaluate.
	evaluations := t.Groups
	if t.Size >= normalMeanSize {
		evaluations = 0
	}
	curve := anderson.NewCurve(t.cdf, 11, evaluations)
	tr := t.transform()
	tr.apply = func(dst []float64, words []uint32) {
		fold.Sum(dst, words, t.Size, uint(t.Drop))
		curve.Apply(dst)
	}
	a2, err := tr.worker(ctx)(in)
	if err != nil {
		return nil, err
	}
	return []tests.Statistic{kit.Continuous("SampleMean", a2, prob.AndersonDarling(a2, t.Groups), tr.describe(a2, "means"))}, nil
}

// cdf returns the chance that a group adds up to x or less.
func (t SampleMean) cdf(x float64) float64 {
	size := float64(t.Size)
	switch {
	case t.Size >= normalMeanSize:
		return math.Erfc((size/2-x)*math.Sqrt(6/size)) / 2
	case x <= 0:
		return 0
	case x > size/2:
		return 1 - t.cdf(size-x)
	}
	// The usual sum has large terms of both signs. This recurrence has none:
	// k·F(k, y) = y·F(k-1, y) + (k-y)·F(k-1, y-1), where below[j] is F(k, x-j).
	var below [normalMeanSize/2 + 1]float64
	whole := int(x)
	for j := range whole + 1 {
		below[j] = 1
	}
	for k := 1; k <= t.Size; k++ {
		per := 1 / float64(k)
		for j := max(0, whole-k+1); j <= min(whole, t.Size-k); j++ {
			share := float64((x - float64(j)) * per)
			below[j] = float64(share*below[j]) + float64((1-share)*below[j+1])
		}
	}
	return below[0]
}
