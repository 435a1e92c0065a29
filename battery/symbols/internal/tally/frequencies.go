package tally

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// frequencies count how often each outcome comes.
type frequencies struct {
	sample
	counts []int64
}

func newFrequencies(s sample) *frequencies { return &frequencies{s, make([]int64, len(s.Labels))} }

func (f *frequencies) add(outcomes []uint32) {
	for _, x := range outcomes {
		f.counts[x]++
	}
}

func (f *frequencies) statistics() []tests.Statistic {
	chances := f.chances()
	all := fit("chi-square", f.counts, chances)
	all.Counts = drawn(f.Labels, f.counts, chances, 1)
	statistics := f.explain(all, outliers(f.counts, sum(f.counts), f.Chance))
	if f.Chances == nil && all.LogRight < math.Log(1e-4) {
		statistics[0].Evidence.Mistake = f.mistake()
	}
	return statistics
}

// explain makes a statistic the principal one, says which symbols stand out in it, and
// returns it with the statistic of the worst.
func (s sample) explain(all tests.Statistic, cells []cell) []tests.Statistic {
	one := cells[0].statistic("worst "+Noun(s.Shape), fmt.Sprintf("%s came %s", s.symbol(cells[0].index), cells[0].howOften()))
	one.Evidence.Outcomes = []string{s.Labels[cells[0].index]}
	all.Principal = !all.Moot
	switch {
	case all.Moot:
	case all.LogLeft < min(all.LogRight, math.Log(0.01)):
		all.Seen = "the counts are more even than chance leaves them"
	default:
		all.Seen, all.Evidence.Outcomes = s.describe(standing(cells))
	}
	return []tests.Statistic{all, one}
}

// describe says how often some symbols came: each by itself if they are few, and else
// those that came too often together, and those that came too seldom.
func (s sample) describe(cells []cell) (seen string, labels []string) {
	cells = slices.SortedFunc(slices.Values(cells), func(a, b cell) int { return a.index - b.index })
	var parts []string
	for _, high := range []bool{true, false} {
		side := slices.DeleteFunc(slices.Clone(cells), func(c cell) bool { return c.high() != high })
		var names []string
		var joint cell
		for _, c := range side {
			names = append(names, s.Labels[c.index])
			joint = cell{count: joint.count + c.count, trials: joint.trials + c.trials, chance: joint.chance + c.chance/float64(len(side))}
			if len(side) <= 2 {
				parts = append(parts, fmt.Sprintf("%s came %s", s.symbol(c.index), c.howOften()))
			}
		}
		labels = append(labels, names...)
		if len(side) > 2 {
			parts = append(parts, fmt.Sprintf("%ss %s each came about %s", Noun(s.Shape), symbolic.List(names), joint.howOften()))
		}
	}
	return strings.Join(parts, "; "), labels
}

// mistake returns the classic one whose chances the counts fit, if there is one.
func (f *frequencies) mistake() tests.Mistake {
	k, n := len(f.counts), float64(sum(f.counts))
	misfit := func(weight func(i int) float64) (x float64) {
		var total float64
		for i := range k {
			total += weight(i)
		}
		for i, count := range f.counts {
			expected := n * weight(i) / total
			x += square(float64(count)-expected) / expected
		}
		return x
	}
	const clearly = 25 // better than equal chances
	best, mistake := misfit(always(1))-clearly, tests.Mistake("")
	try := func(m tests.Mistake, weight func(i int) float64) {
		if x := misfit(weight); x < best && prob.ChiSquare(x, float64(k-1)).Right > math.Log(1e-3) {
			best, mistake = x, m
		}
	}
	// An alphabet may start anywhere among its labels.
	starts := 1
	if f.Kind == symbolic.Tokens {
		starts = k
	}
	for _, size := range []int{10, 16, 32, 64, 100, 128, 256, 1000, 1024, 4096, 1 << 15, 1 << 16} {
		for start := 0; start < starts && size > k && size%k != 0; start++ {
			try(tests.ModuloBias, func(i int) float64 { return float64((size + k - 1 - (i+k-start)%k) / k) })
		}
	}
	if k > 3 {
		try(tests.Rounding, func(i int) float64 { return float64(min(i, k-1-i, 1) + 1) })
	}
	if k > 3 && f.Numeric && f.Labels[0] == "2" {
		try(tests.SumOfDice, func(i int) float64 { return float64(min(i, k-1-i) + 1) })
	}
	return mistake
}

// Missed returns how often one symbol could come in so many rows, before the statistic of
// the worst symbol or of all reaches its threshold.
func Missed(s *symbolic.Shape, rows int64, t battery.Thresholds) *battery.Missed {
	what, trials, counts := "one "+Noun(s), rows, len(s.Labels)
	label := 0
	if s.Chances != nil {
		label = slices.Index(s.Chances, slices.Min(s.Chances))
		what = "the outcome " + s.Labels[label]
	}
	switch s.Kind {
	case symbolic.Shuffles:
		what, counts = "one card in one place", counts*counts
	case symbolic.Tokens:
		trials *= int64(len(mainPlaces(s)))
	}
	p := s.Chance(label)
	// The least count that fails, by bisection.
	low, high := int64(float64(trials)*p), trials+1
	for high-low > 1 {
		count := (low + high) / 2
		fails := prob.Binomial(count, trials, p).Right+math.Log(2*float64(counts)) < math.Log(t.Other)
		if expected := float64(trials) * p; s.Kind != symbolic.Shuffles && expected >= pooledLeast {
			// The other counts add their degrees of freedom to the term of this one.
			x := square(float64(count)-expected)/(expected*(1-p)) + float64(counts-2)
			c := cells{df: int64(counts - 1), trials: trials, classes: int64(counts)}
			c.expect(int64(counts), expected)
			fails = fails || c.judge("", x, expected).LogRight < math.Log(t.Principal)
		}
		if fails {
			high = count
		} else {
			low = count
		}
	}
	return &battery.Missed{What: what, Chance: min(float64(high)/float64(trials), 1), Expected: p}
}
