package tally

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

const (
	// ample is the expected count from which Pearson's statistic has the textbook's tail.
	ample = 50
	// pooledLeast is what classes that are pooled expect, and devianceLeast what a cell
	// of a test of independence does.
	pooledLeast, devianceLeast = 5, 16
)

// Why a statistic is moot.
const (
	tooFew     = "the sample is too small for it"
	sortedData = "the data is sorted, so its order says nothing"
)

func moot(name, why string) tests.Statistic {
	return tests.Statistic{Name: name, Moot: true, Seen: why}
}

// exact returns the statistic of a count whose law is known.
func exact(name string, count int64, t prob.Tails) tests.Statistic {
	return tests.Statistic{Name: name, Value: float64(count), LogLeft: t.Left, LogRight: t.Right, Discrete: true}
}

// bounded returns a statistic that can only be too large, and whose tail is a bound.
func bounded(name string, value, logTail float64) tests.Statistic {
	return tests.Statistic{Name: name, Value: value, LogRight: min(logTail, 0), Inexact: 1}
}

// cells describe the counts behind a statistic that is like Pearson's.
type cells struct {
	df int64
	// A count is of so many trials, each of which picks one of so many classes.
	trials, classes int64
	// thin lists what the counts expect, where that is not ample.
	thin []prob.Thin
}

func (c *cells) expect(count int64, expected float64) {
	if expected >= ample {
		return
	}
	// Counts that expect about the same share a term, at the least of them.
	for i, t := range c.thin {
		if expected < 1.1*t.Expected && t.Expected < 1.1*expected {
			c.thin[i] = prob.Thin{Classes: t.Classes + count, Expected: min(t.Expected, expected)}
			return
		}
	}
	c.thin = append(c.thin, prob.Thin{Classes: count, Expected: expected})
}

// judge returns the statistic. Its steps are as fine as one count of the least that is
// expected can make them.
func (c *cells) judge(name string, x, least float64) tests.Statistic {
	df := float64(c.df)
	right := prob.ChiSquare(x, df).Right
	if right < math.Log(0.02) && c.thin != nil {
		right = min(prob.PearsonRight(x, c.df, c.classes, c.trials, c.thin), math.Log(0.05))
	}
	// Counts that are all exactly as expected have a chance, so the left tail is taken a step on.
	left := prob.ChiSquare(x+2/least, df).Left
	return tests.Statistic{Name: name, Value: x, LogLeft: left, LogRight: right, Inexact: min(1, 1/math.Sqrt(least*df)), Decimals: 2}
}

// pearson returns the statistic of some counts, and the least that one expects.
func pearson(counts []int64, chances []float64, c *cells) (x, least float64) {
	n := float64(sum(counts))
	least = n
	for i, count := range counts {
		expected := n * chances[i]
		x, least = x+square(float64(count)-expected)/expected, min(least, expected)
		c.expect(1, expected)
	}
	return x, least
}

func square(x float64) float64 { return float64(x * x) }

// fit judges the counts of independent trials. It pools classes that expect too little.
func fit(name string, counts []int64, chances []float64) tests.Statistic {
	n := sum(counts)
	if even := slices.Min(chances) == slices.Max(chances); len(counts) > 2 && (!even || n < int64(len(counts))) {
		counts, chances = pool(counts, chances, pooledLeast/float64(n))
	}
	if len(counts) < 2 || n == 0 || slices.Min(chances) == 0 {
		return moot(name, tooFew)
	}
	c := cells{df: int64(len(counts) - 1), trials: n, classes: int64(len(counts))}
	x, least := pearson(counts, chances, &c)
	if len(counts) == 2 {
		s := exact(name, 0, prob.BinomialDistance(counts[0], n, chances[0]))
		s.Value, s.Decimals = x, 2
		return s
	}
	return c.judge(name, x, least)
}

// pool joins neighbouring classes until each has some chance.
func pool(counts []int64, chances []float64, least float64) ([]int64, []float64) {
	pooled, shares := []int64{0}, []float64{0}
	for i, count := range counts {
		if shares[len(shares)-1] >= least {
			pooled, shares = append(pooled, 0), append(shares, 0)
		}
		pooled[len(pooled)-1] += count
		shares[len(shares)-1] += chances[i]
	}
	if last := len(pooled) - 1; last > 0 && shares[last] < least {
		pooled[last-1] += pooled[last]
		shares[last-1] += shares[last]
		return pooled[:last], shares[:last]
	}
	return pooled, shares
}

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
		return moot(name, tooFew)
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
		if among++; c.high() {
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

// independence judges whether the rows of a table all have the same shares, by the
// deviance, whose far tail holds where Pearson's does not. Its counts may vary less than
// those of independent trials, by a factor. It also returns the cell that stands out most.
func independence(name string, table []int64, columns int, factor float64) (tests.Statistic, cell) {
	rows := len(table) / columns
	byRow, byColumn := make([]int64, rows), make([]int64, columns)
	for i, count := range table {
		byRow[i/columns] += count
		byColumn[i%columns] += count
	}
	n := float64(sum(byRow))
	var g, mean, filled, furthest float64
	var worst cell
	for i, count := range table {
		c := cell{index: i, count: count, trials: byRow[i/columns], chance: float64(byColumn[i%columns]) / n}
		expected := float64(c.trials) * c.chance
		if expected == 0 || c.chance == 1 {
			continue
		}
		if count > 0 {
			g += float64(2 * float64(count) * math.Log(float64(count)/expected))
		}
		mean, filled = mean+prob.DevianceMean(max(expected, 8)), filled+1
		if z := math.Abs(c.score()); z >= furthest {
			worst, furthest = c, z
		}
	}
	used := func(counts []int64) float64 {
		return float64(len(slices.DeleteFunc(counts, func(c int64) bool { return c == 0 })) - 1)
	}
	df := used(byRow) * used(byColumn)
	if df < 1 || n == 0 {
		return moot(name, tooFew), worst
	}
	x, expected := max(g, 0)*filled/mean/factor, n/filled
	// Only dependence is looked for: the left tail is taken far enough on never to fail.
	left := prob.ChiSquare(x+df/2+1, df).Left
	return tests.Statistic{
		Name: name, Value: x, LogLeft: left, LogRight: prob.ChiSquare(x, df).Right, Inexact: min(1, 1/math.Sqrt(expected*df)+1/expected), Decimals: 2,
	}, worst
}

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
		return []tests.Statistic{moot(h.name, tooFew), shape}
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
