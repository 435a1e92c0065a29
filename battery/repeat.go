package battery

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery/internal/input"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// A summary judges the runs of a repeat together: each of its statistics is the
// Anderson-Darling test that the runs' first p-values are uniform.
type summary struct {
	seed    uint64
	runs    int
	tests   []TestResult
	series  map[seriesKey]*series
	order   []seriesKey
	stopped string
	err     error
	elapsed time.Duration
}

// A seriesKey names a statistic. Two statistics of a test may have one name.
type seriesKey struct {
	test, occurrence int
	name             string
}

// A series is one statistic, in all the runs that it applied to.
type series struct {
	tails   []prob.Tails
	inexact float64
	// reason is why it did not apply, in some run.
	reason   string
	evidence tests.Evidence
}

// add takes in the next run.
func (m *summary) add(run *Result) {
	m.stopped, m.err, m.elapsed = cmp.Or(m.stopped, run.Stopped), cmp.Or(m.err, run.Err), m.elapsed+run.Elapsed
	for _, test := range run.Tests {
		sum := m.test(test)
		sum.Bytes += test.Bytes
		sum.RetestBytes += test.RetestBytes
		sum.Elapsed += test.Elapsed
		met := map[string]int{}
		for k, s := range test.Statistics {
			series := m.seriesOf(seriesKey{test.Number, met[s.Name], s.Name}, s.Evidence)
			met[s.Name]++
			if s.Moot {
				series.reason = s.Seen
				continue
			}
			share := (float64(input.DeriveSeed(m.seed, m.runs, test.Number, k)>>11) + 0.5) / (1 << 53)
			series.tails, series.inexact = append(series.tails, smoothed(s.Statistic, share)), max(series.inexact, s.Inexact)
		}
	}
	m.runs++
}

// test returns the sum of a test's results so far.
func (m *summary) test(test TestResult) *TestResult {
	i, found := slices.BinarySearchFunc(m.tests, test.Number, func(t TestResult, number int) int { return t.Number - number })
	if !found {
		test.Bytes, test.RetestBytes, test.Elapsed, test.Statistics, test.Estimates = 0, 0, 0, nil, nil
		m.tests = slices.Insert(m.tests, i, test)
	}
	return &m.tests[i]
}

func (m *summary) seriesOf(key seriesKey, e tests.Evidence) *series {
	if m.series == nil {
		m.series = map[seriesKey]*series{}
	}
	if m.series[key] == nil {
		m.series[key] = &series{evidence: tests.Evidence{Test: e.Test, Flaw: e.Flaw, LowBits: e.LowBits}}
		m.order = append(m.order, key)
	}
	return m.series[key]
}

// finish makes r the result of the repeat. Its Runs are left to the caller.
func (m *summary) finish(r *Result) {
	for _, key := range m.order {
		s := m.series[key].statistic(key.name)
		sum := m.test(TestResult{Number: key.test})
		sum.Skipped, sum.NeedsBytes = "", 0
		sum.Statistics = append(sum.Statistics, Statistic{Statistic: s, Verdict: judge(s)})
	}
	r.Tests, r.Stopped, r.Err, r.Elapsed = m.tests, m.stopped, m.err, m.elapsed
	r.conclude()
}

// mostError bounds the error of a statistic's p-values, in units of 1/√runs. The
// p-values of a good source stray by about 0.87 of those by chance.
const mostError = 0.25

func (s *series) statistic(name string) tests.Statistic {
	reason := s.reason
	if runs := len(s.tails); math.Sqrt(float64(runs))*s.inexact > mostError {
		reason = fmt.Sprintf("at this size its p-values are only good to about %.2g, and %d runs would show that error", s.inexact, runs)
	} else if runs > 0 {
		judged := uniformity(name, s.tails)
		judged.Evidence = s.evidence
		return judged
	}
	return tests.Statistic{Name: name, Discrete: true, Moot: true, Seen: reason}
}

// smoothed returns tails that are exactly uniform for a good source. It shares
// out the chance of a discrete statistic's own value: a part v goes to the right.
func smoothed(s tests.Statistic, v float64) prob.Tails {
	switch {
	case !s.Discrete && s.LogLeft < s.LogRight:
		// A continuous distribution may stand in for a discrete one, with a floor on its left
		// tail, so the right one is trusted where it has digits.
		if s.LogRight < -1e-9 {
			return prob.FromRight(s.LogRight)
		}
		return prob.FromLeft(s.LogLeft)
	case !s.Discrete:
		return prob.FromRight(s.LogRight)
	}
	return prob.Tails{Left: s.LogLeft, Right: s.LogRight}.Smooth(v)
}

// uniformity returns the Anderson-Darling statistic of some p-values.
func uniformity(name string, sample []prob.Tails) tests.Statistic {
	slices.SortFunc(sample, func(a, b prob.Tails) int { return cmp.Or(cmp.Compare(a.Right, b.Right), cmp.Compare(b.Left, a.Left)) })
	const floor = -1e6 // keeps the sum finite
	n := float64(len(sample))
	value, low, high := -n, 0, 0
	for i, t := range sample {
		rank := 2*float64(i) + 1
		value -= (float64(rank*max(t.Right, floor)) + float64((2*n-rank)*max(t.Left, floor))) / n
		if t.Right < math.Log(0.1) {
			low++
		} else if t.Left < math.Log(0.1) {
			high++
		}
	}
	t := prob.AndersonDarling(value, int64(len(sample)))
	seen := fmt.Sprintf("its p-values in %d runs are not uniform: %d are below 0.1 and %d above 0.9", len(sample), low, high)
	if t.Left < t.Right {
		seen = fmt.Sprintf("its p-values in %d runs are more evenly spread than chance allows", len(sample))
	}
	return tests.Statistic{Name: name, Value: value, LogLeft: t.Left, LogRight: t.Right, Seen: seen}
}
