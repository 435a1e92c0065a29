package tally

import (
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

// Why a statistic does not apply.
const (
	tooFew     = "the sample is too small for it"
	sortedData = "the data is sorted, so its order says nothing"
)

func notApplicable(name, why string) tests.Statistic {
	return tests.Statistic{Name: name, Moot: true, Seen: why}
}

// exact returns the statistic of a count whose distribution is known.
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
		return notApplicable(name, tooFew)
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
		return notApplicable(name, tooFew), worst
	}
	x, expected := max(g, 0)*filled/mean/factor, n/filled
	// Only dependence is looked for: the left tail is taken far enough on never to fail.
	left := prob.ChiSquare(x+df/2+1, df).Left
	return tests.Statistic{
		Name: name, Value: x, LogLeft: left, LogRight: prob.ChiSquare(x, df).Right, Inexact: min(1, 1/math.Sqrt(expected*df)+1/expected), Decimals: 2,
	}, worst
}
