package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/picture"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/tests"
)

// Run draws the result of a battery: the table of statistics, then the verdict,
// the failures in plain words, and the command that replays the run.
func (p Printer) Run(w io.Writer, r *battery.Result) error {
	if r == nil || slices.Contains(r.Runs, nil) {
		return errNoResult
	}
	if p.Format == JUnit {
		return junit.Write(w, runSuite(runTitle(r), r))
	}
	live := p.Live && p.Format == Text
	if live {
		if _, err := io.WriteString(w, "\n"); err != nil {
			return err
		}
	}
	return draw(p, w, r, func(pg *page.Page) {
		pg.Heading(runTitle(r))
		pg.Paragraph(setting(r))
		if !live {
			lengthTable(pg, r.Lengths)
		}
		if lines := auditLines(r); lines != nil {
			pg.Section("Statistics")
			auditReport(pg, r, lines)
			statisticTable(pg, ofLaw(r))
		} else {
			statisticTable(pg, r)
		}
		pg.Pictures(func() []picture.Chart { return picture.Run(r) })
		pg.Sheet(func() [][]string { return statisticSheet(r) })
		p.concludeRun(pg, r)
		replay(pg, r.Command, r.Seeded)
	})
}

// replay adds the command that does the work again, if there is one. Unless it names
// all that decides the data, it needs the same input too.
func replay(pg *page.Page, command string, selfContained bool) {
	switch {
	case command == "":
	case selfContained:
		pg.Command("Replay:", command)
	default:
		pg.Command("Replay, on the same input:", command)
	}
}

func runTitle(r *battery.Result) string {
	if r.Law != "" {
		return r.Battery + " on " + plain.Source(r.Source) + " as " + r.Law
	}
	return r.Battery + " on " + plain.Source(r.Source)
}

func statisticTable(pg *page.Page, r *battery.Result) {
	if rows := statisticRows(r); len(rows) > 0 {
		pg.Section("Statistics")
		pg.Table([]page.Column{page.Right("#"), page.Left("Test"), page.Right("Value"), page.Right("p"), page.Left("Verdict")}, rows)
	}
}

// concludeRun gives the verdict and its reasons. That against a baseline is the one
// that counts, so it comes last in a terminal and first on a page.
func (p Printer) concludeRun(pg *page.Page, r *battery.Result) {
	if r.Baseline == nil {
		pg.Verdict(string(r.Verdict), verdict(r))
		pg.List(findings(r))
		return
	}
	if p.Format != Text {
		againstBaseline(pg, r)
	}
	pg.Paragraph(verdict(r))
	pg.List(findings(r))
	if p.Format == Text {
		againstBaseline(pg, r)
	}
}

