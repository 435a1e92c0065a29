package battery

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/text/number"
)

// A Change is how a result differs from a baseline: an earlier result whose
// failures are known and accepted.
type Change struct {
	// Worse is set if there is a new failure, or in a growing battery an earlier one.
	Worse bool `json:"worse"`
	// New are the failures that make it worse, Known the other failures, and
	// Fixed those of the baseline whose test now runs without them.
	New   []Failure `json:"new"`
	Known []Failure `json:"known"`
	Fixed []Failure `json:"fixed"`
	// FailedAt is the length at which a growing baseline failed, or 0.
	FailedAt int64 `json:"failed_at,omitempty"`
	// Output says whether the source gave the same values as in the baseline.
	Output Output `json:"output"`
}

// Output says whether two runs saw the same values, as their statistics show.
type Output string

// The answers. Runs with another seed or stream mode cannot be compared.
const (
	SameOutput    Output = "same"
	ChangedOutput Output = "changed"
	NotCompared   Output = "not compared"
)

// A Failure names a statistic that failed.
type Failure struct {
	Test      int    `json:"test"`
	Statistic string `json:"statistic"`
}

// Outcome is the verdict that decides an exit code. It is the Verdict, except
// that with a baseline only what got worse is a failure.
func (r *Result) Outcome() Verdict {
	switch {
	case r.Baseline == nil || r.Baseline.Worse:
		return r.Verdict
	case r.incomplete():
		return Incomplete
	}
	return Pass
}

// Against sets r.Baseline to how r differs from a baseline. The source may be
// another, but the battery, view, size and number of runs must be the same.
func (r *Result) Against(baseline *Result) error {
	if err := r.mismatch(baseline, len(r.Runs)); err != nil {
		return err
	}
	now, before := r.failures(), baseline.failures()
	c := &Change{New: []Failure{}, Known: []Failure{}, Fixed: []Failure{}, FailedAt: baseline.failedAt(), Output: r.output(baseline)}
	for _, f := range now {
		// A growing battery stops at its first failure, whichever that is.
		at := r.failedAt()
		if r.OfLaw(f.Test) {
			at = 0
		}
		if at > 0 && c.FailedAt > 0 && at >= c.FailedAt || at == 0 && slices.Contains(before, f) {
			c.Known = append(c.Known, f)
		} else {
			c.New = append(c.New, f)
		}
	}
	for _, f := range before {
		ran := slices.ContainsFunc(r.Tests, func(t TestResult) bool { return t.Number == f.Test && t.Done() })
		if ran && r.failedAt() == 0 && (c.FailedAt == 0 || !r.incomplete()) && !slices.Contains(now, f) {
			c.Fixed = append(c.Fixed, f)
		}
	}
	c.Worse = len(c.New) > 0
	r.Baseline = c
	return nil
}

// mismatch says why a result of so many runs cannot be held to a baseline.
func (r *Result) mismatch(baseline *Result, runs int) error {
	differs := func(what, theirs, ours string) error {
		return fmt.Errorf("the baseline has another %s: %s, where this run has %s", what, theirs, ours)
	}
	switch {
	case baseline == nil:
		return errors.New("the baseline is nil")
	case baseline.Shard.Count > 0 || r.Shard.Count > 0:
		return errors.New("a baseline applies to whole runs: merge the shards first")
	case baseline.Law != r.Law:
		return differs("law", cmp.Or(baseline.Law, "none"), cmp.Or(r.Law, "none"))
	case baseline.Battery != r.Battery:
		return differs("battery", baseline.Battery, r.Battery)
	case baseline.View != r.View:
		return differs("view", baseline.View.String(), r.View.String())
	case baseline.Size != r.Size:
		return differs("size", exactSize(baseline.Size), exactSize(r.Size))
	case len(baseline.Runs) != runs:
		return differs("number of runs", fmt.Sprint(max(len(baseline.Runs), 1)), fmt.Sprint(max(runs, 1)))
	}
	for _, theirs := range baseline.Tests {
		i := slices.IndexFunc(r.Tests, func(t TestResult) bool { return t.Number == theirs.Number })
		// A growing battery is held to the length at which it failed, however it is tuned.
		if i >= 0 && (r.Tests[i].Name != theirs.Name || r.Tests[i].Parameters != theirs.Parameters && !baseline.grew()) {
			return differs(fmt.Sprint("test ", theirs.Number), theirs.Name+" "+theirs.Parameters, r.Tests[i].Name+" "+r.Tests[i].Parameters)
		}
	}
	return nil
}

