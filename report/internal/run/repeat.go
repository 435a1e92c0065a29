package run

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/report/internal/words"
)

// failedRuns returns the indices of the runs of a repeat that failed.
func failedRuns(r *battery.Result) []int {
	var found []int
	for i, run := range r.Runs {
		if run.Verdict == battery.Fail {
			found = append(found, i)
		}
	}
	return found
}

// shortRuns counts the runs of a repeat that left some test undone.
func shortRuns(r *battery.Result) (n int) {
	for _, run := range r.Runs {
		if run.Verdict == battery.Incomplete && (run.Stopped != "" || len(run.Skipped()) > 0) {
			n++
		}
	}
	return n
}

// ofRuns words a count among the runs that a repeat has kept, as "3 of 10 runs".
func ofRuns(r *battery.Result, n int) string {
	text := fmt.Sprintf("%d of %s", n, words.Counted(r.Repeats(), "run"))
	if r.OmittedRuns > 0 {
		return "At least " + text
	}
	return text
}

// runNumber returns the place in a repeat of the run with an index.
func runNumber(r *battery.Result, i int) int { return cmp.Or(r.Runs[i].Run, i+1) }

// runFailures words a failure of each of the first few runs that failed.
func runFailures(r *battery.Result) []string {
	const most = 5
	var items []string
	failed := failedRuns(r)
	for _, i := range failed[:min(most, len(failed))] {
		run, seed := r.Runs[i], ""
		if run.Seeded {
			seed = fmt.Sprintf(", seed %d", run.Seed)
		}
		if k := slices.IndexFunc(run.Tests, func(t battery.TestResult) bool { return failure(t) != "" }); k >= 0 {
			items = append(items, fmt.Sprintf("Run %d%s. %s", runNumber(r, i), seed, failure(run.Tests[k])))
		}
	}
	return items
}
