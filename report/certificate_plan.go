package report

import (
	"fmt"
	"io"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
)

type planJSON struct {
	Schema  int            `json:"schema"`
	Kind    string         `json:"kind"`
	Source  string         `json:"source"`
	Level   certify.Level  `json:"level"`
	Shard   battery.Shard  `json:"shard,omitzero"`
	Bytes   int64          `json:"bytes"`
	Seconds float64        `json:"expected_seconds"`
	Workers int            `json:"workers"`
	Starts  int            `json:"starts,omitempty"`
	Steps   []planStepJSON `json:"steps"`
}

type planStepJSON struct {
	certify.Step
	Bytes   int64   `json:"bytes"`
	Seconds float64 `json:"expected_seconds"`
}

// Plan draws the work that a certification will do, and its expected time.
func (p Printer) Plan(w io.Writer, e certify.Estimate) error {
	data := planJSON{
		Schema: battery.Schema, Kind: "plan", Source: e.Source, Level: e.Level, Shard: e.Shard,
		Bytes: e.Bytes, Seconds: e.Time.Seconds(), Workers: e.Workers, Starts: e.Starts,
	}
	var rows [][]string
	if e.Theory {
		rows = append(rows, []string{"theory", "the constants", "", ""})
	}
	for _, s := range e.Steps {
		data.Steps = append(data.Steps, planStepJSON{s.Step, s.Bytes, s.Time.Seconds()})
		if s.Bytes == 0 {
			rows = append(rows, []string{stepName(s.Step), s.Subject(), "too long", ""})
		} else {
			rows = append(rows, []string{stepName(s.Step), s.Subject(), number.Bytes(s.Bytes), words.Span(s.Time)})
		}
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading(fmt.Sprintf("Plan for %s at level %s", plain.Source(e.Source), e.Level))
		pg.Table([]page.Column{page.Left("Tests"), page.Left("On"), page.Right("Data"), page.Right("Core time")}, rows)
		pg.Paragraph(expectation(e))
	})
}

func expectation(e certify.Estimate) string {
	text := fmt.Sprintf("Expected time: about %s on %s", words.Span(max(e.Time, time.Second)), words.Counted(e.Workers, "core"))
	if e.Shard.Count > 0 {
		text += " for shard " + e.Shard.String()
	}
	text += ". The plan reads " + number.Bytes(e.Bytes)
	if e.Speed > 0 {
		text += fmt.Sprintf(", and the source gives %s a second.", number.Bytes(int64(e.Speed)))
	} else {
		text += ", and the time that takes is not counted."
	}
	if e.Starts > 0 {
		text += fmt.Sprintf(" The command is started about %d times.", e.Starts)
	}
	return text
}