// grew reports whether the result is that of a growing battery.
func (r *Result) grew() bool {
	return len(r.Lengths) > 0 || slices.ContainsFunc(r.Runs, (*Result).grew)
}

func exactSize(bytes int64) string {
	if bytes == Unlimited {
		return "unlimited"
	}
	return fmt.Sprintf("%s (%d bytes)", number.Bytes(bytes), bytes)
}

// checkBaseline finds out before a run what Against would say after it.
func (p *plan) checkBaseline() error {
	if p.Baseline == nil {
		return nil
	}
	r := p.header()
	r.Shard = p.Shard
	for _, j := range p.jobs {
		r.Tests = append(r.Tests, j.result)
	}
	return r.mismatch(p.Baseline, p.Repeat)
}

// failures returns the statistics that failed, in any run of a repeat too.
func (r *Result) failures() []Failure {
	var all []Failure
	for _, f := range r.findings() {
		all = append(all, f.Failure)
	}
	return all
}

// failedAt returns the least length at which a growing battery failed, or 0.
func (r *Result) failedAt() int64 {
	var least int64
	for _, run := range append([]*Result{r}, r.Runs...) {
		for _, l := range run.Lengths {
			if l.Verdict == Fail && (least == 0 || l.Bytes < least) {
				least = l.Bytes
			}
		}
	}
	return least
}

// output compares the statistics that both results have.
func (r *Result) output(baseline *Result) Output {
	if r.Seed != baseline.Seed || r.Seeded != baseline.Seeded || r.Streams != baseline.Streams {
		return NotCompared
	}
	if len(r.Runs) > 0 {
		return r.Runs[0].output(baseline.Runs[0])
	}
	if !slices.EqualFunc(r.Lengths, baseline.Lengths, func(a, b Length) bool { return a.Bytes == b.Bytes }) {
		if r.incomplete() || baseline.incomplete() {
			return NotCompared
		}
		return ChangedOutput
	}
	answer := NotCompared
	for i, ours := range r.Tests {
		k := slices.IndexFunc(baseline.Tests, func(t TestResult) bool { return t.Number == ours.Number })
		if r.Streams == Sequential && (k != i || !ours.Done() || !baseline.Tests[k].Done()) {
			break // the tests no longer start at the same word
		}
		if k < 0 || !ours.Done() || !baseline.Tests[k].Done() {
			continue
		}
		if answer = SameOutput; !slices.EqualFunc(ours.Statistics, baseline.Tests[k].Statistics, func(a, b Statistic) bool {
			return a.Value == b.Value || math.Abs(a.Value-b.Value) <= 1e-9*max(math.Abs(a.Value), 1)
		}) {
			return ChangedOutput
		}
	}
	return answer
}

// A Finding is a statistic that failed, in the run with the given seed.
type Finding struct {
	Failure
	Seed uint64
	// P is the first p-value, and Seen the plain words of the worst result.
	P    float64
	Seen string
	// Known is set if the baseline accepts it.
	Known bool
}

func (f Finding) String() string { return fmt.Sprintf("%s, p = %.2g: %s", f.Statistic, f.P, f.Seen) }

// Findings returns the failures of one test, those in the runs of a repeat too.
// Each statistic appears once.
func (r *Result) Findings(testNumber int) []Finding {
	return slices.DeleteFunc(r.findings(), func(f Finding) bool { return f.Test != testNumber })
}

func (r *Result) findings() []Finding {
	var all []Finding
	met := map[Failure]bool{}
	for _, run := range append(slices.Clone(r.Runs), r) {
		for _, test := range run.Tests {
			for _, s := range test.Statistics {
				if f := (Failure{test.Number, test.Label(s)}); s.Verdict == Fail && !met[f] {
					met[f] = true
					all = append(all, Finding{f, run.Seed, s.P(), s.Worst().Seen, r.Baseline != nil && slices.Contains(r.Baseline.Known, f)})
				}
			}
		}
	}
	return all
}
