package battery

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/internal/text/number"
)

// Outcome is the verdict that decides an exit code. It is the Verdict, except
// that with a baseline only what got worse is a failure.
func (r *Result) Outcome() Verdict {
	switch {
	case r.Baseline == nil:
		return r.Verdict
	case r.Baseline.Worse:
		return Fail
	case r.incomplete() || !r.judged() || r.Baseline.SameOutputRequired && r.Baseline.Output != SameOutput:
		return Incomplete
	}
	return Pass
}

// Against sets r.Baseline to how r differs from a baseline. The source may be
// another, but the battery, view, size and number of runs must be the same.
func (r *Result) Against(baseline *Result) error {
	if err := r.mismatch(baseline, r.Repeats()); err != nil {
		return err
	}
	now, before := r.findings(), baseline.findings()
	c := &Change{New: []Failure{}, Known: []Failure{}, Fixed: []Failure{}, FailedAt: baseline.failedAt(), Output: r.output(baseline)}
	for _, test := range r.Tests {
		if _, known := baseline.test(test.Number); !known {
			c.Added = append(c.Added, AddedTest{test.Number, test.Name, verdictOn(test, now)})
		}
	}
	for _, f := range now {
		if c.accepts(f, before) {
			c.Known = append(c.Known, f.Failure)
		} else {
			c.New = append(c.New, f.Failure)
		}
	}
	// A growing battery that stopped early has not shown that a failure is gone.
	wentOn := r.failedAt() == 0 && (c.FailedAt == 0 || !r.incomplete())
	for _, f := range before {
		if test, ran := r.test(f.Test); ran && test.Done() && wentOn && !slices.ContainsFunc(now, f.same) {
			c.Fixed = append(c.Fixed, f.Failure)
		}
	}
	c.Worse = len(c.New) > 0
	r.Baseline = c
	return nil
}

func (f Finding) same(other Finding) bool { return f.Failure == other.Failure }

func verdictOn(test TestResult, failures []Finding) Verdict {
	switch {
	case slices.ContainsFunc(failures, func(f Finding) bool { return f.Test == test.Number }):
		return Fail
	case !test.Done():
		return Incomplete
	}
	return Pass
}

// accepts reports whether a failure is no worse than those of the baseline.
func (c *Change) accepts(f Finding, before []Finding) bool {
	switch {
	case f.Length == 0:
		return slices.ContainsFunc(before, f.same)
	case slices.ContainsFunc(c.Added, func(a AddedTest) bool { return a.Test == f.Test }):
		// A more sensitive test is no news about a source that failed already, or has not changed.
		return c.FailedAt > 0 || c.Output == SameOutput
	}
	// A growing battery stops at its first failure, whichever that is.
	return c.FailedAt > 0 && f.Length >= c.FailedAt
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
		return differs("distribution", cmp.Or(baseline.Law, "none"), cmp.Or(r.Law, "none"))
	case baseline.Battery != r.Battery:
		return differs("battery", baseline.Battery, r.Battery)
	case baseline.View != r.View:
		return differs("view", baseline.View.String(), r.View.String())
	case baseline.Size != r.Size:
		return differs("size", exactSize(baseline.Size), exactSize(r.Size))
	case baseline.Repeats() != runs:
		return differs("number of runs", fmt.Sprint(max(baseline.Repeats(), 1)), fmt.Sprint(max(runs, 1)))
	}
	for _, theirs := range baseline.Tests {
		ours, found := r.test(theirs.Number)
		// A growing battery is held to the length at which it failed, however it is tuned.
		if found && (ours.Name != theirs.Name || ours.Parameters != theirs.Parameters && !baseline.grew()) {
			return differs(fmt.Sprint("test ", theirs.Number), theirs.Name+" "+theirs.Parameters, ours.Name+" "+ours.Parameters)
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
	// At an Alpha, the last length may fail where it did not stop the run.
	if least == 0 && len(r.Lengths) > 0 && r.Alpha != 0 && slices.ContainsFunc(r.findings(), func(f Finding) bool { return f.Length > 0 }) {
		return r.Lengths[len(r.Lengths)-1].Bytes
	}
	return least
}
