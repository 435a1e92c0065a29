package report

import (
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/period"
	"github.com/crush-rng/crush/theory/probe"
)

type periodJSON struct {
	Schema      int            `json:"schema"`
	Source      string         `json:"source"`
	Verdict     period.Verdict `json:"verdict"`
	Period      string         `json:"period,omitempty"`
	PeriodLog2  float64        `json:"period_log2,omitempty"`
	Maximum     string         `json:"maximum,omitempty"`
	MaximumLog2 float64        `json:"maximum_log2,omitempty"`
	Reasons     []string       `json:"reasons"`
	Probe       *probe.Step    `json:"probe,omitempty"`
	Jumps       []jumpJSON     `json:"jumps,omitempty"`
}

// Period draws what was shown of a generator's period.
func (p Printer) Period(w io.Writer, source string, r period.Result) error {
	return p.PeriodAndJumps(w, Period{Source: source, Result: r})
}

// Period is what [Printer.PeriodAndJumps] draws.
type Period struct {
	// Source is the name of the generator.
	Source string
	Result period.Result
	// Probe is what [probe.Of] found of the generator's step, or nil if it was not probed.
	Probe *probe.Step
	// Jumps are drawn as arrays in C. There may be none.
	Jumps []f2.Jump
	// Width is the bits in a word of those arrays: 32, or 64 for any other value.
	Width int
}

// PeriodAndJumps is [Printer.Period] with what probing found, and with jump polynomials.
func (p Printer) PeriodAndJumps(w io.Writer, q Period) error {
	if slices.ContainsFunc(q.Jumps, func(j f2.Jump) bool { return j.Distance == nil }) {
		return lacks("distance of a jump")
	}
	source, r := q.Source, q.Result
	data := periodJSON{Schema: theorySchema, Source: source, Verdict: r.Verdict, Reasons: r.Reasons, Probe: q.Probe, Jumps: q.jumps()}
	if r.Period != nil {
		data.Period, data.PeriodLog2 = r.Period.String(), number.Log2(r.Period)
	}
	if r.Maximum != nil {
		data.Maximum, data.MaximumLog2 = r.Maximum.String(), number.Log2(r.Maximum)
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading("Period of " + source)
		drawProbe(pg, q.Probe)
		pg.Table([]page.Column{page.Left("Period"), page.Left("Steps"), page.Right("log2")}, [][]string{
			periodRow("Longest cycle", r.Period), periodRow("Most for this form", r.Maximum),
		})
		pg.List(r.Reasons)
		q.drawJumps(pg)
		verdict := map[period.Verdict]string{
			period.Full:      "The full period is proved.",
			period.NotFull:   "The period is not full: other constants of this size give a longer one.",
			period.NotProved: "The full period is not proved, and not refuted.",
		}[r.Verdict]
		if r.Period != nil {
			verdict += fmt.Sprintf(" A simulation should draw far fewer values than the period; a common rule is its square root, about 2^%.0f.", data.PeriodLog2/2)
		}
		pg.Verdict("", verdict)
	})
}

func drawProbe(pg *page.Page, s *probe.Step) {
	if s != nil {
		pg.Paragraph(strings.Join(s.Findings(), " "))
	}
}

func periodRow(name string, n *big.Int) []string {
	if n == nil {
		return []string{name, "not known", ""}
	}
	return []string{name, number.Short(n), fmt.Sprintf("%.2f", number.Log2(n))}
}
