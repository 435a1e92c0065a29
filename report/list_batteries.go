package report

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/tests"
)

type kindJSON struct {
	Name    string   `json:"name"`
	Detects string   `json:"detects"`
	Type    string   `json:"go_type"`
	Keys    []string `json:"keys"`
}

// TestKinds draws the kinds of test: what each detects, and its parameters.
func (p Printer) TestKinds(w io.Writer, kinds []suites.Kind) error {
	data := []kindJSON{}
	var rows [][]string
	for _, k := range kinds {
		data = append(data, kindJSON{k.Name, k.Detects, k.Type, k.Keys})
		rows = append(rows, []string{k.Name, k.Detects, strings.Join(k.Keys, " ")})
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Section("Kinds of test")
		pg.Table([]page.Column{page.Left("Test"), page.Left("Detects"), page.Left("Parameters")}, rows)
	})
}

type needsJSON struct {
	Bytes   int64   `json:"bytes"`
	Memory  int64   `json:"memory"`
	Seconds float64 `json:"seconds"`
}

// wordBytes is the size of the words in which tests count their needs.
const wordBytes = 4

func needsToJSON(n tests.Needs) needsJSON {
	return needsJSON{wordBytes * n.Words, n.Memory, n.Time.Seconds()}
}

// cells writes the needs under needsColumns. Less than a megabyte is not worth
// a figure, and is not counted exactly.
func (n needsJSON) cells() []string {
	memory := "< 1 MB"
	if n.Memory >= 1e6 {
		memory = number.Bytes(n.Memory)
	}
	return []string{number.Bytes(n.Bytes), memory, words.Span(max(time.Duration(n.Seconds*1e9), 10*time.Millisecond))}
}

var needsColumns = []page.Column{page.Right("Data"), page.Right("Memory"), page.Right("Time")}

type batteryJSON struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Tests   int    `json:"tests"`
	needsJSON
	FileBytes    int64 `json:"file_bytes"`
	DefaultBytes int64 `json:"default_size,omitempty"`
}

// Batteries draws what each battery is for, and what it needs.
func (p Printer) Batteries(w io.Writer, list []*battery.Battery) error {
	if slices.Contains(list, nil) {
		return errors.New("a battery is nil")
	}
	data := []batteryJSON{}
	var rows [][]string
	var summaries []string
	for _, b := range list {
		needs, err := b.Needs(0)
		if err != nil {
			return err
		}
		d := batteryJSON{b.Name, b.Summary, needs.Tests, needsToJSON(needs.Needs), wordBytes * needs.SharedWords, b.DefaultBytes}
		data = append(data, d)
		rows = append(rows, append([]string{b.Name, strconv.Itoa(d.Tests), number.Bytes(d.FileBytes)}, d.cells()...))
		summary := b.Name + ": " + b.Summary + "."
		if b.DefaultBytes != 0 {
			summary += " It tests --bytes, or else the whole file, or else " + number.Bytes(b.DefaultBytes) + ", which the table assumes."
		}
		summaries = append(summaries, summary)
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Section("Batteries")
		pg.Table(append([]page.Column{page.Left("Battery"), page.Right("Tests"), page.Right("File")}, needsColumns...), rows)
		pg.Paragraph("File is the size of a file that the tests share, and Data what they read in all from a generator or a pipe. " +
			"Memory is the smallest budget that it runs in. Time is a rough figure for one fast core and a fast source.")
		pg.List(summaries)
	})
}

type rowJSON struct {
	Number     int    `json:"number"`
	Name       string `json:"name"`
	Detects    string `json:"detects"`
	Parameters string `json:"parameters"`
	needsJSON
}

// BatteryTests draws the tests of a battery, with their parameters and needs.
func (p Printer) BatteryTests(w io.Writer, list []battery.Row) error {
	data := []rowJSON{}
	var rows [][]string
	for _, row := range list {
		if row.Test == nil {
			return fmt.Errorf("row %d has no test", row.Number)
		}
		needs, err := row.Test.Needs()
		if err != nil {
			return err
		}
		about := row.Test.About()
		d := rowJSON{row.Number, about.Name, about.Detects, row.Parameters(), needsToJSON(needs)}
		data = append(data, d)
		rows = append(rows, append([]string{strconv.Itoa(d.Number), d.Name, d.Parameters}, d.cells()...))
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Section("Tests of the battery")
		pg.Table(append([]page.Column{page.Right("#"), page.Left("Test"), page.Left("Parameters")}, needsColumns...), rows)
	})
}
