package fit

import (
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// tails judges the lowest and the highest value, and those of ranks 30 and 1000
// from each end. The tail beyond the value of rank k among n has the beta distribution with
// shapes k and n+1-k. An extreme shows a tail that is cut off, or a single wild
// value, and the others one that is too light or too heavy.
type tails struct{ sample }

// About implements [tests.Test].
func (tails) About() tests.About {
	return tests.About{Name: "Tails", Flaw: tests.WrongDistribution, Detects: "tails that are cut off, too light or too heavy"}
}

// Run implements [tests.Test].
func (t tails) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	h, err := t.histogram(in)
	if err != nil {
		return nil, err
	}
	var stats []tests.Statistic
	for side := range 2 {
		for _, rank := range []int64{1, 30, 1000} {
			if rank <= t.values/10 {
				stats = append(stats, t.judge(h, side, rank))
			}
		}
	}
	return stats, nil
}

func (t tails) judge(h *histogram, side int, rank int64) tests.Statistic {
	name, beyond := [2]string{"lowest", "highest"}[side], [2]string{"below", "above"}[side]
	if rank > 1 {
		name = fmt.Sprintf("%dth %s", rank, name)
	}
	if rank > h.n/10 {
		return notApplicable("Tails "+name, "there are too few values")
	}
	low, high, guess := h.ranked(side, rank)
	exact := rank == 1 && h.least[side] < 0.5
	if exact {
		low, high, guess = h.least[side], h.least[side], h.least[side]
	}
	k, n := float64(rank), float64(h.n)
	outward, inward := prob.Beta(high, 1-high, k, n+1-k).Left, prob.Beta(low, 1-low, k, n+1-k).Right
	chances := prob.Tails{Left: outward, Right: inward}
	if side == 1 {
		chances = prob.Tails{Left: inward, Right: outward}
	}
	value := t.value(h, side, rank)
	seen := fmt.Sprintf("the %s of %d values is %s, and %s are expected %s it", name, h.n, t.show(value), round(n*guess), beyond)
	if guess <= uniform.Least {
		seen = fmt.Sprintf("the %s of %d values is at or %s %s, which has a chance of 1e-300", name, h.n, beyond, t.show(value))
	} else if t.dist.Discrete() {
		seen = fmt.Sprintf("the %s of %d values is %s, where about %s is expected", name, h.n, t.show(value), t.show(t.quantile(side, k/(n+1))))
	}
	s := statistic("Tails "+name, bounded(value), chances, seen)
	s.Discrete = !exact
	return s
}

// round writes an expected count.
func round(x float64) string {
	if x >= 100 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.3g", x)
}

// bounded keeps a quantile of a very heavy tail finite.
func bounded(x float64) float64 { return math.Max(-1e300, math.Min(x, 1e300)) }
