package diehard

import (
	"fmt"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

const (
	// wellFilled is the least expected count of a class. With the usual ten, the
	// skew of a small count would show in the far tail of a chi-square statistic.
	wellFilled = 500
	// leastDraws is the least size of a pooled test. It can fill up to 20 such classes.
	leastDraws = 20 * wellFilled
)

// merge is [kit.Merge] with classes that expect at least the given count.
func merge(dist []float64, n int64, least float64) kit.Classes {
	scale := least / kit.MinExpected
	shrunk := make([]float64, len(dist))
	for i, p := range dist {
		shrunk[i] = p / scale
	}
	classes := kit.Merge(shrunk, n)
	for i := range classes {
		classes[i].Expected *= scale
	}
	return classes
}

// fit is the chi-square test of counts against a distribution with as many outcomes. Format
// names the members of a class, as in [kit.Span].
func fit(name string, dist []float64, counts []int64, format string) tests.Statistic {
	classes := merge(dist, kit.Sum(counts), wellFilled)
	return classes.Fit(counts).Statistic(name, func(c kit.Class) string {
		if c.First < c.Last && c.Last == len(dist)-1 {
			return fmt.Sprintf(format, fmt.Sprintf("%d or more", c.First))
		}
		return kit.Span(format)(c)
	})
}

// evenFit compares counts that should all be alike.
func evenFit(counts []int64) kit.Fit {
	dist := make([]float64, len(counts))
	for i := range dist {
		dist[i] = 1 / float64(len(dist))
	}
	return kit.Each(dist, kit.Sum(counts)).Fit(counts)
}

// addCounts adds each count to the one of sums at the same place.
func addCounts(sums, counts []int64) {
	for i, count := range counts {
		sums[i] += count
	}
}

// chiSquare returns a statistic with that distribution. Things names what was counted. Step
// bounds the gap between the least values that the statistic can take, which keeps
// its left tail honest with few degrees of freedom.
func chiSquare(name string, value, df, step float64, things string) tests.Statistic {
	verdict := "are uneven"
	if value < df {
		verdict = "are more even than chance allows"
	}
	tails := prob.Tails{Left: prob.ChiSquare(value+step, df).Left, Right: prob.ChiSquare(value, df).Right}
	seen := fmt.Sprintf("the counts of %s %s: chi-square is %s, where about %.0f is usual", things, verdict, kit.Round(value), df)
	s := kit.Continuous(name, value, tails, seen)
	if step == 0 {
		return s
	}
	return kit.Approximate(s, kit.LatticeError(df, 1/step))
}

// withRest gives the last outcome of a distribution the chance that the others leave.
func withRest(dist []float64) []float64 {
	rest := 1.0
	for _, p := range dist[:len(dist)-1] {
		rest -= p
	}
	dist[len(dist)-1] = max(rest, 0)
	return dist
}