// setting says what was tested, and how.
func setting(r *battery.Result) string {
	var parts []string
	if r.Seeded {
		parts = append(parts, fmt.Sprintf("seed %d", r.Seed))
	}
	if r.Shard.Count > 0 {
		parts = append(parts, "shard "+r.Shard.String())
	}
	if r.Reading != "" {
		parts = append(parts, "read as "+r.Reading)
	}
	if r.Streams != battery.DefaultStreams {
		parts = append(parts, r.Streams.String()+" streams")
	}
	if r.View != generators.All {
		parts = append(parts, "view "+r.View.String())
	}
	values := fmt.Sprintf("%d-bit values", r.Bits)
	if r.Layout != battery.Whole {
		values += ", " + string(r.Layout)
	}
	if r.Law != "" {
		parts = append(parts, lawSetting(r)...)
	} else {
		parts = append(parts, values)
	}
	switch {
	case r.Size == 0 || r.Size == battery.Unlimited:
	case r.OnePass:
		parts = append(parts, "up to "+number.Bytes(r.Size))
	default:
		parts = append(parts, "up to "+number.Bytes(r.Size)+" a test")
	}
	text := strings.Join(parts, "; ") + "."
	if r.Runs != nil {
		text += fmt.Sprintf(" Each row tests that the p-values of a statistic are uniform over %s.", words.Counted(len(r.Runs), "run"))
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// statisticRows has every statistic, but of a growing battery only those that
// did not pass.
func statisticRows(r *battery.Result) [][]string {
	const mostSkipped = 12 // more would bury the rest
	const mostDecimals = 17
	var rows [][]string
	few := len(r.Skipped()) <= mostSkipped
	for _, test := range r.Tests {
		n := strconv.Itoa(test.Number)
		if !test.Done() && few {
			rows = append(rows, []string{n, test.Name, "", "", "skipped"})
		}
		for _, s := range test.Statistics {
			if s.Verdict == battery.Pass && r.Lengths != nil && !r.OfLaw(test.Number) {
				continue
			}
			value, p := words.Figure(s.Value), pValue(s.Statistic)
			if s.Decimals > 0 {
				value = strconv.FormatFloat(s.Value, 'f', min(s.Decimals, mostDecimals), 64)
			}
			if s.Moot {
				p = ""
			}
			rows = append(rows, []string{n, test.Label(s), value, p, mark(s)})
		}
	}
	return rows
}

// pValue writes a statistic's p. One near 1 is written as 1 less the left tail.
func pValue(s tests.Statistic) string {
	switch {
	case s.LogTail() >= math.Log(battery.SuspectBelow):
		return fmt.Sprintf("%.3f", s.P())
	case s.LogLeft < s.LogRight:
		return "1 - " + words.Chance(s.LogLeft)
	}
	return words.Chance(s.LogRight)
}

// mark is what a table says of a statistic's verdict.
func mark(s battery.Statistic) string {
	switch {
	case s.Verdict != battery.Pass:
		return strings.ToUpper(string(s.Verdict))
	case s.Moot:
		return "n/a"
	case len(s.Retests) > 0:
		return "pass on retest"
	}
	return "pass"
}

func verdict(r *battery.Result) string {
	passed, suspects, failed := r.Count(battery.Pass), r.Count(battery.Suspect), r.Count(battery.Fail)
	total := words.Counted(passed+suspects+failed, "statistic")
	text := fmt.Sprintf("no failure in %s", total)
	switch {
	case failed > 0:
		text = fmt.Sprintf("%d of %s failed", failed, total)
	case passed+suspects == 0:
		text = "no test finished"
	}
	if suspects > 0 {
		text += fmt.Sprintf("; %d suspect", suspects)
	}
	if skipped := len(r.Skipped()); skipped > 0 {
		text += fmt.Sprintf("; %d of %s skipped", skipped, words.Counted(len(r.Tests), "test"))
	}
	if failed := runsThat(r, battery.Fail); len(failed) > 0 {
		text = fmt.Sprintf("%d of %s failed. Taken together, %s", len(failed), words.Counted(len(r.Runs), "run"), text)
	}
	return fmt.Sprintf("%s: %s. Read %s in %s.", strings.ToUpper(string(r.Verdict)), text, number.Bytes(r.Bytes), words.Span(r.Elapsed))
}

// findings words any sign that the input was misread, then the failures, the
// suspects, and what did not run.
func findings(r *battery.Result) []string {
	var failures, suspects []string
	for _, test := range r.Tests {
		if text := failure(test); text != "" {
			failures = append(failures, text)
			continue
		}
		for _, s := range test.Statistics {
			if s.Verdict == battery.Suspect || len(s.Retests) > 0 {
				suspects = append(suspects, suspect(r, test, s))
			}
		}
	}
	return slices.Concat(r.Doubts, failedRuns(r), failures, suspects, mootPoints(r), omissions(r))
}

// failure words the worst failing statistic of a test, if it has one.
func failure(test battery.TestResult) string {
	var worst *battery.Statistic
	for i, s := range test.Statistics {
		if s.Verdict == battery.Fail && (worst == nil || s.LogTail() < worst.LogTail()) {
			worst = &test.Statistics[i]
		}
	}
	if worst == nil {
		return ""
	}
	shown, again := worst.Worst(), ""
	if len(worst.Retests) > 0 {
		again = fmt.Sprintf(" Its first p was %s, and fresh data gave %s.", pValue(worst.Statistic), retestValues(*worst))
	}
	seen := shown.Seen
	if seen == "" {
		seen = "p is " + pValue(shown)
	}
	return fmt.Sprintf("Test %d, %s: %s.%s", test.Number, test.Label(*worst), seen, again)
}

func suspect(r *battery.Result, test battery.TestResult, s battery.Statistic) string {
	text := fmt.Sprintf("Test %d, %s, ", test.Number, test.Label(s))
	switch {
	case s.Verdict == battery.Pass:
		return text + fmt.Sprintf("was suspect by chance: fresh data gave p = %s.", retestValues(s))
	case len(s.Retests) > 0:
		return text + fmt.Sprintf("stays suspect: %s. Fresh data gave p = %s.", s.Seen, retestValues(s))
	case r.Retests && r.Stopped == "" && r.Runs == nil:
		return text + fmt.Sprintf("is suspect, with no data left to retest it: %s. Good sources show a few suspects.", s.Seen)
	}
	return text + fmt.Sprintf("is suspect, and was not retested: %s. Good sources show a few suspects.", s.Seen)
}

func retestValues(s battery.Statistic) string {
	var values []string
	for _, again := range s.Retests {
		values = append(values, pValue(again))
	}
	return strings.Join(values, ", then ")
}

// mootPoints says why statistics do not apply, once for each reason that a test has.
func mootPoints(r *battery.Result) []string {
	var items []string
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			item := fmt.Sprintf("Test %d, %s, has n/a because %s.", test.Number, test.Name, s.Seen)
			if s.Moot && !slices.Contains(items, item) {
				items = append(items, item)
			}
		}
	}
	return items
}

