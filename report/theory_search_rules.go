package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory/rules"
)

type ruleJSON struct {
	Source string   `json:"source"`
	Vector []uint64 `json:"vector"`
	P      float64  `json:"p_2alpha"`
}

type ruleSearchJSON struct {
	Schema     int    `json:"schema"`
	Points     uint64 `json:"points"`
	Dimensions int    `json:"dimensions"`
	Alpha      int    `json:"alpha"`
	Weights    string `json:"weights"`
	Complete   bool   `json:"complete"`
}

func ruleSearchToJSON(r rules.Request, complete bool) ruleSearchJSON {
	return ruleSearchJSON{theorySchema, r.Points, r.Dimensions, max(1, r.Alpha), r.Weights.String(), complete}
}

// KorobovRules draws the result of a search for Korobov rules.
func (p Printer) KorobovRules(w io.Writer, k rules.Korobov, r rules.Ranking) error {
	if slices.ContainsFunc(r.Best, func(rule rules.Rule) bool { return len(rule.Vector) < 2 }) {
		return lacks("multiplier")
	}
	data := struct {
		ruleSearchJSON
		Seed       uint64     `json:"seed,string"`
		Tried      int        `json:"tried"`
		Exhaustive bool       `json:"exhaustive"`
		Rows       []ruleJSON `json:"rows"`
	}{ruleSearchToJSON(k.Request, r.Tried == r.Planned), k.Seed, r.Tried, r.Exhaustive, []ruleJSON{}}
	var rows [][]string
	for i, rule := range r.Best {
		data.Rows = append(data.Rows, ruleJSON{fmt.Sprintf("korobov:n=%d,a=%d", rule.Points, rule.Vector[1]), rule.Vector, rule.P})
		rows = append(rows, []string{strconv.Itoa(i + 1), strconv.FormatUint(rule.Vector[1], 10), words.Figure(rule.P)})
	}
	return draw(p, w, data, func(pg *page.Page) {
		tried := fmt.Sprintf("%s drawn with seed %d", words.Counted(r.Tried, "candidate"), k.Seed)
		if r.Exhaustive {
			tried = "all " + words.Counted(r.Tried, "candidate")
		}
		pg.Heading(fmt.Sprintf("Best Korobov rules with %d points in %d dimensions, of %s", k.Points, k.Dimensions, tried))
		if !data.Complete {
			pg.Paragraph(fmt.Sprintf("Time ran out before the %d that were planned.", r.Planned))
		}
		if len(rows) > 0 {
			pg.Table([]page.Column{page.Right("Rank"), page.Right("Multiplier"), page.Right(ruleFigureName(k.Alpha))}, rows)
			pg.Paragraph(ruleFigureMeaning(k.Alpha, k.Weights, r.Best[0].P))
			pg.Command("To write the points of the best:", fmt.Sprintf("crush points %s --dims %d", data.Rows[0].Source, k.Dimensions))
		}
	})
}

// BuiltRule draws a lattice rule that was built component by component.
func (p Printer) BuiltRule(w io.Writer, r rules.Request, rule rules.Rule) error {
	data := struct {
		ruleSearchJSON
		ruleJSON
	}{ruleSearchToJSON(r, len(rule.Vector) == r.Dimensions), ruleJSON{rule.String(), rule.Vector, rule.P}}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading(fmt.Sprintf("Lattice rule with %d points in %s, built component by component", rule.Points, words.Counted(len(rule.Vector), "dimension")))
		if !data.Complete {
			pg.Paragraph(fmt.Sprintf("Time ran out before the %d dimensions that were asked for.", r.Dimensions))
		}
		pg.Sheet(func() [][]string {
			return [][]string{{"source", "vector", ruleFigureName(r.Alpha)}, {data.Source, words.Joined(rule.Vector, " "), words.Exact(rule.P)}}
		})
		pg.Paragraph("Vector: " + words.Joined(rule.Vector, " "))
		pg.Paragraph(fmt.Sprintf("%s = %s", ruleFigureName(r.Alpha), words.Figure(rule.P)))
		pg.Paragraph(ruleFigureMeaning(r.Alpha, r.Weights, rule.P))
		if distinct := slices.Compact(slices.Sorted(slices.Values(rule.Vector))); len(distinct) < len(rule.Vector) {
			pg.Paragraph("Some entries repeat, so some coordinates are always equal. To avoid that, take more points, or weights that fall as 1/j^2 does.")
		}
		if line := "crush points " + data.Source; len(line) < page.Width-2 {
			pg.Command("To write its points:", line)
		} else {
			pg.Paragraph(`With --format json, "source" is the rule as "crush points" takes it.`)
		}
	})
}
