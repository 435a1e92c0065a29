package report

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory/search"
)

type generatorSearchJSON[Row any] struct {
	Schema     int     `json:"schema"`
	Seed       *uint64 `json:"seed,omitempty,string"`
	Dimensions int     `json:"dimensions,omitempty"`
	Tried      int     `json:"tried"`
	Complete   bool    `json:"complete"`
	Exhaustive bool    `json:"exhaustive"`
	Rows       []Row   `json:"rows"`
}

func generatorSearchToJSON[T, Row any](r search.Result[T], row func(T) Row) generatorSearchJSON[Row] {
	data := generatorSearchJSON[Row]{Schema: theorySchema, Tried: r.Tried, Complete: r.Tried == r.Planned, Exhaustive: r.Exhaustive, Rows: []Row{}}
	for _, found := range r.Best {
		data.Rows = append(data.Rows, row(found))
	}
	return data
}

type recurrenceJSON struct {
	Source      string   `json:"source"`
	Multipliers []string `json:"multipliers"`
	Merit       float64  `json:"merit"`
	Dimension   int      `json:"worst_dimension"`
	Period      string   `json:"period"`
}

// Multipliers draws the result of a search for multipliers.
func (p Printer) Multipliers(w io.Writer, s search.Multipliers, r search.Result[search.Recurrence]) error {
	if s.Modulus == nil {
		return lacks("modulus")
	}
	data := generatorSearchToJSON(r, func(g search.Recurrence) recurrenceJSON {
		return recurrenceJSON{g.Source, decimals(g.Multipliers), g.Merit, g.Dimension, g.Period.String()}
	})
	data.Seed, data.Dimensions = &s.Seed, s.Dimensions
	return draw(p, w, data, func(pg *page.Page) {
		tried := fmt.Sprintf("%s drawn with seed %d", words.Counted(r.Tried, "candidate"), s.Seed)
		if r.Exhaustive {
			tried = "all " + words.Counted(r.Tried, "candidate")
		} else if !r.Drawn {
			tried = "the first " + words.Counted(r.Tried, "candidate")
		}
		pg.Heading(fmt.Sprintf("Best multipliers modulo %s, of %s", number.Short(s.Modulus), tried))
		if !data.Complete {
			pg.Paragraph(fmt.Sprintf("Time ran out before the %d that were planned.", r.Planned))
		}
		if len(r.Best) == 0 {
			pg.Paragraph("No multiplier with the full period was found.")
			return
		}
		var rows [][]string
		for i, g := range data.Rows {
			rows = append(rows, []string{strconv.Itoa(i + 1), strings.Join(g.Multipliers, " "), meritText(g.Merit), strconv.Itoa(g.Dimension)})
		}
		title := "Multiplier"
		if k := len(r.Best[0].Multipliers); k > 1 {
			title = fmt.Sprintf("Multipliers a1 to a%d", k)
		}
		pg.Table([]page.Column{page.Right("Rank"), page.Left(title), page.Right("Merit"), page.Right("In dims")}, rows)
		pg.Paragraph(fmt.Sprintf("Each has the full period, %s. The merit is its worst in the spectral test up to %d dimensions, from 0 to 1; 0.6 or more is very good.",
			number.Short(r.Best[0].Period), s.Dimensions))
		pg.Command("To see the best in full:", fmt.Sprintf("crush theory spectral %s --dims 2-%d", r.Best[0].Source, s.Dimensions))
	})
}

type tripleJSON struct {
	Source   string `json:"source"`
	A        int    `json:"a"`
	B        int    `json:"b"`
	C        int    `json:"c"`
	TotalGap int    `json:"total_gap"`
	Weight   int    `json:"weight"`
}

// Xorshifts draws the result of a search for xorshift generators: the first keep
// of them, or all if keep is 0.
func (p Printer) Xorshifts(w io.Writer, s search.Xorshifts, r search.Result[search.Triple], keep int) error {
	found := len(r.Best)
	if keep > 0 {
		r.Best = r.Best[:min(keep, found)]
	}
	data := generatorSearchToJSON(r, func(t search.Triple) tripleJSON { return tripleJSON(t) })
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading(fmt.Sprintf("Xorshift on %d bits: %d of %s have the full period, 2^%[1]d - 1", s.Width, found, words.Counted(r.Tried, "triple")))
		if !data.Complete {
			pg.Paragraph(fmt.Sprintf("Time ran out before all %d were tried.", r.Planned))
		}
		if found == 0 {
			return
		}
		var rows [][]string
		for i, t := range r.Best {
			rows = append(rows, []string{strconv.Itoa(i + 1), t.Source, strconv.Itoa(t.TotalGap), strconv.Itoa(t.Weight)})
		}
		pg.Table([]page.Column{page.Right("Rank"), page.Left("Generator"), page.Right("Total gap"), page.Right("Terms")}, rows)
		pg.Paragraph("A smaller total gap in equidistribution is better, and then a characteristic polynomial with near half of its terms. " +
			"Even the best is linear in every bit, and fails the batteries unless its output is scrambled.")
	})
}
