package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/picture"
	"github.com/crush-rng/crush/report/internal/record"
	"github.com/crush-rng/crush/report/internal/run"
	"github.com/crush-rng/crush/report/internal/slice"
	"github.com/crush-rng/crush/report/internal/words"
)

// Comparison draws sources side by side: one table, how to read it, and the
// command that replays the work.
func (p Printer) Comparison(w io.Writer, c *compare.Comparison) error {
	if c == nil || slices.ContainsFunc(c.Rows, func(r compare.Row) bool { return slices.Contains(r.Results, nil) }) {
		return errNoResult
	}
	if p.Format == JUnit {
		return junit.Write(w, append(comparisonSuites(c), invalidSuites(c)...)...)
	}
	return draw(p, w, c, func(pg *page.Page) {
		title := "Comparison of " + words.Counted(len(c.Rows), "source")
		if c.Shard.Count > 0 {
			title += ", shard " + c.Shard.String()
		}
		pg.Heading(title)
		pg.Section("Failures and figures")
		cols, rows := comparisonTable(c)
		pg.WideTable(cols, rows, 1+len(rankColumns(c))+len(c.Batteries))
		pg.List(comparisonKey(c))
		pg.NamedList("Invalid members", invalidMembers(c))
		pg.NamedList("Also stopped", brokenRows(c))
		pg.NamedList("Files", comparisonRecords(c))
		pg.Pictures(func() []picture.Chart {
			return picture.Comparison(c, chartNames(c, slice.Map(rows, func(row []string) string { return row[0] })), cellText)
		})
		pg.Sheet(func() [][]string { return rankedSheet(c, comparisonSheet(c)) })
		pg.Verdict(string(c.Verdict), comparisonVerdict(c))
		record.Replay(pg, c.Command, true)
	})
}

func comparisonTable(c *compare.Comparison) ([]page.Column, [][]string) {
	ranks := rankColumns(c)
	cols := append([]page.Column{page.Left("Source")}, ranks...)
	for _, name := range c.Batteries {
		cols = append(cols, page.Right(name))
	}
	cols = append(cols, page.Right("Merit"), page.Right("Period"), page.Right("State"), page.Right("GB/s"))
	var rows [][]string
	for i, r := range c.Rows {
		row := append([]string{rowName(c, i)}, rankCells(r)[:len(ranks)]...)
		for _, name := range c.Batteries {
			row = append(row, cellText(r.Cell(name)))
		}
		state := ""
		if r.Profile.StateBits > 0 {
			state = strconv.Itoa(r.Profile.StateBits)
		}
		rows = append(rows, append(row, meritCell(r.Profile), periodCell(r.Profile.Period), state, speedCell(r.Speed)))
	}
	return cols, rows
}

// rowName adds the seed where that tells rows apart.
func rowName(c *compare.Comparison, i int) string {
	r := c.Rows[i]
	if slices.ContainsFunc(c.Rows, func(other compare.Row) bool { return other.Profile.Seed != r.Profile.Seed && other.Name() == r.Name() }) {
		return fmt.Sprintf("%s, seed %d", r.Name(), r.Profile.Seed)
	}
	return plain.Source(r.Name())
}

func cellText(c compare.Cell) string {
	text := fmt.Sprintf("%d/%d", c.Failed, c.Statistics)
	switch {
	case c.Statistics == 0:
		return "-"
	case c.Length > 0 && c.Verdict == battery.Fail:
		return number.Bytes(c.Length)
	case c.Length > 0:
		text = ">" + number.Bytes(c.Length)
	case c.Verdict == battery.Fail && c.Failed == 0:
		text = "FAIL" // one run of a repeat
	case c.Verdict == battery.Pass:
		text = "pass"
	}
	if c.Partial {
		text += "?"
	}
	return text
}

func meritCell(p profile.Profile) string {
	switch q := p.Equidistribution; {
	case p.Lattice != nil && p.Lattice.Worst().Merit < 1e-3:
		return strconv.FormatFloat(p.Lattice.Worst().Merit, 'e', 0, 64)
	case p.Lattice != nil:
		return strconv.FormatFloat(p.Lattice.Worst().Merit, 'f', 3, 64)
	case q != nil && q.Scrambled:
		return fmt.Sprintf("(Δ%d)", q.TotalGap)
	case q != nil:
		return fmt.Sprintf("Δ%d", q.TotalGap)
	}
	return ""
}

func periodCell(p *profile.Period) string {
	if p == nil {
		return ""
	}
	return fmt.Sprintf("%s2^%.0f", map[profile.Bound]string{profile.AtLeast: "≥", profile.AtMost: "≤"}[p.Bound], p.Log2)
}

// speedCell writes gigabytes a second to two digits.
func speedCell(bytesPerSecond float64) string {
	if bytesPerSecond <= 0 {
		return ""
	}
	speed := bytesPerSecond / 1e9
	return strconv.FormatFloat(speed, 'f', max(1-int(math.Floor(math.Log10(speed))), 0), 64)
}

// comparisonKey explains the kinds of cell that the table has.
func comparisonKey(c *compare.Comparison) []string {
	var counts, lengths, short, merits, gaps bool
	for _, r := range c.Rows {
		for _, name := range c.Batteries {
			cell := r.Cell(name)
			counts, lengths = counts || cell.Length == 0 && cell.Statistics > 0, lengths || cell.Length > 0
			short = short || cell.Partial || cell.Statistics == 0
		}
		merits, gaps = merits || r.Profile.Lattice != nil, gaps || r.Profile.Equidistribution != nil
	}
	var key []string
	add := func(needed bool, text string) {
		if needed {
			key = append(key, text)
		}
	}
	add(hasRanks(c), rankKey)
	add(counts, "A battery shows how many of its statistics failed.")
	add(lengths, "A size is the length at which the source failed; > marks one that it passed.")
	add(short, "A ? marks a battery that ran only in part, and - one that did not run.")
	add(merits, "Merit is the worst of the spectral test: from 0.6 it is very good, and under 0.1 poor for the generator's size.")
	add(gaps, "Δ is the total gap in equidistribution: 0 is best. In brackets it is that of a scrambled generator's linear engine.")
	return append(key, "The period is rounded, the state is in bits, and the speed is that of one core.")
}

func comparisonVerdict(c *compare.Comparison) string {
	if c.EmptyShard() {
		return run.EmptyShard(c.Shard)
	}
	failed := 0
	for _, r := range c.Rows {
		if r.Verdict() == battery.Fail {
			failed++
		}
	}
	text := "no source failed a battery."
	if failed > 0 {
		text = fmt.Sprintf("%d of %s failed a battery.", failed, words.Counted(len(c.Rows), "source"))
	}
	text += rankVerdict(c)
	if len(c.Invalid) > 0 {
		text += " The sweep also has " + words.Counted(len(c.Invalid), "invalid member") + "."
	}
	if c.Stopped != "" {
		text += " The work is incomplete: " + c.Stopped + "."
	}
	return strings.ToUpper(string(c.Verdict)) + ": " + text + " A pass is no proof; \"crush certify\" also weighs the figures and the streams."
}

// comparisonRecords has a sentence for each row that is a file.
func comparisonRecords(c *compare.Comparison) (items []string) {
	for _, row := range c.Rows {
		if r := record.Fullest(row.Results); r != nil {
			items = append(items, plain.Source(row.Profile.Source)+" was tested "+record.Text(r))
		}
	}
	return items
}
