package fit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// fit judges the whole shape. Anderson and Darling's statistic finds a smooth
// error, the chi-square a rough one, and the worst cell an error in one place.
type fit struct{ sample }

// About implements [tests.Test].
func (fit) About() tests.About {
	return tests.About{Name: "Fit", Flaw: tests.WrongDistribution, Detects: "a wrong shape, or wrong chances of some values"}
}

// Run implements [tests.Test].
func (t fit) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	h := newHistogram()
	c, err := t.cells(ctx)
	if err != nil {
		return nil, err
	}
	if _, err := t.read(in, func(values []uniform.Fraction) {
		h.add(values)
		c.add(values)
	}); err != nil {
		return nil, err
	}
	distance := t.andersonDarling(h)
	distance.Quantiles, distance.Principal = t.quantiles(h), true
	return append([]tests.Statistic{distance}, c.statistics(h.n)...), nil
}

// andersonDarling integrates the statistic by the trapezoid rule, between the edges
// of the bins. There the sample's distribution function is known exactly.
func (t fit) andersonDarling(h *histogram) tests.Statistic {
	n := float64(h.n)
	var sum, most float64
	var seen struct {
		side  int
		tail  float64
		count int64
	}
	for side, counts := range &h.counts {
		var beyond int64
		for bin, count := range &counts {
			beyond += count
			tail := edge(bin + 1)
			excess := float64(beyond) - float64(n*tail)
			square := excess * excess / (n * tail * (1 - tail))
			sum += float64(square * (edge(min(bin+2, bins)) - edge(bin)) / 2)
			if square > most && n*tail >= leastExpected {
				most, seen.side, seen.tail, seen.count = square, side, tail, beyond
			}
		}
	}
	chances := prob.AndersonDarling(sum, h.n)
	text := fmt.Sprintf("%d of %d values are in the %s tail that ends at %s, where %s are expected",
		seen.count, h.n, [2]string{"lower", "upper"}[seen.side], t.show(t.quantile(seen.side, seen.tail)), round(n*seen.tail))
	if chances.Left < chances.Right {
		text = "the values follow the distribution more closely than chance allows"
	}
	return statistic("Fit AD", sum, chances, text)
}

// quantiles returns the points of a Q-Q plot: from each end, ranks that grow by a
// third, up to a fiftieth of the sample at a step.
func (t fit) quantiles(h *histogram) []tests.Quantile {
	const bandScore = 2.576
	n := float64(h.n)
	var sides [2][]tests.Quantile
	for side := range sides {
		for rank := int64(1); rank <= h.n/2; rank += max(1, min(rank/3, h.n/50)) {
			k := float64(rank)
			// The tail at a rank is nearly a gamma variate, whose cube root is nearly normal.
			at := func(score float64) float64 {
				root := max(1-1/(9*k)+score*math.Sqrt((1-k/n)/(9*k)), 0.1)
				return bounded(t.quantile(side, k*root*root*root/(n+1)))
			}
			outer, inner := at(-bandScore), at(bandScore)
			sides[side] = append(sides[side], tests.Quantile{
				Below: math.Abs(float64(side) - (k-0.5)/n), Observed: bounded(t.value(h, side, rank)),
				Expected: at(0), Low: min(outer, inner), High: max(outer, inner),
			})
		}
	}
	slices.Reverse(sides[1])
	return append(sides[0], sides[1]...)
}

// Missed returns how far the chance of the lower half may be off, before the statistic
// of Anderson and Darling reaches a threshold. It is nil if one value is nearly certain.
func Missed(l *law.Law, values int64, threshold float64) *battery.Missed {
	s, median := sample{dist: l}, l.Quantile(0.5)
	p := l.CDF(median)
	if p > 0.99 {
		return nil
	}
	critical := 1.0
	for prob.AndersonDarling(critical, values).Right > math.Log(threshold) {
		critical += 0.1
	}
	// An error of d at p, which falls off evenly to both ends, adds values·d²·weight to a
	// statistic whose mean is 1.
	weight := (-math.Log1p(-p)-p)/(p*p) + (-math.Log(p)-1+p)/((1-p)*(1-p))
	d := math.Sqrt((critical - 1) / (weight * float64(values)))
	return &battery.Missed{What: "a value up to " + s.show(median), Chance: min(p+d, 1), Expected: p}
}
