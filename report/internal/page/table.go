package page

import (
	"cmp"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"

	"github.com/crush-rng/crush/report/internal/slice"
)

// padding is the space that a column of text takes beside its cells.
const padding = 2

// cells returns a copy of a table's titles and rows.
func (b block) cells(escape func(string) string) (titles []string, rows [][]string) {
	return slice.Map(b.Columns, func(c Column) string { return escape(c.Title) }),
		slice.Map(b.Rows, func(row []string) []string { return slice.Map(row, escape) })
}

// grid sets the cells of a table.
func (b block) grid(titles []string, rows [][]string, style tw.Renderer) (string, error) {
	alignment := tw.CellAlignment{PerColumn: slice.Map(b.Columns, func(c Column) tw.Align {
		if c.Right {
			return tw.AlignRight
		}
		return tw.AlignLeft
	})}
	var out strings.Builder
	t := tablewriter.NewTable(&out,
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithHeaderAutoWrap(tw.WrapNone), tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignmentConfig(alignment), tablewriter.WithRowAlignmentConfig(alignment), tablewriter.WithRenderer(style))
	t.Header(titles)
	err := cmp.Or(t.Bulk(rows), t.Render())
	return out.String(), err
}

// naturalWidths returns that of each column if no cell is wrapped.
func naturalWidths(titles []string, rows [][]string) []int {
	widths := slice.Map(titles, runewidth.StringWidth)
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], runewidth.StringWidth(cell))
		}
	}
	return widths
}

func totalWidth(widths []int) int {
	total := 0
	for _, width := range widths {
		total += width + padding
	}
	return total
}

// fit wraps the cells of the widest columns until a row fits the page, or none can
// give any more.
func fit(titles []string, rows [][]string) {
	const narrowest = 8
	widths := naturalWidths(titles, rows)
	for totalWidth(widths) > Width && slices.Max(widths) > narrowest {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
	for _, row := range append([][]string{titles}, rows...) {
		for i, cell := range row {
			row[i] = strings.Join(wrap(cell, widths[i]), "\n")
		}
	}
}

// pieces cuts a wide table into some that fit the page, and leaves out a piece whose
// own cells are all empty. Any other block stays whole.
func (b block) pieces() []block {
	const longest = 18 // a longer cell is better wrapped
	if b.part == 0 {
		return []block{b}
	}
	widths := slice.Map(naturalWidths(b.cells(verbatim)), func(width int) int { return min(width, longest) })
	if totalWidth(widths) <= Width {
		return []block{b}
	}
	var pieces []block
	for from, to := 1, 0; from < len(widths); from = to {
		to = from + 1
		for to < len(widths) && to != b.part && totalWidth(keyed(widths, from, to+1)) <= Width {
			to++
		}
		if slices.ContainsFunc(b.Rows, func(row []string) bool { return cmp.Or(row[from:to]...) != "" }) {
			rows := slice.Map(b.Rows, func(row []string) []string { return keyed(row, from, to) })
			pieces = append(pieces, block{Columns: keyed(b.Columns, from, to), Rows: rows})
		}
	}
	return pieces
}

// keyed returns the first item of a row, and then a range of the others.
func keyed[T any](row []T, from, to int) []T { return slices.Concat(row[:1], row[from:to]) }

func verbatim(text string) string { return text }
