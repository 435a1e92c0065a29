package report

import (
	"fmt"
	"io"
	"strconv"

	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory/points"
)

// TValue is the t-value of a net, and those of its projections.
type TValue struct {
	// Source is the set as the command line takes it.
	Source string
	Set    points.Set
	// Coordinates are those of the source that the set has. Nil stands for all.
	Coordinates []int
	// Survey has m, and what was asked of the projections.
	Survey      points.Survey
	Quality     points.Quality
	Projections []points.Projections
}

// Complete reports whether every figure is proved.
func (t TValue) Complete() bool {
	return t.Quality.Proved && (len(t.Projections) == 0 || t.Projections[len(t.Projections)-1].Complete)
}

type tvalueJSON struct {
	Schema      int               `json:"schema"`
	Source      string            `json:"source"`
	Base        int               `json:"base"`
	M           int               `json:"m"`
	Coordinates []int             `json:"coordinates"`
	T           int               `json:"t"`
	Proved      bool              `json:"proved"`
	Weights     string            `json:"weights,omitempty"`
	Projections []projectionsJSON `json:"projections,omitempty"`
}

type projectionsJSON struct {
	Order         int     `json:"order"`
	Count         int     `json:"count"`
	T             int     `json:"worst_t"`
	Worst         []int   `json:"worst_coordinates"`
	Mean          float64 `json:"mean_t"`
	Counts        []int   `json:"counts"`
	WeightedWorst float64 `json:"weighted_worst"`
	WeightedSum   float64 `json:"weighted_sum"`
	Complete      bool    `json:"complete"`
}

// coordinatesOf returns the chosen coordinates of a set, or else all of them.
func coordinatesOf(s points.Set, chosen []int) []int {
	if chosen == nil {
		for j := range s.Dimensions() {
			chosen = append(chosen, j+1)
		}
	}
	return chosen
}

// inCoordinates says where points lie.
func inCoordinates(s points.Set, chosen []int) string {
	if chosen == nil {
		return "in " + words.Counted(s.Dimensions(), "dimension")
	}
	return "in coordinates " + number.Ranges(chosen)
}

// TValue draws the t-values of a net.
func (p Printer) TValue(w io.Writer, t TValue) error {
	if t.Set == nil {
		return lacks("point set")
	}
	info := points.Describe(t.Set)
	data := tvalueJSON{theorySchema, t.Source, info.Base, t.Survey.M, coordinatesOf(t.Set, t.Coordinates), t.Quality.T, t.Quality.Proved, "", nil}
	for _, row := range t.Projections {
		worst := []int{}
		for _, j := range row.Worst {
			worst = append(worst, data.Coordinates[j-1])
		}
		data.Weights = t.Survey.Weights.String()
		data.Projections = append(data.Projections, projectionsJSON{
			row.Order, row.Count(), row.T(), worst, row.Mean(), append([]int{}, row.Counts...), row.WeightedWorst, row.WeightedSum, row.Complete,
		})
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Heading(fmt.Sprintf("t-value of the first %d^%d points of the %s, %s", data.Base, data.M, info.Name, inCoordinates(t.Set, t.Coordinates)))
		pg.Paragraph(data.meaning())
		if len(data.Projections) > 0 {
			data.projections(pg)
			return
		}
		pg.Sheet(func() [][]string {
			return [][]string{
				{"source", "base", "m", "coordinates", "t", "proved"},
				{t.Source, strconv.Itoa(info.Base), strconv.Itoa(data.M), words.Joined(data.Coordinates, " "), strconv.Itoa(t.Quality.T), strconv.FormatBool(t.Quality.Proved)},
			}
		})
	})
}

func (d tvalueJSON) meaning() string {
	value := fmt.Sprintf("t = %d", d.T)
	if !d.Proved {
		value = fmt.Sprintf("t is at most %d; time ran out before the exact value", d.T)
	}
	switch d.T {
	case d.M:
		return value + ". That is m, so it promises no uniformity at all."
	case 0:
		return fmt.Sprintf("%s, the best possible: every elementary interval of volume %d^-%d holds exactly one point.", value, d.Base, d.M)
	}
	return fmt.Sprintf("%s. Every elementary interval of volume %d^-%d holds exactly %[2]d^%[4]d points. Smaller is better: each unit of t multiplies the bound on the error of integration by %[2]d.",
		value, d.Base, d.M-d.T, d.T)
}

func (d tvalueJSON) projections(pg *page.Page) {
	var rows [][]string
	for _, r := range d.Projections {
		if r.Count > 0 {
			rows = append(rows, []string{strconv.Itoa(r.Order), strconv.Itoa(r.Count), strconv.Itoa(r.T), number.Ranges(r.Worst),
				fmt.Sprintf("%.2f", r.Mean), words.Figure(r.WeightedWorst), words.Figure(r.WeightedSum)})
		}
	}
	pg.Table([]page.Column{page.Right("Order"), page.Right("Projections"), page.Right("Worst t"), page.Left("First at"), page.Right("Mean t"), page.Right("Max γt"), page.Right("Sum γt")}, rows)
	pg.Paragraph(fmt.Sprintf("A row covers every projection on as many coordinates as its order. Most integrands vary mainly in a few at a time, so these rows matter more than the t of the whole. γ is the product of a projection's weights, which are %s.", d.Weights))
	if last := d.Projections[len(d.Projections)-1]; !last.Complete {
		pg.Paragraph(fmt.Sprintf("Time ran out after %d of the projections of order %d, so worse ones may remain.", last.Count, last.Order))
	}
}
