package picture

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/battery/profile"
)

// Run returns the pictures of a run. Unless showBits is set, it leaves out all but those
// of counts, as the others are about the bits.
func Run(r *battery.Result, showBits bool) []Chart {
	if !showBits {
		return counts(r)
	}
	runs, of := []*battery.Result{r}, "the run"
	if r.Runs != nil {
		runs, of = r.Runs, fmt.Sprintf("the %d runs", len(r.Runs))
		if r.OmittedRuns > 0 {
			of = fmt.Sprintf("the %d runs that were kept", len(r.Runs))
		}
	} else if r.Lengths != nil {
		of = "the last length"
	}
	return slices.Concat(counts(r), quantiles(r), stretches(r), evidenceByLength("run", runs...), pValues(of, runs...), evidenceByTest(r), outputs(r.Sample, nil))
}

// Certificate returns the pictures of a certificate.
func Certificate(c *certify.Certificate) []Chart {
	var results []*battery.Result
	for _, step := range c.Steps {
		if step.Result != nil {
			results = append(results, step.Result)
		}
	}
	return slices.Concat(pValues("every step, and of the stream battery only at its last length", results...), evidenceByLength("step that grows", results...), ofProfile(&c.Profile))
}

// Comparison returns the pictures of a comparison. Its heat map has the same words
// as its table: a name for each row, and a label for each cell.
func Comparison(c *compare.Comparison, names []string, label func(compare.Cell) string) []Chart {
	var results []*battery.Result
	rows := make([]namedRow, len(c.Rows))
	for i, row := range c.Rows {
		rows[i], results = namedRow{row, names[i]}, append(results, row.Results...)
	}
	return slices.Concat(heatMaps(rows, c.Batteries, label), evidenceByLength("source", results...))
}

func ofProfile(p *profile.Profile) []Chart {
	var charts []Chart
	var known *dual
	if p.Lattice != nil {
		var rows []Merit
		for _, t := range p.Lattice.Rows {
			rows = append(rows, Merit{len(t.Indices), t.Merit, !t.Successive()})
			// Up to its order, a recurrence leaves no planes but those of the grid.
			if len(t.Indices) == 3 && t.Successive() && p.Lattice.Order < 3 {
				known = dualOf(t)
			}
		}
		charts = Merits(rows)
	}
	if q := p.Equidistribution; q != nil {
		charts = append(charts, Gaps(q.Gaps, q.Scrambled)...)
	}
	return append(charts, outputs(p.Outputs(), known)...)
}

// dualOf returns the vector of a triple, or nil if it is beyond a float64.
func dualOf(t profile.Tuple) *dual {
	var numbers []float64
	for _, text := range append([]string{t.Planes}, t.Vector...) {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return nil
		}
		numbers = append(numbers, x)
	}
	d := dual{r3.Vec{X: numbers[1], Y: numbers[2], Z: numbers[3]}, numbers[0]}
	if length := r3.Norm(d.direction); length == 0 || math.IsInf(length, 0) {
		return nil
	}
	return &d
}
