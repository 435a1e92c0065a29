package report

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/generators/variates/models"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/report/internal/page"
)

// WriteDraws writes a sampler's draws, a line for each. A matrix, whose rows have
// so many columns, takes a line for each row; in text a blank line follows, and in
// JSON it is an array of rows.
func (f PointFormat) WriteDraws(w io.Writer, draws iter.Seq[[]float64], columns int) error {
	if f < 0 || int(f) >= len(pointLayouts) {
		return fmt.Errorf("unknown format %d", int(f))
	}
	out, layout := bufio.NewWriterSize(w, 64<<10), f.drawLayout(columns > 0)
	text, count := []byte(layout.start), 0
	for draw := range draws {
		if count++; count > 1 {
			text = append(text, layout.between...)
		}
		text = append(text, layout.open...)
		for i, x := range draw {
			switch {
			case columns > 0 && i > 0 && i%columns == 0:
				text = append(text, layout.betweenRows...)
			case i > 0:
				text = append(text, pointLayouts[f].inPoint...)
			}
			text = f.appendVariate(text, x)
		}
		if _, err := out.Write(append(text, layout.close...)); err != nil {
			return err
		}
		text = slices.Grow(text, len(layout.close))[:0]
	}
	if _, err := out.Write(append(text, layout.stop...)); err != nil {
		return err
	}
	return out.Flush()
}

// A drawLayout is the text round the draws, and round each.
type drawLayout struct{ start, open, betweenRows, close, between, stop string }

func (f PointFormat) drawLayout(matrix bool) drawLayout {
	switch {
	case f == RawPoints:
		return drawLayout{}
	case f == JSONPoints && matrix:
		return drawLayout{"[", "[[", "], [", "]]", ",\n ", "]\n"}
	case f == JSONPoints:
		return drawLayout{"[", "[", "", "]", ",\n ", "]\n"}
	case f == TextPoints && matrix:
		return drawLayout{betweenRows: "\n", close: "\n", between: "\n"}
	}
	return drawLayout{betweenRows: "\n", close: "\n"}
}

// appendVariate writes the fewest digits that give x back, with an exponent only
// where it is very large or very small.
func (f PointFormat) appendVariate(text []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case f == RawPoints:
		return binary.LittleEndian.AppendUint64(text, math.Float64bits(x))
	case size <= 1<<53 && x == math.Trunc(x):
		return strconv.AppendInt(text, int64(x), 10)
	case size >= 1e-4 && size <= 1<<53:
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	case (math.IsInf(x, 0) || math.IsNaN(x)) && f == JSONPoints:
		return append(text, "null"...)
	}
	return strconv.AppendFloat(text, x, 'e', -1, 64)
}

type distributionJSON struct {
	Name       string `json:"name"`
	Group      string `json:"group"`
	Parameters string `json:"parameters"`
	Example    string `json:"example"`
	Summary    string `json:"summary"`
}

// Distributions draws the laws and the other objects that can be sampled.
func (p Printer) Distributions(w io.Writer, kinds []models.Kind) error {
	var data []distributionJSON
	var laws, others, symbols [][]string
	for _, f := range symbolic.Families() {
		symbols = append(symbols, []string{string(f.Kind), f.Parameters, f.Summary})
	}
	for _, k := range kinds {
		data = append(data, distributionJSON{k.Name, k.Group, k.Parameters, k.Example, k.Summary})
		if row := []string{k.Name, k.Parameters, k.Summary}; k.Group == "continuous" || k.Group == "discrete" {
			laws = append(laws, row)
		} else {
			others = append(others, row)
		}
	}
	return draw(p, w, data, func(pg *page.Page) {
		columns := []page.Column{page.Left("Name"), page.Left("Parameters, with defaults"), page.Left("Notes")}
		pg.Heading("Laws of one number")
		pg.Table(columns, laws)
		pg.Paragraph("Each takes from and to, which truncate it.")
		pg.Paragraph("For gen, each also takes dims, for so many numbers on a line, and method: inversion; index or alias for a discrete law; " +
			"box-muller, polar or ziggurat for the normal; rejection or tdr for a density with one peak; or gonum for those that come of the gamma law.")
		pg.Heading("Symbols, for run")
		pg.Table(columns, symbols)
		pg.Paragraph("A run tells these by itself where it can. To have it read such data as bits, give --dist bits.")
		pg.Heading("Vectors, matrices, paths and series, for gen")
		pg.Table(columns, others)
		pg.Paragraph("Write a name and its parameters as gamma:shape=2,rate=1. A list or a matrix is a file, or numbers between slashes, such as 4/1/1/2.")
	})
}
