package tally

import (
	"cmp"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// A cell is one of many binomial counts.
type cell struct {
	index         int
	count, trials int64
	chance        float64
	// logP is the chance that one of them all is as far out, on either side.
	logP float64
}

func (c cell) score() float64 {
	expected := float64(c.trials) * c.chance
	return (float64(c.count) - expected) / math.Sqrt(expected*(1-c.chance))
}

func (c cell) high() bool { return float64(c.count) > float64(c.trials)*c.chance }

func (c cell) howOften() string { return howOften(c.count, c.trials, c.chance) }

func (c cell) statistic(name, seen string) tests.Statistic {
	if c.trials == 0 {
		return notApplicable(name, tooFew)
	}
	s := bounded(name, float64(c.count), c.logP)
	s.Seen = seen
	return s
}

// outliers returns the counts that lie furthest out, the worst first. A count whose
// chance is 0 is passed over.
func outliers(counts []int64, trials int64, chance func(i int) float64) []cell {
	const most = 64 // on each side
	var high, low []cell
	among := 0
	keep := func(list []cell, c cell, sign float64) []cell {
		if len(list) == most && sign*c.score() <= sign*list[most-1].score() {
			return list
		}
		i, _ := slices.BinarySearchFunc(list, c, func(a, b cell) int { return cmp.Or(cmp.Compare(sign*b.score(), sign*a.score()), -1) })
		return slices.Insert(list, i, c)[:min(len(list)+1, most)]
	}
	for i, count := range counts {
		c := cell{index: i, count: count, trials: trials, chance: chance(i)}
		if c.chance == 0 {
			continue
		}
		among++
		if c.high() {
			high = keep(high, c, 1)
		} else {
			low = keep(low, c, -1)
		}
	}
	all := slices.Concat(high, low)
	if trials == 0 || among == 0 {
		return []cell{{}}
	}
	for i, c := range all {
		t := prob.Binomial(c.count, trials, c.chance)
		all[i].logP = min(t.Left, t.Right) + math.Log(2*float64(among))
	}
	slices.SortStableFunc(all, func(a, b cell) int { return cmp.Compare(a.logP, b.logP) })
	return all
}

// always returns the chance of counts that all have the same.
func always(chance float64) func(int) float64 { return func(int) float64 { return chance } }

// standing returns those of some outliers that chance does not explain, or else the
// first. Beside a far worse one, a count that only makes up for it is left out.
func standing(all []cell) []cell {
	n := 1
	for n < len(all) && all[n].logP < min(math.Log(1e-3), all[0].logP/5) {
		n++
	}
	return all[:n]
}
