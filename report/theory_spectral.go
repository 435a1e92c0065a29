package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/picture"
	"github.com/crush-rng/crush/report/internal/slice"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/lattice"
)

// Spectral is the spectral test of a generator.
type Spectral struct {
	Source  string
	Lattice *lattice.Lattice
	// Survey has the rows. Its other fields count only if Family is set.
	lattice.Survey
	Family theory.Family
}

// Complete reports whether all that was asked for is proved.
func (s Spectral) Complete() bool {
	return (s.Family == nil || s.Survey.Complete) && !slices.ContainsFunc(s.Rows, func(r lattice.Row) bool { return !r.Proved })
}

type spectralJSON struct {
	Schema      int               `json:"schema"`
	Source      string            `json:"source"`
	Modulus     string            `json:"lattice_modulus"`
	Notes       []string          `json:"notes,omitempty"`
	Family      theory.Family     `json:"family,omitempty"`
	Projections int               `json:"projections,omitempty"`
	Complete    bool              `json:"complete"`
	WorstMerit  float64           `json:"worst_merit"`
	Rows        []spectralRowJSON `json:"rows"`
}

type spectralRowJSON struct {
	Indices  []json.RawMessage `json:"indices"`
	Nu2      string            `json:"nu2"`
	Merit    float64           `json:"merit"`
	Distance json.Number       `json:"distance"`
	Planes   string            `json:"planes"`
	Vector   []string          `json:"vector"`
	Proved   bool              `json:"proved"`
}

func spectralRowToJSON(r lattice.Row) spectralRowJSON {
	return spectralRowJSON{
		indicesToJSON(r.Indices), r.Nu2.String(), r.Merit, json.Number(r.Distance().Text('g', 12)), r.Planes.String(), decimals(r.Vector), r.Proved,
	}
}

// Spectral draws a spectral test.
func (p Printer) Spectral(w io.Writer, s Spectral) error {
	if s.Lattice == nil || slices.ContainsFunc(s.Rows, func(r lattice.Row) bool { return r.Nu2 == nil }) {
		return lacks("lattice")
	}
	data := spectralJSON{
		Schema: theorySchema, Source: s.Source, Modulus: s.Lattice.Modulus().String(), Notes: s.Lattice.Notes(),
		Family: s.Family, Projections: s.Projections, Complete: s.Complete(), WorstMerit: lattice.Worst(s.Rows).Merit,
	}
	for _, r := range s.Rows {
		data.Rows = append(data.Rows, spectralRowToJSON(r))
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading(fmt.Sprintf("Spectral test of %s (lattice modulus %s)", s.Source, number.Short(s.Lattice.Modulus())))
		if len(s.Rows) == 0 {
			return
		}
		if s.Family != nil {
			pg.Paragraph(fmt.Sprintf("Of %s in the family %s, these are the worst of successive outputs, then of pairs, of triples, and so on.",
				words.Counted(s.Projections, "projection"), familyName(s.Family)))
		}
		s.figures(pg)
		s.vectors(pg)
		pg.List(s.remarks())
		pg.Paragraph("The tuples of outputs lie on planes 1/ν apart, with nothing between them. The merit compares ν with the most that " +
			"as many points could reach: 0.6 or more is very good, and below 0.1 is poor.")
		pg.Pictures(func() []picture.Chart {
			return picture.Merits(slice.Map(s.Rows, func(r lattice.Row) picture.Merit {
				return picture.Merit{Dimension: len(r.Indices), Merit: r.Merit, Spaced: !isSuccessive(r)}
			}))
		})
		pg.Sheet(s.sheet)
		pg.Verdict("", s.conclusion())
	})
}

func (s Spectral) sheet() [][]string {
	records := [][]string{{"dims", "indices", "nu2", "distance", "planes", "merit", "vector", "proved"}}
	for _, r := range s.Rows {
		records = append(records, []string{
			strconv.Itoa(len(r.Indices)), strings.Join(decimals(r.Indices), " "), r.Nu2.String(), r.Distance().Text('g', 12), r.Planes.String(),
			words.Exact(r.Merit), "(" + strings.Join(decimals(r.Vector), " ") + ")", strconv.FormatBool(r.Proved),
		})
	}
	return records
}

