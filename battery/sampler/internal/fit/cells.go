package fit

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

const (
	// leastExpected is the least count that a cell is laid out for.
	leastExpected = 20
	// A continuous distribution has up to evenCells, and a discrete one up to valueCells.
	evenCells, valueCells = 1 << 12, 1 << 17
	// With fewer than manyCells, the chi-square finds one bad cell as well.
	manyCells = 30
	guideSize = 1 << 14
)

// cells count the values in ranges of the distribution: its own values if it is discrete,
// with the rare ones joined, and else ranges of equal chance.
type cells struct {
	sample
	// edges run from 0 to 1, and guide has the first cell of each of its equal steps.
	edges  []float64
	guide  [guideSize + 1]int32
	counts []int64
	// seed is a hash of the order of the values, which their counts say nothing of.
	seed uint64
}

func (s sample) cells(ctx context.Context) (*cells, error) {
	c := &cells{sample: s, edges: []float64{0}}
	if s.dist.Discrete() {
		least := max(leastExpected/float64(s.values), 1.0/valueCells)
		for value, from := s.dist.Quantile(least), 0.0; ctx.Err() == nil; value++ {
			to := s.dist.CDF(value)
			if to-from < least {
				value = s.dist.Quantile(min(from+least, 1))
				to = s.dist.CDF(value)
			}
			if !(to > from && to <= 1-least) {
				break
			}
			c.edges, from = append(c.edges, to), to
		}
	}
	// A discrete distribution with nearly all on one value has only this way to be cut.
	if count := min(s.values/leastExpected, s.mostCells()); len(c.edges) == 1 {
		for i := range count - 1 {
			c.edges = append(c.edges, float64(i+1)/float64(count))
		}
	}
	c.edges = append(c.edges, 1)
	c.counts = make([]int64, len(c.edges)-1)
	cell := 0
	for step := range c.guide {
		for cell+1 < len(c.counts) && c.edges[cell+1] <= float64(step)/guideSize {
			cell++
		}
		c.guide[step] = int32(cell)
	}
	return c, ctx.Err()
}

// mostCells returns how many equal cells are so wide that the grain does not show.
// Each count is off by a part grain·cells of itself, and the squares of those errors
// must stay far below the chi-square's standard deviation.
func (s sample) mostCells() int64 {
	const least = 4
	return int64(max(least, min(evenCells, 1/(s.grain*math.Sqrt(float64(s.values))))))
}

func (c *cells) add(values []uniform.Fraction) {
	for _, f := range values {
		u := f.Unit()
		step := int(u * guideSize)
		c.seed = (c.seed + uint64(step)) * 0x9e3779b97f4a7c15
		cell := c.guide[step]
		for u > c.edges[cell+1] {
			cell++
		}
		c.counts[cell]++
	}
}

// statistics returns the chi-square and, of many cells, the worst. The tails of
// both are exact, at the price of a random choice within the chance of each count.
func (c *cells) statistics(n int64) []tests.Statistic {
	chances, pearson := make([]float64, len(c.counts)), 0.0
	for i, count := range c.counts {
		chances[i] = c.edges[i+1] - c.edges[i]
		expected := float64(float64(n) * chances[i])
		pearson += (float64(count) - expected) * (float64(count) - expected) / expected
	}
	random := rand.NewPCG(c.seed, c.seed)
	share := func() float64 { return float64(random.Uint64()>>11|1) / (1 << 53) }
	worst, least := 0, 0.0
	for i, count := range c.counts {
		if p := prob.Binomial(count, n, chances[i]).Smooth(share()).Fold().Right; p < least {
			worst, least = i, p
		}
	}
	expected := float64(float64(n) * chances[worst])
	counted := fmt.Sprintf("%d %s, where %s are expected", c.counts[worst], c.name(worst), round(expected))
	all := statistic("Fit chi-square", pearson, prob.Multinomial(c.counts, chances, share),
		fmt.Sprintf("the counts in %d cells are uneven; the worst is %s", len(c.counts), counted))
	// Šidák's rule gives the chance that any cell is as bad.
	many := float64(len(c.counts))
	anyCell := prob.FromLeft(many * prob.Complement(least))
	if least < -40 {
		anyCell = prob.FromRight(least + math.Log(many))
	}
	z := math.Abs(float64(c.counts[worst])-expected) / math.Sqrt(expected*(1-chances[worst]))
	stats := []tests.Statistic{all, statistic("Fit worst cell", z, anyCell, "there are "+counted)}
	// The rule takes the counts as independent, though their sum is fixed. Two cells
	// that hold nearly all count as one, which is the worst case.
	stats[1].Inexact = (0.15 + slices.Max(chances)) / many
	for i, s := range stats {
		if s.LogLeft < s.LogRight {
			stats[i].Seen = fmt.Sprintf("the counts in %d cells are more even than chance allows", len(c.counts))
		}
	}
	if len(c.counts) < manyCells {
		return stats[:1]
	}
	return stats
}

// name says which values a cell holds.
func (c *cells) name(cell int) string {
	from, to := c.edges[cell], c.edges[cell+1]
	inside := 0.0
	if c.dist.Discrete() {
		inside = (to - from) * 1e-6
	}
	low, high := c.show(c.dist.Quantile(from+inside)), c.show(c.dist.Quantile(to-inside))
	switch {
	case low == high:
		return "values of " + low
	case from == 0:
		return "values up to " + high
	case to == 1:
		return "values from " + low + " up"
	}
	return "values from " + low + " to " + high
}
