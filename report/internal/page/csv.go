package page

import (
	"encoding/csv"
	"io"
	"slices"

	"github.com/crush-rng/crush/internal/text/pattern"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/slice"
)

// WriteCSV writes the page's sheet or, if it has none, its tables as one.
func (p *Page) WriteCSV(w io.Writer) error {
	sheet := p.sheet
	if sheet == nil {
		sheet = p.oneTable
	}
	return csv.NewWriter(w).WriteAll(slice.Map(sheet(), func(record []string) []string { return slice.Map(record, inert) }))
}

// oneTable stacks the page's tables, as a reader of CSV expects one. Columns with
// the same title are shared. A page without a table gives its text.
func (p *Page) oneTable() [][]string {
	var titles, texts []string
	var rows [][]string
	for _, b := range p.without(onlyHTML) {
		texts = append(append(texts, b.Heading, b.Text, b.Command), b.Items...)
		var places []int
		for _, c := range b.Columns {
			place := slices.Index(titles, c.Title)
			if place < 0 || slices.Contains(places, place) {
				place, titles = len(titles), append(titles, c.Title)
			}
			places = append(places, place)
		}
		for _, cells := range b.Rows {
			row := make([]string, len(titles))
			for i, cell := range cells {
				row[places[i]] = cell
			}
			rows = append(rows, row)
		}
	}
	if titles == nil {
		titles = []string{"Text"}
		rows = slice.Map(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), func(text string) []string { return []string{text} })
	}
	for i, row := range rows {
		rows[i] = append(row, make([]string, len(titles)-len(row))...)
	}
	return append([][]string{titles}, rows...)
}

var (
	decimal = pattern.Lazy(`^[-+]?\d+(\.\d+)?(e[-+]?\d+)?$`)
	// formula matches where a spreadsheet would start one: at the start of a field,
	// or after a semicolon, at which many locales split.
	formula = pattern.Lazy(`(^|;)([\s\pZ"]*[-+=@＝＋－＠])`)
)

// inert marks as text whatever a spreadsheet would take for a formula.
func inert(field string) string {
	if decimal().MatchString(field) {
		return field
	}
	return formula().ReplaceAllString(plain.Line(field), `$1'$2`)
}