// isSuccessive reports whether a row's outputs are the first ones.
func isSuccessive(r lattice.Row) bool {
	last := r.Indices[len(r.Indices)-1]
	return last.IsInt64() && last.Int64() == int64(len(r.Indices)-1)
}

func meritText(merit float64) string {
	if merit < 1e-3 {
		return strconv.FormatFloat(merit, 'e', 1, 64)
	}
	return strconv.FormatFloat(merit, 'f', 5, 64)
}

func (s Spectral) figures(pg *page.Page) {
	cols := []page.Column{page.Right("Dims"), page.Right("ν²"), page.Right("Distance"), page.Right("Planes"), page.Right("Merit")}
	// Lists of outputs name the rows better than their lengths do, if they fit.
	listed := slices.ContainsFunc(s.Rows, func(r lattice.Row) bool { return !isSuccessive(r) }) &&
		!slices.ContainsFunc(s.Rows, func(r lattice.Row) bool { return len(indexList(r.Indices)) > 13 })
	if listed {
		cols[0] = page.Left("Outputs")
	}
	var rows [][]string
	for _, r := range s.Rows {
		name := strconv.Itoa(len(r.Indices))
		if listed {
			name = indexList(r.Indices)
		}
		atMost, atLeast := "", ""
		if !r.Proved {
			atMost, atLeast = "≤", "≥"
		}
		rows = append(rows, []string{
			name, atMost + inDigits(r.Nu2, 29), atLeast + r.Distance().Text('g', 3), inDigits(r.Planes, 12), atMost + meritText(r.Merit),
		})
	}
	pg.Table(cols, rows)
}

// isFree reports a row that is too short for the recurrence to show.
func (s Spectral) isFree(r lattice.Row) bool {
	return isSuccessive(r) && len(r.Indices) <= s.Lattice.Order() && r.Merit == 1
}

// vectors lists the outputs and vector of each row that shows the recurrence, or
// only of the worst row if there are many.
func (s Spectral) vectors(pg *page.Page) {
	const many = 12
	shown, title := slices.DeleteFunc(slices.Clone(s.Rows), s.isFree), "Shortest dual vector"
	if len(shown) == 0 || len(shown) > many && s.Family == nil {
		shown, title = []lattice.Row{lattice.Worst(s.Rows)}, "Shortest dual vector of the worst row"
	}
	var rows [][]string
	for _, r := range shown {
		var entries []string
		for _, h := range r.Vector {
			entries = append(entries, inDigits(h, 30))
		}
		if !r.Proved {
			entries = append(entries, "(shortest found)")
		}
		rows = append(rows, []string{strconv.Itoa(len(r.Indices)), indexList(r.Indices), strings.Join(entries, " ")})
	}
	pg.Table([]page.Column{page.Right("Dims"), page.Left("Outputs"), page.Left(title)}, rows)
}

func (s Spectral) remarks() []string {
	remarks := s.Lattice.Notes()
	order := s.Lattice.Order()
	if !slices.ContainsFunc(s.Rows, func(r lattice.Row) bool { return !s.isFree(r) }) {
		remark := fmt.Sprintf("Up to %d successive outputs are free of the recurrence, so these rows say little.", order)
		if terms := s.Lattice.Terms(); terms != nil && len(terms) <= order {
			remark += " Try --indices " + strings.Join(decimals(terms), ",")
		}
		remarks = append(remarks, remark)
	}
	if slices.ContainsFunc(s.Rows, func(r lattice.Row) bool { return !r.Proved }) {
		remarks = append(remarks, "Time ran out before every minimum was proved. A figure marked ≤ or ≥ is a bound: the lattice may be worse.")
	}
	if s.Family != nil && !s.Survey.Complete {
		remarks = append(remarks, "Time ran out before the whole family was tested, so its worst merit is a bound: it may be lower.")
	}
	return remarks
}

func (s Spectral) conclusion() string {
	worst := lattice.Worst(s.Rows)
	merit := meritText(worst.Merit)
	if !s.Complete() {
		merit = "at most " + merit
	}
	planes := inDigits(worst.Planes, 15) + " planes"
	if worst.Planes.BitLen() == 1 {
		planes = "1 plane"
	}
	return fmt.Sprintf("Worst merit: %s, at outputs %s. They lie on %s, so together they are uniform to about %s each.",
		merit, indexList(worst.Indices), planes, words.Counted(int(math.Round(number.Log2(worst.Nu2)/2)), "bit"))
}
