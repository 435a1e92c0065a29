package report

import (
	"io"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/run"
)

// Run draws the result of a battery: the table of statistics, then the verdict,
// the failures in plain words, and the command that replays the run.
func (p Printer) Run(w io.Writer, r *battery.Result) error {
	if r == nil || slices.Contains(r.Runs, nil) {
		return errNoResult
	}
	if p.Format == JUnit {
		return junit.Write(w, run.Suite(run.Title(r), r))
	}
	live := p.Live && p.Format == Text
	if live {
		if _, err := io.WriteString(w, "\n"); err != nil {
			return err
		}
	}
	return draw(p, w, r, func(pg *page.Page) { run.Lay(pg, r, run.Layout{Terminal: p.Format == Text, Live: live}) })
}

// Length draws one length of a growing battery as a line of text, as soon as it
// is judged. The first has the headings above it.
func (p Printer) Length(w io.Writer, l battery.Length, first bool) error {
	text := run.LengthLine(l, first)
	if p.Color {
		text = page.Paint(text)
	}
	_, err := io.WriteString(w, text)
	return err
}
