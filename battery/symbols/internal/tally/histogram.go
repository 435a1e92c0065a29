package tally

import (
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// A histogram counts the values of something that each row has, such as its fixed points.
type histogram struct {
	// name is that of its statistics, and what the words that follow a number.
	name, what string
	counts     []int64
	chances    []float64
	// offset is the value of the first class.
	offset float64
}

func newHistogram(name, what string, chances []float64, offset float64) *histogram {
	return &histogram{name, what, make([]int64, len(chances)), chances, offset}
}

// statistics judge the mean, and the whole shape.
func (h *histogram) statistics() []tests.Statistic {
	shape := fit(h.name+", spread", h.counts, h.chances)
	n := float64(sum(h.counts))
	var mean, variance, total float64
	for v, p := range h.chances {
		mean, total = mean+float64(float64(v)*p), total+float64(float64(v)*float64(h.counts[v]))
	}
	var values, chances []float64
	for v, p := range h.chances {
		variance += float64(square(float64(v)-mean) * p)
	}
	if n == 0 || variance == 0 {
		return []tests.Statistic{notApplicable(h.name, tooFew), shape}
	}
	sd := math.Sqrt(variance)
	for v, p := range h.chances {
		if p > 0 {
			values, chances = append(values, (float64(v)-mean)/sd), append(chances, p)
		}
	}
	// The sum is whole, so each tail starts half a step before it.
	tails := func(total float64) prob.Tails {
		z := (total/n - mean) / sd
		if z <= values[0] {
			return prob.FromLeft(math.Inf(-1))
		} else if z >= values[len(values)-1] {
			return prob.FromRight(math.Inf(-1))
		}
		return prob.MeanOfDraws(z, n, values, chances)
	}
	// A sum cannot be further out than its own terms, whose chance may be too small for a float.
	const floor = -1e6
	level := tests.Statistic{
		Name: h.name, Value: total/n + h.offset, LogLeft: max(tails(total+0.5).Left, floor), LogRight: max(tails(total-0.5).Right, floor),
		Discrete: true, Inexact: min(1, 1/n), Decimals: 4,
		Seen: fmt.Sprintf("%.5g %s on average, expected %.5g", total/n+h.offset, h.what, mean+h.offset),
	}
	if !shape.Moot {
		c := outliers(h.counts, int64(n), func(v int) float64 { return h.chances[v] })[0]
		shape.Seen = fmt.Sprintf("%g %s %s", float64(c.index)+h.offset, h.what, c.howOften())
	}
	return []tests.Statistic{level, shape}
}
