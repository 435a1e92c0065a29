package battery

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// summarise judges the runs of a repeat together: each statistic of the result
// is the Anderson-Darling test that the runs' first p-values are uniform.
func (r *Result) summarise() {
	// Two statistics of a test may have one name.
	type named struct {
		number, occurrence int
		name               string
	}
	samples := map[named][]prob.Tails{}
	order := map[int][]named{}
	byNumber := map[int]*TestResult{}
	inexact := map[named]float64{}
	r.Tests, r.Stopped, r.Elapsed = nil, "", 0
	for i, run := range r.Runs {
		r.Stopped, r.Elapsed = cmp.Or(r.Stopped, run.Stopped), r.Elapsed+run.Elapsed
		for _, test := range run.Tests {
			sum := byNumber[test.Number]
			if sum == nil {
				sum = &TestResult{Number: test.Number, Name: test.Name, Flaw: test.Flaw, Parameters: test.Parameters, Skipped: test.Skipped, NeedsBytes: test.NeedsBytes}
				byNumber[test.Number] = sum
			}
			sum.Bytes, sum.RetestBytes, sum.Elapsed = sum.Bytes+test.Bytes, sum.RetestBytes+test.RetestBytes, sum.Elapsed+test.Elapsed
			met := map[string]int{}
			for k, s := range test.Statistics {
				id := named{test.Number, met[s.Name], s.Name}
				if met[s.Name]++; samples[id] == nil {
					samples[id] = []prob.Tails{}
					order[test.Number] = append(order[test.Number], id)
				}
				if s.Moot {
					continue
				}
				inexact[id] = max(inexact[id], s.Inexact)
				chance := scramble(scramble(scramble(scramble(r.Seed)+uint64(i))+uint64(test.Number)) + uint64(k))
				samples[id] = append(samples[id], smoothed(s.Statistic, (float64(chance>>11)+0.5)/(1<<53)))
			}
		}
	}
	for number, sum := range byNumber {
		for _, id := range order[number] {
			s := tests.Statistic{Name: id.name, Discrete: true, Moot: true, Seen: "it is too coarse at this size for so many runs"}
			if n := float64(len(samples[id])); n > 0 && math.Sqrt(n)*inexact[id] <= 0.25 {
				s = uniformity(id.name, samples[id])
			}
			sum.Skipped, sum.NeedsBytes, sum.Statistics = "", 0, append(sum.Statistics, Statistic{Statistic: s, Verdict: judge(s)})
		}
		r.Tests = append(r.Tests, *sum)
	}
	r.sortTests()
	r.conclude()
}

func (r *Result) sortTests() {
	slices.SortFunc(r.Tests, func(a, b TestResult) int { return a.Number - b.Number })
}

// smoothed returns tails that are exactly uniform for a good source. It shares
// out the chance of a discrete statistic's own value: a part v goes to the right.
func smoothed(s tests.Statistic, v float64) prob.Tails {
	switch {
	case !s.Discrete && s.LogLeft < s.LogRight:
		// A continuous law may stand in for a discrete one, with a floor on its left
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
