package report

import (
	"io"

	"github.com/crush-rng/crush/generators/variates/models"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/report/internal/page"
)

type distributionJSON struct {
	Name       string `json:"name"`
	Group      string `json:"group"`
	Parameters string `json:"parameters"`
	Example    string `json:"example"`
	Summary    string `json:"summary"`
}

// Distributions draws the distributions and the other objects that can be sampled.
func (p Printer) Distributions(w io.Writer, kinds []models.Kind) error {
	var data []distributionJSON
	var scalars, others, symbols [][]string
	for _, f := range symbolic.Families() {
		symbols = append(symbols, []string{string(f.Kind), f.Parameters, f.Summary})
	}
	for _, k := range kinds {
		data = append(data, distributionJSON{k.Name, k.Group, k.Parameters, k.Example, k.Summary})
		if row := []string{k.Name, k.Parameters, k.Summary}; k.Group == "continuous" || k.Group == "discrete" {
			scalars = append(scalars, row)
		} else {
			others = append(others, row)
		}
	}
	return draw(p, w, data, func(pg *page.Page) {
		columns := []page.Column{page.Left("Name"), page.Left("Parameters, with defaults"), page.Left("Notes")}
		pg.Heading("Distributions of one number")
		pg.Table(columns, scalars)
		pg.Paragraph("Each takes from and to, which truncate it.")
		pg.Paragraph("For gen, each also takes dims, the count of numbers on a line, and method: inversion; index or alias for a discrete distribution; " +
			"box-muller, polar or ziggurat for the normal; rejection or tdr for a density with one peak; or gonum for those derived from the gamma.")
		pg.Heading("Rolls, shuffles, draws and tokens, for run")
		pg.Table(columns, symbols)
		pg.Paragraph("A run recognises these by itself where it can. To have it read such data as bits, give --dist bits.")
		pg.Heading("Vectors, matrices, paths and series, for gen")
		pg.Table(columns, others)
		pg.Paragraph("Write a name and its parameters as gamma:shape=2,rate=1. A list or a matrix is a file, or numbers between slashes, such as 4/1/1/2.")
	})
}
