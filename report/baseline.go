package report

import (
	"fmt"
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
	pg.List(items)
}

func baselineVerdict(r *battery.Result) string {
	c := r.Baseline
	text := words.Counted(len(c.Known), "known failure") + ", and no new one"
	switch {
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
		battery.NotCompared:   "The output was not compared, as the runs share no stream.",
	}[c.Output]
	return fmt.Sprintf("%s against the baseline: %s. %s", strings.ToUpper(string(r.Outcome())), text, output)
}
