package report

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory/discrepancy"
	"github.com/crush-rng/crush/theory/points"
)

// Discrepancy has the figures of some points. Those not computed are nil.
type Discrepancy struct {
	// Source is the set or the file as the command line takes it.
	Source string
	Set    points.Set
	// Coordinates are those of the source that the set has. Nil stands for all.
	Coordinates []int
	// The points are Count of the set, after Skip.
	Skip, Count    uint64
	Randomisations []points.Randomisation
	Seed           uint64

	L2   *discrepancy.L2
	Star *float64
	// P is P_2α, for this Alpha and these Weights.
	P       *float64
	Alpha   int
	Weights points.Weights
	Zaremba *points.ZarembaIndex
	Omitted []Omission
}

// An Omission is a figure that applies and was not computed, and the reason.
type Omission struct {
	// Figure is "l2", "star", "p" or "zaremba".
	Figure string
	Err    error
}

// Complete reports whether every figure that was wanted is there, and proved.
func (d Discrepancy) Complete() bool {
	return len(d.Omitted) == 0 && (d.Zaremba == nil || d.Zaremba.Proved)
}

type discrepancyJSON struct {
	Schema         int                    `json:"schema"`
	Source         string                 `json:"source"`
	Points         uint64                 `json:"points"`
	Skip           uint64                 `json:"skip"`
	Coordinates    []int                  `json:"coordinates"`
	Randomisations []points.Randomisation `json:"randomisations,omitempty"`
	Seed           *uint64                `json:"seed,omitempty,string"`
	*l2JSON
	Star *float64 `json:"star,omitempty"`
	*ruleFigureJSON
	Zaremba *zarembaJSON      `json:"zaremba,omitempty"`
	Omitted map[string]string `json:"omitted,omitempty"`
}

type l2JSON struct {
	L2Star            float64 `json:"l2_star"`
	Centred           float64 `json:"centered"`
	CentredSquared    float64 `json:"centered_squared"`
	WrapAround        float64 `json:"wrap_around"`
	WrapAroundSquared float64 `json:"wrap_around_squared"`
}

type ruleFigureJSON struct {
	Alpha   int     `json:"alpha"`
	Weights string  `json:"weights"`
	P       float64 `json:"p_2alpha"`
}

type zarembaJSON struct {
	Index  uint64  `json:"index"`
	Vector []int64 `json:"vector,omitempty"`
	Proved bool    `json:"proved"`
}

func (d Discrepancy) toJSON() discrepancyJSON {
	data := discrepancyJSON{
		Schema: theorySchema, Source: d.Source, Points: d.Count, Skip: d.Skip, Coordinates: coordinatesOf(d.Set, d.Coordinates),
		Randomisations: d.Randomisations, Star: d.Star, Zaremba: (*zarembaJSON)(d.Zaremba), Omitted: map[string]string{},
	}
	if d.Randomisations != nil {
		data.Seed = &d.Seed
	}
	if l := d.L2; l != nil {
		data.l2JSON = &l2JSON{l.Star, l.Centred, l.Centred * l.Centred, l.WrapAround, l.WrapAround * l.WrapAround}
	}
	if d.P != nil {
		data.ruleFigureJSON = &ruleFigureJSON{d.Alpha, d.Weights.String(), *d.P}
	}
	for _, o := range d.Omitted {
		data.Omitted[o.Figure] = o.reason()
	}
	return data
}

func (o Omission) reason() string {
	switch {
	case errors.Is(o.Err, context.DeadlineExceeded):
		return "time ran out"
	case errors.Is(o.Err, context.Canceled):
		return "it was interrupted"
	}
	return fmt.Sprint(o.Err)
}

