package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
)

var lengthColumns = []page.Column{page.Right("Length"), page.Right("Statistics"), page.Right("Least tail"), page.Left("Verdict"), page.Left("Of")}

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

// Length draws one length of a growing battery as a line of text, as soon as it
// is judged. The first has the headings above it.
func (p Printer) Length(w io.Writer, l battery.Length, first bool) error {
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
	if p.Color {
		text = page.Paint(text)
	}
	_, err := io.WriteString(w, text)
	return err
}