// omissions says why tests were skipped, and how much data they need.
func omissions(r *battery.Result) []string {
	var items []string
	var sizes []string
	bySize := map[string][]battery.TestResult{}
	var most, sum int64
	for _, test := range r.Skipped() {
		if size := inputSize(r, test.NeedsBytes); test.NeedsBytes > 0 {
			if bySize[size] == nil {
				sizes = append(sizes, size)
			}
			bySize[size] = append(bySize[size], test)
			most, sum = max(most, test.NeedsBytes), sum+test.NeedsBytes
		}
	}
	for _, size := range sizes {
		var numbers []int
		for _, test := range bySize[size] {
			numbers = append(numbers, test.Number)
		}
		if len(numbers) == 1 {
			items = append(items, fmt.Sprintf("Test %d, %s, needs %s of input.", numbers[0], bySize[size][0].Name, size))
		} else {
			items = append(items, fmt.Sprintf("Tests %s each need %s of input.", number.Ranges(numbers), size))
		}
	}
	if sum > most && r.Streams == battery.Sequential {
		items = append(items, fmt.Sprintf("One after another, the skipped tests need %s. Sharing a file, they need %s.", inputSize(r, sum), inputSize(r, most)))
	}
	if short := runsThat(r, battery.Incomplete); len(short) > 0 {
		items = append(items, fmt.Sprintf("%d of %s are incomplete.", len(short), words.Counted(len(r.Runs), "run")))
	}
	if r.Stopped != "" {
		items = append(items, "The run is not whole: "+r.Stopped+".")
	}
	return items
}

// runsThat returns the indices of the runs of a repeat that have a verdict.
func runsThat(r *battery.Result, v battery.Verdict) []int {
	var found []int
	for i, run := range r.Runs {
		if run.Verdict == v {
			found = append(found, i)
		}
	}
	return found
}

// failedRuns words a failure of each of the first few runs that failed.
func failedRuns(r *battery.Result) []string {
	const most = 5
	var items []string
	failed := runsThat(r, battery.Fail)
	for _, i := range failed[:min(most, len(failed))] {
		run, seed := r.Runs[i], ""
		if run.Seeded {
			seed = fmt.Sprintf(", seed %d", run.Seed)
		}
		if k := slices.IndexFunc(run.Tests, func(t battery.TestResult) bool { return failure(t) != "" }); k >= 0 {
			items = append(items, fmt.Sprintf("Run %d%s. %s", i+1, seed, failure(run.Tests[k])))
		}
	}
	return items
}