// Discrepancy draws the figures of some points.
func (p Printer) Discrepancy(w io.Writer, d Discrepancy) error {
	if d.Set == nil {
		return lacks("point set")
	}
	return draw(p, w, d.toJSON(), func(pg *page.Page) {
		pg.Heading(d.title())
		var rows [][]string
		var notes []string
		if d.L2 != nil {
			random := discrepancy.RandomL2(d.Count, d.Set.Dimensions())
			row := func(name string, value, random float64) []string {
				return []string{name + " discrepancy", words.Figure(value), words.Figure(random), fmt.Sprintf("%.3g", value/random)}
			}
			rows = append(rows, row("L2-star", d.L2.Star, random.Star), row("Centred", d.L2.Centred, random.Centred), row("Wrap-around", d.L2.WrapAround, random.WrapAround))
			notes = append(notes, "The L2-star, centred and wrap-around discrepancies are the typical error in a box's share of the points, for boxes from the origin, from the nearest corner, and anywhere on the torus. Smaller is better. A ratio well below 1 beats as many random points.")
		}
		if d.Star != nil {
			rows = append(rows, []string{"Star discrepancy", words.Figure(*d.Star), "", ""})
			notes = append(notes, "The star discrepancy is the worst error in the share of a box from the origin. Times an integrand's variation, it bounds the error of integration.")
		}
		if d.P != nil {
			rows = append(rows, []string{ruleFigureName(d.Alpha), words.Figure(*d.P), "", ""})
			notes = append(notes, ruleFigureMeaning(d.Alpha, d.Weights, *d.P))
		}
		if d.Zaremba != nil {
			value, note := zarembaText(*d.Zaremba)
			rows, notes = append(rows, []string{"Zaremba index", value, "", ""}), append(notes, note)
		}
		cols := []page.Column{page.Left("Figure"), page.Right("Value"), page.Right("Random points"), page.Right("Ratio")}
		if d.L2 == nil {
			cols = cols[:2]
		}
		for i := range rows {
			rows[i] = rows[i][:len(cols)]
		}
		pg.Table(cols, rows)
		titles := map[string]string{"l2": "L2 discrepancies", "star": "star discrepancy", "p": ruleFigureName(d.Alpha), "zaremba": "Zaremba index"}
		for _, o := range d.Omitted {
			notes = append(notes, fmt.Sprintf("No %s, as %s.", titles[o.Figure], o.reason()))
		}
		pg.List(notes)
	})
}

func (d Discrepancy) title() string {
	info := points.Describe(d.Set)
	of := "the " + info.Name
	if info.Foreign {
		of = d.Source
	}
	title := fmt.Sprintf("Uniformity of %s of %s, %s", words.Counted(int(d.Count), "point"), plain.Source(of), inCoordinates(d.Set, d.Coordinates))
	if d.Skip > 0 {
		title += fmt.Sprintf(", after the first %d", d.Skip)
	}
	if d.Randomisations != nil {
		title += fmt.Sprintf(", randomised by %s with seed %d", words.Joined(d.Randomisations, " and "), d.Seed)
	}
	return title
}

func ruleFigureName(alpha int) string { return fmt.Sprintf("P_%d", 2*max(1, alpha)) }

func ruleFigureMeaning(alpha int, weights points.Weights, p float64) string {
	return fmt.Sprintf("%s, with weights %s, is the square of the worst error of integration (%.3g) over periodic functions of norm 1 with %s in each coordinate. Smaller is better.",
		ruleFigureName(alpha), weights, math.Sqrt(p), words.Counted(max(1, alpha), "derivative"))
}

func zarembaText(z points.ZarembaIndex) (value, note string) {
	value = strconv.FormatUint(z.Index, 10)
	note = "The rule is exact for every Fourier mode whose frequencies, leaving out zeros, have a product below the Zaremba index. Larger is better."
	if z.Vector != nil {
		note += fmt.Sprintf(" The dual lattice vector (%s) attains it.", words.Joined(z.Vector, ", "))
	}
	if !z.Proved {
		value, note = "at most "+value, note+" Time ran out before the exact index."
	}
	return value, note
}
