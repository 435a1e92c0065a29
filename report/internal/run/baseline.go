package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
)

// againstBaseline says what has changed since the baseline.
func againstBaseline(pg *page.Page, r *battery.Result) {
	c := r.Baseline
	pg.Verdict(string(r.Outcome()), baselineVerdict(r))
	var items []string
	for _, f := range c.New {
		items = append(items, fmt.Sprintf("New: test %d, %s.", f.Test, f.Statistic))
	}
	for _, f := range c.Fixed {
		items = append(items, fmt.Sprintf("No longer fails: test %d, %s.", f.Test, f.Statistic))
	}
	pg.List(append(items, addedTests(r)...))
}

// addedTests words the tests that the baseline lacks.
func addedTests(r *battery.Result) []string {
	var items []string
	var passed []int
	for _, test := range r.Baseline.Added {
		worse := slices.ContainsFunc(r.Baseline.New, func(f battery.Failure) bool { return f.Test == test.Test })
		switch {
		case test.Verdict == battery.Pass:
			passed = append(passed, test.Test)
		case test.Verdict == battery.Fail && !worse:
			items = append(items, fmt.Sprintf("Test %d, %s, is new to the baseline, and fails on its own. The source is no worse than it was; "+
				"store a new baseline to accept this.", test.Test, test.Name))
		case test.Verdict == battery.Fail:
			items = append(items, fmt.Sprintf("Test %d, %s, is new to the baseline, and fails on its own.", test.Test, test.Name))
		}
	}
	if passed != nil {
		items = append(items, fmt.Sprintf("Tests that are new to the baseline, and pass on their own: %s.", number.Ranges(passed)))
	}
	return items
}

const changedOutput = "the output has changed, and had to stay the same"

func baselineVerdict(r *battery.Result) string {
	c := r.Baseline
	text := words.Counted(len(c.Known), "known failure") + ", and no new one"
	switch {
	case c.Worse && len(c.New) == 0:
		return "FAIL against the baseline: " + changedOutput + ". No statistic is worse."
	case c.Worse && c.FailedAt > 0:
		text = "it fails sooner than the baseline's " + number.Bytes(c.FailedAt)
	case c.Worse:
		text = words.Counted(len(c.New), "new failure")
	case c.FailedAt > 0 && len(c.Known) > 0:
		text = "it fails no sooner than the baseline's " + number.Bytes(c.FailedAt)
	}
	output := map[battery.Output]string{
		battery.SameOutput:    "The output is the same.",
		battery.ChangedOutput: "The output itself has changed.",
		battery.NotCompared:   "The output was not compared, as the runs differ in seed, stream mode or length.",
	}[c.Output]
	return fmt.Sprintf("%s against the baseline: %s. %s", strings.ToUpper(string(r.Outcome())), text, output)
}
