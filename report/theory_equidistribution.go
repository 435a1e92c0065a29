package report

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/picture"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/f2"
	"github.com/crush-rng/crush/theory/probe"
)

// Equidistribution is what was measured of a generator that is linear over GF(2).
type Equidistribution struct {
	Source    string
	Generator *f2.Generator
	Table     f2.Table
	// Projections are those that were chosen one by one.
	Projections []f2.Projection
	// Survey is that of Family, if that is set.
	Family theory.Family
	Survey f2.Survey
	// Probe is what [probe.Of] found of the generator's step, or nil if it was not probed.
	Probe *probe.Step
}

// Complete reports whether all that was asked for is there.
func (q Equidistribution) Complete() bool {
	return q.Table.Complete && (q.Family == nil || q.Survey.Complete)
}

type equidistributionJSON struct {
	Schema      int              `json:"schema"`
	Source      string           `json:"source"`
	Scrambled   bool             `json:"scrambled"`
	StateBits   int              `json:"state_bits"`
	Degree      int              `json:"degree"`
	Weight      int              `json:"weight"`
	Complete    bool             `json:"complete"`
	K           []int            `json:"k"`
	Gaps        []int            `json:"gaps"`
	TotalGap    int              `json:"total_gap"`
	Maximal     bool             `json:"maximally_equidistributed"`
	Projections []resolutionJSON `json:"projections,omitempty"`
	Survey      *gapSurveyJSON   `json:"survey,omitempty"`
	Probe       *probe.Step      `json:"probe,omitempty"`
}

type resolutionJSON struct {
	Indices    []json.RawMessage `json:"indices"`
	Resolution int               `json:"resolution"`
	Gap        int               `json:"gap"`
}

type gapSurveyJSON struct {
	Family      theory.Family    `json:"family"`
	Projections int              `json:"projections"`
	WorstGap    int              `json:"worst_gap"`
	TotalGap    int              `json:"total_gap"`
	Rows        []resolutionJSON `json:"rows"`
}

func resolutionsToJSON(projections []f2.Projection) []resolutionJSON {
	rows := make([]resolutionJSON, len(projections))
	for i, p := range projections {
		rows[i] = resolutionJSON{indicesToJSON(p.Indices), p.Resolution, p.Gap}
	}
	return rows
}

// Equidistribution draws the equidistribution of a generator.
func (p Printer) Equidistribution(w io.Writer, q Equidistribution) error {
	if q.Generator == nil || q.Generator.Bits() == 0 {
		return lacks("generator")
	}
	g, polynomial := q.Generator, q.Generator.Polynomial()
	data := equidistributionJSON{
		Schema: theorySchema, Source: q.Source, Scrambled: g.Scrambled, StateBits: g.Dimension(),
		Degree: polynomial[len(polynomial)-1], Weight: len(polynomial), Complete: q.Complete(),
		K: append([]int{}, q.Table.K...), Gaps: append([]int{}, q.Table.Gaps...), TotalGap: q.Table.TotalGap(), Maximal: q.Table.Maximal(),
		Projections: resolutionsToJSON(q.Projections), Probe: q.Probe,
	}
	if q.Family != nil {
		data.Survey = &gapSurveyJSON{q.Family, q.Survey.Projections, q.Survey.WorstGap(), q.Survey.TotalGap, resolutionsToJSON(q.Survey.Rows)}
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading(fmt.Sprintf("Equidistribution of %s (%d bits of state)", q.Source, g.Dimension()))
		drawProbe(pg, q.Probe)
		if g.Scrambled && q.Probe == nil {
			pg.Paragraph("Its output is scrambled by a step that is not linear. These are the figures of the linear engine without that step.")
		}
		q.dimensions(pg, p.Format)
		q.resolutions(pg)
		if data.Degree == g.Dimension() {
			pg.Paragraph(fmt.Sprintf("The characteristic polynomial has degree %d and %d terms (%.1f%%). Near half is best: with few, a state that is mostly zeros stays so for long.",
				data.Degree, data.Weight, 100*float64(data.Weight)/float64(data.Degree+1)))
		} else {
			pg.Paragraph(fmt.Sprintf("The minimal polynomial has degree %d and %d terms. That is less than the size of the state, so the period is not full.", data.Degree, data.Weight))
		}
		pg.Pictures(func() []picture.Chart { return picture.Gaps(q.Table.Gaps, false) })
		pg.Verdict("", q.conclusion())
	})
}

// dimensions sets the table of k(v) in several columns, as it has up to 64 rows.
func (q Equidistribution) dimensions(pg *page.Page, format Format) {
	across, prefix := 4, "v="
	switch format {
	case CSV:
		across, prefix = 1, ""
	case HTML:
		across = 2 // to fit a phone
	}
	down := (len(q.Table.K) + across - 1) / across
	if down == 0 {
		return
	}
	var cols []page.Column
	rows := make([][]string, down)
	for first := 0; first < len(q.Table.K); first += down {
		cols = append(cols, page.Right("Bits"), page.Right("k(v)"), page.Right("Gap"))
		for i := range rows {
			cells := make([]string, 3)
			if v := first + i; v < len(q.Table.K) {
				cells = []string{prefix + strconv.Itoa(v+1), strconv.Itoa(q.Table.K[v]), strconv.Itoa(q.Table.Gaps[v])}
			}
			rows[i] = append(rows[i], cells...)
		}
	}
	pg.Table(cols, rows)
	pg.Paragraph("Over all states, the top v bits of k(v) successive outputs take all their values equally often. The gap is how far k(v) falls short of the most that a state of this size allows.")
}

func (q Equidistribution) resolutions(pg *page.Page) {
	var rows [][]string
	for i, p := range slices.Concat(q.Projections, q.Survey.Rows) {
		role := "chosen"
		if size := i - len(q.Projections) + 1; size == 1 {
			role = "worst of successive outputs"
		} else if size > 1 {
			role = fmt.Sprintf("worst of %d outputs", size)
		}
		rows = append(rows, []string{role, indexList(p.Indices), strconv.Itoa(p.Resolution), strconv.Itoa(p.Gap)})
	}
	if len(rows) == 0 {
		return
	}
	pg.Table([]page.Column{page.Left("Projection"), page.Left("Outputs"), page.Right("Resolution"), page.Right("Gap")}, rows)
	text := "The resolution is how many top bits of those outputs are uniform together, and its gap is how many more could be."
	if q.Family != nil {
		text += fmt.Sprintf(" Over %s of the family %s, the worst gap is %d and their sum is %d.",
			words.Counted(q.Survey.Projections, "projection"), familyName(q.Family), q.Survey.WorstGap(), q.Survey.TotalGap)
	}
	pg.Paragraph(text)
}

func (q Equidistribution) conclusion() string {
	t := q.Table
	if !t.Complete {
		return fmt.Sprintf("Time ran out after %d of %d resolutions, so the total gap is at least %d.", len(t.K), q.Generator.Bits(), t.TotalGap())
	}
	verdict := "not maximally equidistributed"
	if t.Maximal() {
		verdict = "maximally equidistributed"
	}
	text := fmt.Sprintf("Total gap: %d, so it is %s. At the full %d bits, tuples are uniform up to dimension %d.", t.TotalGap(), verdict, len(t.K), t.K[len(t.K)-1])
	if !q.Complete() {
		text += " Time ran out before the whole family was measured, so its gaps are lower bounds."
	}
	return text
}
