package values

import (
	"cmp"
	"context"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/anderson"
	"github.com/crush-rng/crush/tests/internal/kernel/fold"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// SampleProd multiplies the numbers of each group (TestU01's svaria_SampleProd).
// Minus the logarithm of a product has a gamma distribution, and an Anderson-Darling test
// compares them with it. The statistic is its p-value, or with several
// replications the Anderson-Darling statistic of their p-values.
//
// Corrected: TestU01 interpolates those p-values in a coarse table, which moves
// the statistic in its third or fourth digit. Here they come from the exact distribution.
type SampleProd struct {
	Reps int
	// Groups is how many products a replication takes (n).
	Groups int64
	Drop   int
	// Size is how many numbers a group has (t), at most 256.
	Size int
}

// About implements [tests.Test].
func (SampleProd) About() tests.About {
	return tests.About{Name: "SampleProd", Flaw: tests.UnevenValues, Detects: "small numbers that cluster or keep apart"}
}

func (t SampleProd) transform() transform { return transform{records: t.Groups, size: t.Size} }

// Needs implements [tests.Test].
func (t SampleProd) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Groups", t.Groups, minTransformed, anderson.MaxSize),
		kit.Within("Size", t.Size, 1, 256),
		// Cutting a number to b bits lowers its logarithm by about b/3 last bits.
		t.transform().checkResolution(t.Reps, t.Drop, math.Sqrt(float64(t.Size))*float64(32-t.Drop)/3),
	); err != nil {
		return tests.Needs{}, err
	}
	return t.transform().cost().Times(t.Reps, "Groups")
}

// Run implements [tests.Test].
func (t SampleProd) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	curve := anderson.NewCurve(t.cdf, 7, t.Groups*int64(kit.Reps(t.Reps)))
	tr := t.transform()
	tr.apply = func(dst []float64, words []uint32) {
		fold.Product(dst, words, t.Size, uint(t.Drop))
		curve.Apply(dst)
	}
	a2s, err := kit.Replicate(ctx, in, t.Reps, t.Groups*int64(t.Size), tr.worker)
	if err != nil {
		return nil, err
	}
	return []tests.Statistic{kit.Corrected(tr.secondLevel("SampleProd", a2s, "products"), t.original(a2s))}, nil
}

// original returns the statistic with TestU01's p-values at the first level.
func (t SampleProd) original(a2s []float64) tests.Statistic {
	ps := make([]float64, len(a2s))
	for i, a2 := range a2s {
		ps[i] = interpolatedTail(a2, t.Groups)
	}
	if len(ps) == 1 {
		return kit.Continuous("", ps[0], prob.FromLeft(math.Log(ps[0])), "")
	}
	return kit.Uniform("", ps, "")
}

// interpolatedTail is the right tail of the Anderson-Darling statistic of n
// numbers, as a table in steps of 0.05 gives it. The entries come from the exact
// distribution. The result is within 3e-5 of TestU01's for a large n.
func interpolatedTail(a2 float64, n int64) float64 {
	const step, first, last = 0.05, 0.2, 5
	exact := func(x float64) float64 { return math.Exp(prob.AndersonDarling(x, n).Right) }
	if a2 <= first {
		return sinclairSpurr(a2)
	}
	if a2 > last {
		return exact(a2)
	}
	// This is Lagrange's parabola through three neighbouring entries.
	middle, offset := math.Modf(a2 / step)
	below, at, above := exact((middle-1)*step), exact(middle*step), exact((middle+1)*step)
	return below*offset*(offset-1)/2 + at*(1-offset*offset) + above*offset*(offset+1)/2
}

// sinclairSpurr is a published approximation to that tail for a small statistic:
// formula 3.6 of Sinclair and Spurr, JASA 83 (1988), 1190-1191, as TestU01's guide
// quotes it. The exact tail in its place would move BigCrush 51 by 1.7e-4.
func sinclairSpurr(a2 float64) float64 {
	root := math.Sqrt(a2)
	logOdds := 1.784 + 0.9936*a2 - 2.018/root + 0.03287/a2 - 0.2029/(a2*root)
	return 1 / (1 + math.Exp(logOdds))
}

// cdf returns the chance of a product up to x, which is that of a Poisson count
// below Size when the mean is -log x.
func (t SampleProd) cdf(x float64) float64 {
	if x <= 0 || x >= 1 {
		return min(x, 1)
	}
	mean, term, sum := -math.Log(x), x, x
	for k := 1; k < t.Size; k++ {
		term = float64(term * (mean / float64(k)))
		sum += term
	}
	return sum
}
