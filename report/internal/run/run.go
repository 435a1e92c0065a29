// Package run words the result of a battery: its tables, its verdict and its findings,
// and its records in CSV and JUnit.
package run

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/picture"
	"github.com/crush-rng/crush/report/internal/record"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/tests"
)

// A Layout says how a page will be read.
type Layout struct {
	// Terminal is set for text, whose last lines are those that stay in sight.
	Terminal bool
	// Live leaves out the table of lengths, which was printed as the run went.
	Live bool
}

// Lay puts a run on a page.
func Lay(pg *page.Page, r *battery.Result, layout Layout) {
	// Of dice, decks and the like, the bits are worth showing only if they failed.
	showBits := r.Symbols == nil || failsAsBits(r)
	pg.Heading(Title(r))
	pg.Paragraph(setting(r))
	record.Add(pg, r.Record)
	if r.Symbols != nil {
		pg.List(r.Symbols.Notes)
	}
	if !layout.Live && showBits {
		lengthTable(pg, r.Lengths)
	}
	if lines := auditLines(r); lines != nil {
		pg.Section("Statistics")
		auditReport(pg, r, lines)
		statisticTable(pg, distTests(r))
	} else if !isNoise(r) || r.Lengths == nil {
		statisticTable(pg, r)
	}
	pg.List(estimates(r))
	pg.NamedList("First-level p-values", firstLevels(r))
	pg.Pictures(func() []picture.Chart { return picture.Run(r, showBits) })
	pg.Sheet(func() [][]string { return Sheet(r) })
	conclude(pg, r, layout.Terminal)
	rawNoise(pg, r)
	record.Replay(pg, r.Command, r.Seeded)
}

// Title names the battery and the source.
func Title(r *battery.Result) string {
	if r.Symbols != nil {
		return r.Symbols.Kind + " in " + plain.Source(r.Source)
	}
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

// estimates words the figures that tests measured.
func estimates(r *battery.Result) []string {
	var items []string
	for _, test := range r.Tests {
		for _, e := range test.Estimates {
			text := strings.TrimSpace(fmt.Sprintf("%s: %s %s", e.Name, words.Figure(e.Value), e.Unit))
			items = append(items, strings.TrimSpace(text+". "+e.Note))
		}
	}
	return items
}

// conclude gives the verdict and its reasons. That against a baseline is the one
// that counts, so it comes last in a terminal and first on a page.
func conclude(pg *page.Page, r *battery.Result, terminal bool) {
	if r.Baseline == nil {
		pg.Verdict(string(r.Verdict), verdict(r))
		pg.List(findings(r))
		return
	}
	if !terminal {
		againstBaseline(pg, r)
	}
	pg.Paragraph(verdict(r))
	pg.List(findings(r))
	if terminal {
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
		parts = append(parts, distSetting(r)...)
	} else {
		parts = append(parts, values)
	}
	switch {
	case r.Size == 0 || r.Size == battery.Unlimited || r.Symbols != nil:
	case r.OnePass:
		parts = append(parts, "up to "+number.Bytes(r.Size))
	default:
		parts = append(parts, "up to "+number.Bytes(r.Size)+" a test")
	}
	text := strings.Join(parts, "; ") + "."
	if r.Runs != nil {
		text += fmt.Sprintf(" Each row tests that the p-values of a statistic are uniform over %s.", words.Counted(r.Repeats(), "run"))
	}
	if r.OmittedRuns > 0 {
		text += fmt.Sprintf(" To stay within the memory budget, the result keeps the details of only %d.", len(r.Runs))
	}
	if level := significance(r); level != "" {
		text += " " + level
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
			if s.Verdict == battery.Pass && r.Lengths != nil && !test.OfValues || s.Moot && r.Symbols != nil {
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

// EmptyShard is the verdict on a shard that got no work.
func EmptyShard(s battery.Shard) string {
	return fmt.Sprintf("EMPTY: shard %s is empty, as the work has fewer parts than there are shards.", s)
}

var kernels = map[string]string{"avx512": ", with AVX-512", "avx512-skylake": ", with Skylake's AVX-512", "avx2": ", with AVX2", "go": ", with plain Go"}

func verdict(r *battery.Result) string {
	if r.EmptyShard() {
		return EmptyShard(r.Shard)
	}
	passed, suspects, failed := r.Count(battery.Pass)-notApplicable(r), r.Count(battery.Suspect), r.Count(battery.Fail)
	total := words.Counted(passed+suspects+failed, "statistic")
	text := fmt.Sprintf("no failure in %s", total)
	switch {
	case failed > 0:
		text = fmt.Sprintf("%d of %s failed", failed, total)
	case passed+suspects > 0:
	case r.Verdict == battery.Pass && r.Runs != nil:
		text = "no run failed, and their p-values could not be tested together"
	case notApplicable(r) > 0:
		text = "no statistic applies to this input"
	default:
		text = "no test finished"
	}
	if suspects > 0 {
		text += fmt.Sprintf("; %d suspect", suspects)
	}
	if skipped := len(r.Skipped()); skipped > 0 {
		text += fmt.Sprintf("; %d of %s skipped", skipped, words.Counted(len(r.Tests), "test"))
	}
	if failed := failedRuns(r); len(failed) > 0 {
		text = fmt.Sprintf("%s failed. Taken together, %s", ofRuns(r, len(failed)), text)
	}
	read := number.Bytes(r.Bytes)
	if r.Symbols != nil {
		read = symbolCount(r.Symbols, max(r.Repeats(), 1))
	}
	return fmt.Sprintf("%s: %s. Read %s in %s%s.", strings.ToUpper(string(r.Verdict)), text, read, words.Span(r.Elapsed), kernels[r.Kernels])
}

func notApplicable(r *battery.Result) (n int) {
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			if s.Moot {
				n++
			}
		}
	}
	return n
}
