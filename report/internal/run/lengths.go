package run

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
)

var lengthColumns = []page.Column{page.Right("Length"), page.Right("Statistics"), page.Right("Smallest p"), page.Left("Verdict"), page.Left("Worst statistic")}

func lengthCells(l battery.Length) []string {
	verdict := string(l.Verdict)
	if l.Verdict != battery.Pass {
		verdict = strings.ToUpper(verdict)
	}
	return []string{number.Bytes(l.Bytes), strconv.Itoa(l.Statistics), words.Chance(l.LogTail), verdict, l.Worst}
}

func lengthTable(pg *page.Page, lengths []battery.Length) {
	var rows [][]string
	for _, l := range lengths {
		rows = append(rows, lengthCells(l))
	}
	if len(rows) > 0 {
		pg.Section("Lengths")
		pg.Table(lengthColumns, rows)
	}
}

// LengthLine writes one length as a line of text. The first has the headings above it.
func LengthLine(l battery.Length, first bool) string {
	line := func(c []string) string {
		return runewidth.Truncate(fmt.Sprintf("%8s  %10s  %11s  %-7s  %s", c[0], c[1], c[2], c[3], plain.Line(c[4])), page.Width, "…") + "\n"
	}
	text := line(lengthCells(l))
	if first {
		var titles []string
		for _, c := range lengthColumns {
			titles = append(titles, c.Title)
		}
		text = line(titles) + text
	}
	return text
}

// badStart says so if only the first values of a stream failed.
func badStart(r *battery.Result) []string {
	bytes := r.BadStart()
	if bytes == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Only the start is bad: the failures lie in the first %s, and what follows did not show them. The seeding is the likely cause, "+
		"or in a file a header. Mix the seed into the whole state or discard the first values, and test again.", number.Bytes(bytes))}
}

// limitsOfPass says how far a growing battery looked before it passed, and what it left out.
func limitsOfPass(r *battery.Result) []string {
	if r.Verdict != battery.Pass || len(r.Lengths) == 0 || r.Law != "" {
		return nil
	}
	length := number.Bytes(r.Lengths[len(r.Lengths)-1].Bytes)
	items := []string{strings.TrimSpace(fmt.Sprintf("The battery read %s, and would miss a flaw that takes longer to show. %s", length, r.Caveat))}
	if len(r.LeftOut) > 0 {
		items = append(items, "Tests left out, as they need a longer stream or values of another size: "+strings.Join(r.LeftOut, ", ")+".")
	}
	return items
}
