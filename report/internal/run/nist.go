package run

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/tests"
)

// SP 800-22 has so many tests, which all apply to sequences of so many bits. It asks
// for so many sequences to judge the uniformity of their p-values.
const (
	auditTests        = 15
	lengthForAllTests = 1e6
	leastSequences    = 55
)

// An auditLine is a statistic of NIST SP 800-22, and the test that gave it.
type auditLine struct {
	number int
	battery.Statistic
}

// auditLines returns the statistics of a result, if all are of SP 800-22 and cut the
// input alike.
func auditLines(r *battery.Result) []auditLine {
	var lines []auditLine
	for _, test := range r.Tests {
		if test.OfValues {
			continue
		}
		for _, s := range test.Statistics {
			lines = append(lines, auditLine{test.Number, s})
			if a, first := s.Audit, lines[0].Audit; a == nil || a.Sequences != first.Sequences || a.Length != first.Length {
				return nil
			}
		}
	}
	return lines
}

// printed returns the figures that STS prints for the line, and any corrected ones.
func (l auditLine) printed() (sts, corrected *tests.Audit) {
	if l.Original != nil && l.Original.Audit != nil {
		return l.Original.Audit, l.Audit
	}
	return l.Audit, nil
}

// auditReport draws the standard's figures and criteria, and our verdicts beside them.
func auditReport(pg *page.Page, r *battery.Result, lines []auditLine) {
	pg.Paragraph(auditCut(r, *lines[0].Audit))
	if lines[0].Audit.Sequences == 1 {
		sequenceTable(pg, lines)
	} else {
		sequencesTable(pg, lines)
	}
	pg.Paragraph(auditCriteria(lines, r.Thresholds().Other))
	pg.Paragraph(noValidation)
}

const noValidation = "This report is no validation. NIST validates a generator only through its own programmes and accredited laboratories, " +
	"and no statistical test shows that one is fit for cryptography."

// auditCut says how the input was cut, and which parameters were set.
func auditCut(r *battery.Result, a tests.Audit) string {
	text := fmt.Sprintf("The input was cut into %s of %d bits", words.Counted(a.Sequences, "sequence"), a.Length)
	if rest := r.Size - int64(a.Sequences)*((int64(a.Length)+31)/32*4); rest > 0 {
		text += fmt.Sprintf(", which leaves out the last %s", words.Counted(int(rest), "byte"))
	}
	text += "."
	for _, test := range r.Tests {
		for parameter := range strings.FieldsSeq(test.Parameters) {
			if !strings.HasPrefix(parameter, "sequences=") && !strings.HasPrefix(parameter, "length=") {
				text += fmt.Sprintf(" %s has %s.", test.Name, parameter)
			}
		}
	}
	if a.Length < lengthForAllTests && len(r.Tests) < auditTests {
		text += " Tests that need longer sequences are left out."
	}
	return text
}

// flagged marks a figure that misses the standard's criterion.
func flagged(figure string, met bool) string {
	if met {
		return figure
	}
	return "*" + figure
}

func sequenceTable(pg *page.Page, lines []auditLine) {
	p := func(a *tests.Audit) string {
		if a == nil || a.Tested == 0 {
			return ""
		}
		return flagged(fmt.Sprintf("%.6f", a.P), a.ProportionMet())
	}
	var rows [][]string
	for _, l := range lines {
		sts, corrected := l.printed()
		rows = append(rows, []string{strconv.Itoa(l.number), l.Name, p(sts), p(corrected), mark(l.Statistic)})
	}
	pg.Table([]page.Column{page.Right("#"), page.Left("Test"), page.Right("STS p"), page.Right("Corrected"), page.Left("Verdict")}, rows)
}

// sequencesTable has the columns of STS's final report, in two tables that each fit
// a line of text.
func sequencesTable(pg *page.Page, lines []auditLine) {
	var summary, histogram [][]string
	add := func(number, name string, a *tests.Audit, verdict string) {
		bins, uniformity := []string{name}, ""
		for _, count := range a.Bins {
			bins = append(bins, strconv.Itoa(count))
		}
		if a.HasP() {
			uniformity = flagged(fmt.Sprintf("%.6f", a.P), a.UniformityMet())
		}
		passed := flagged(fmt.Sprintf("%d/%d", a.Passed, a.Tested), a.ProportionMet())
		summary, histogram = append(summary, []string{number, name, passed, uniformity, verdict}), append(histogram, bins)
	}
	for _, l := range lines {
		sts, corrected := l.printed()
		if corrected == nil {
			add(strconv.Itoa(l.number), l.Name, sts, mark(l.Statistic))
			continue
		}
		add(strconv.Itoa(l.number), l.Name, sts, "")
		add("", l.Name+", corrected", corrected, mark(l.Statistic))
	}
	cols := []page.Column{page.Left("p-values by tenths")}
	for bin := range len(lines[0].Audit.Bins) {
		cols = append(cols, page.Right("C"+strconv.Itoa(bin+1)))
	}
	pg.Table(cols, histogram)
	pg.Table([]page.Column{page.Right("#"), page.Left("Test"), page.Right("Passed"), page.Right("Uniformity"), page.Left("Verdict")}, summary)
}

// auditCriteria states the standard's criteria, and how many lines miss them.
func auditCriteria(lines []auditLine, failBelow float64) string {
	var applied, proportion, uniformity int
	var ranges []string
	byChance, seen := 0.0, map[int]bool{}
	for _, l := range lines {
		a, _ := l.printed()
		if a.Tested == 0 {
			continue
		}
		applied, byChance = applied+1, byChance+a.MissChance()
		if !a.ProportionMet() {
			proportion++
		}
		if !a.UniformityMet() {
			uniformity++
		}
		if least, most := a.Range(); !seen[a.Tested] {
			seen[a.Tested], ranges = true, append(ranges, fmt.Sprintf("%d to %d of %d", least, most, a.Tested))
		}
	}
	text := fmt.Sprintf("By SP 800-22, a sequence passes a test if its p-value is at least %g.", tests.AuditLevel)
	sequences := lines[0].Audit.Sequences
	switch {
	case applied == 0:
		return text
	case sequences == 1:
		text += fmt.Sprintf(" By STS's figures, %d of %s miss that (*).", proportion, words.Counted(applied, "line"))
	default:
		text += fmt.Sprintf(" The number that pass must be %s, and the uniformity of the p-values at least %g.", strings.Join(ranges, " or "), tests.AuditUniformity)
		if sequences < leastSequences {
			text += fmt.Sprintf(" The standard asks for %d sequences to judge uniformity.", leastSequences)
		}
		text += fmt.Sprintf(" By STS's figures, %d of %s miss the proportion and %d the uniformity (*).", proportion, words.Counted(applied, "line"), uniformity)
	}
	return text + fmt.Sprintf(" Even a perfect source gets %.2g such marks on average, so they do not decide the verdicts: "+
		"a line fails only if a good source would be as far off with a probability below %.2g.", byChance, failBelow)
}
