package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/picture"
	"github.com/crush-rng/crush/report/internal/slice"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory/integrate"
	"github.com/crush-rng/crush/theory/points"
)

// integrandJSON is what an estimate and a convergence both start with.
type integrandJSON struct {
	Schema     int      `json:"schema"`
	Integrand  string   `json:"integrand"`
	Dims       int      `json:"dims"`
	Exact      *float64 `json:"exact,omitempty"`
	Seed       uint64   `json:"seed,string"`
	Replicates int      `json:"replicates"`
}

func integrandToJSON(f integrate.Integrand, seed uint64, replicates int) integrandJSON {
	data := integrandJSON{Schema: theorySchema, Integrand: f.Name, Dims: f.Dims, Seed: seed, Replicates: replicates}
	if f.Known {
		data.Exact = &f.Exact
	}
	return data
}

type estimateJSON struct {
	integrandJSON
	Rule           string                 `json:"rule"`
	Randomisations []points.Randomisation `json:"randomisations,omitempty"`
	Points         uint64                 `json:"points"`
	Estimate       float64                `json:"estimate"`
	StandardError  float64                `json:"standard_error"`
	Level          float64                `json:"level"`
	Low            float64                `json:"low"`
	High           float64                `json:"high"`
}

// randomness says how a rule's points are made random.
func randomness(list []points.Randomisation) string {
	if len(list) == 0 {
		return "plain Monte Carlo"
	}
	return strings.Join(slice.Map(list, func(r points.Randomisation) string { return string(r) }), ", ")
}

// Integral draws an estimate of an integral.
func (p Printer) Integral(w io.Writer, e *integrate.Estimate) error {
	if e == nil {
		return lacks("estimate")
	}
	f := e.Integrand
	data := estimateJSON{
		integrandToJSON(f, e.Seed, e.Replicates), e.Rule, e.Randomisations, e.Points, e.Value, e.StandardError, e.Level, e.Low, e.High,
	}
	// A value shows the digits that are sure, and two of those that are not.
	digits := 16
	if ratio := math.Abs(e.Value) / e.StandardError; ratio < 1e14 {
		digits = int(math.Log10(max(ratio, 1))) + 3
	}
	value := func(x float64) string { return fmt.Sprintf("%#.*g", digits, x) }
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading(fmt.Sprintf("Integral of %s in %s", f.Name, words.Counted(f.Dims, "dimension")))
		pg.Paragraph(fmt.Sprintf("%d replicates of %d points of %s (%s), from seed %d.", e.Replicates, e.Points, e.Rule, randomness(e.Randomisations), e.Seed))
		rows := [][]string{
			{"Estimate", value(e.Value)},
			{"Standard error", fmt.Sprintf("%.2e", e.StandardError)},
			{fmt.Sprintf("%.10g%% interval", 100*e.Level), value(e.Low) + " to " + value(e.High)},
		}
		if f.Known {
			rows = append(rows, []string{"Exact", value(f.Exact)}, []string{"Error", fmt.Sprintf("%.2e", e.Value-f.Exact)})
		}
		pg.Table([]page.Column{page.Left("Figure"), page.Left("Value")}, rows)
	})
}

type convergenceJSON struct {
	integrandJSON
	Rules []curveJSON `json:"rules"`
}

type curveJSON struct {
	Rule           string                 `json:"rule"`
	Randomisations []points.Randomisation `json:"randomisations,omitempty"`
	Rate           *float64               `json:"rate,omitempty"`
	Points         []uint64               `json:"points"`
	Errors         []float64              `json:"errors"`
}

// Convergence draws the errors of some rules against the number of points.
func (p Printer) Convergence(w io.Writer, c *integrate.Convergence) error {
	if c == nil || len(c.Curves) == 0 {
		return lacks("curve")
	}
	data := convergenceJSON{integrandJSON: integrandToJSON(c.Integrand, c.Seed, c.Replicates)}
	records := [][]string{{"rule", "randomisation", "points", "error"}}
	var summary [][]string
	for i, curve := range c.Curves {
		entry, slope := curveJSON{curve.Rule, curve.Randomisations, nil, curve.Points, curve.Errors}, ""
		if rate, ok := curve.Rate(); ok {
			entry.Rate, slope = &rate, fmt.Sprintf("n^%.2f", rate)
		}
		data.Rules = append(data.Rules, entry)
		summary = append(summary, []string{picture.Letter(i), curve.Rule, randomness(curve.Randomisations), slope})
		for k, n := range curve.Points {
			records = append(records, []string{curve.Rule, randomness(curve.Randomisations), fmt.Sprint(n), fmt.Sprint(curve.Errors[k])})
		}
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading(fmt.Sprintf("Error against points: %s in %s", c.Integrand.Name, words.Counted(c.Integrand.Dims, "dimension")))
		about := fmt.Sprintf("Each figure is the root mean square error of %d replicates, from seed %d.", c.Replicates, c.Seed)
		if c.Integrand.Known {
			about += fmt.Sprintf(" The integral is %.10g.", c.Integrand.Exact)
		}
		pg.Paragraph(about)
		pg.Table([]page.Column{page.Left("Key"), page.Left("Rule"), page.Left("Randomisation"), page.Left("Error falls as")}, summary)
		// So many columns fit a terminal.
		const abreast = 6
		for first := 0; first < len(c.Curves); first += abreast {
			pg.Table(errorTable(c.Curves[first:min(first+abreast, len(c.Curves))], first))
		}
		pg.Sheet(func() [][]string { return records })
		pg.Pictures(func() []picture.Chart { return picture.Convergence(c) })
	})
}

// errorTable has a column for each curve, and a row for each size that any has.
func errorTable(curves []integrate.Curve, first int) (columns []page.Column, rows [][]string) {
	columns = []page.Column{page.Right("Points")}
	var sizes []uint64
	for i, curve := range curves {
		kind, _, _ := strings.Cut(strings.ReplaceAll(curve.Rule, "+", ":"), ":")
		columns, sizes = append(columns, page.Right(picture.Letter(first+i)+" "+kind)), append(sizes, curve.Points...)
	}
	slices.Sort(sizes)
	for _, n := range slices.Compact(sizes) {
		row := []string{strconv.FormatUint(n, 10)}
		for _, curve := range curves {
			cell := ""
			if k := slices.Index(curve.Points, n); k >= 0 {
				cell = fmt.Sprintf("%.2e", curve.Errors[k])
			}
			row = append(row, cell)
		}
		rows = append(rows, row)
	}
	return columns, rows
}

// Integrands draws the standard integrands.
func (p Printer) Integrands(w io.Writer, kinds []integrate.Kind) error {
	type kindJSON struct {
		Name    string `json:"name"`
		Summary string `json:"summary"`
	}
	return draw(p, w, slice.Map(kinds, func(k integrate.Kind) kindJSON { return kindJSON{k.Name, k.Summary} }), func(pg *page.Page) {
		pg.Table([]page.Column{page.Left("Name"), page.Left("Function on the cube of d dimensions")},
			slice.Map(kinds, func(k integrate.Kind) []string { return []string{k.Name, k.Summary} }))
		pg.Paragraph("The point w is (3 - √5)/2, about 0.382.")
	})
}
