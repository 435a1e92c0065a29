package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/slice"
	"github.com/crush-rng/crush/report/internal/words"
)

var errNilGenerator = errors.New("a generator is nil")

type generatorJSON struct {
	Name       string  `json:"name"`
	Family     string  `json:"family"`
	Width      int     `json:"width"`
	Bits       int     `json:"bits"`
	StateBits  int     `json:"state_bits"`
	Period     string  `json:"period,omitempty"`
	PeriodLog2 float64 `json:"period_log2,omitempty"`
	UsedIn     string  `json:"used_in"`
	Citation   string  `json:"citation"`
	Seeding    string  `json:"seeding"`
	Checked    string  `json:"checked_against"`
	Structure  string  `json:"structure,omitempty"`
	Jumps      bool    `json:"jumps"`
	Speed      float64 `json:"bytes_per_second,omitempty"`
}

func generatorsToJSON(entries []*generators.Entry, speeds map[string]float64) []generatorJSON {
	data := make([]generatorJSON, len(entries))
	for i, e := range entries {
		data[i] = generatorJSON{
			e.Name, e.Family, e.Width, e.Bits, e.StateBits, e.Period, e.PeriodLog2, e.UsedIn, e.Citation, e.Seeding, e.Checked,
			structureName(e.Structure), e.CanJump(), speeds[e.Name],
		}
	}
	return data
}

func structureName(s generators.Structure) string {
	switch s := s.(type) {
	case generators.Congruential:
		return "congruential"
	case generators.Combined:
		return "combined congruential"
	case generators.Lagged:
		return "lagged Fibonacci"
	case generators.Carry:
		return "linear with carry"
	case generators.F2Linear:
		if s.Unscrambled != nil {
			return "scrambled F2-linear"
		}
		return "F2-linear"
	case generators.Lanes:
		return structureName(s.Each) + " in lanes"
	}
	return ""
}

// Generators draws a table of generators. Speeds, in bytes a second by name, may
// be nil.
func (p Printer) Generators(w io.Writer, entries []*generators.Entry, speeds map[string]float64) error {
	if slices.Contains(entries, nil) {
		return errNilGenerator
	}
	data := generatorsToJSON(entries, speeds)
	return draw(p, w, data, func(pg *page.Page) {
		cols := []page.Column{page.Left("Generator"), page.Left("Family"), page.Right("Bits"), page.Right("State"), page.Right("Period"), page.Left("Jumps")}
		if speeds != nil {
			cols[len(cols)-1] = page.Right("GB/s")
		}
		var rows [][]string
		for _, g := range data {
			period, last := "?", yesNo(g.Jumps)
			if g.PeriodLog2 > 0 {
				period = fmt.Sprintf("2^%.0f", g.PeriodLog2)
			}
			if speeds != nil {
				last = fmt.Sprintf("%.2f", g.Speed/1e9)
			}
			rows = append(rows, []string{g.Name, g.Family, strconv.Itoa(g.Bits), strconv.Itoa(g.StateBits), period, last})
		}
		pg.Section("Generators")
		pg.Table(cols, rows)
		pg.Sheet(func() [][]string { return generatorSheet(data) })
		pg.Paragraph("Bits is the size of a value, State is in bits, and the period is rounded. Name a generator to see it described in full.")
	})
}

// GeneratorDetails draws all that is known of each generator. Speeds are as for
// [Printer.Generators].
func (p Printer) GeneratorDetails(w io.Writer, entries []*generators.Entry, speeds map[string]float64) error {
	if slices.Contains(entries, nil) {
		return errNilGenerator
	}
	data := generatorsToJSON(entries, speeds)
	return draw(p, w, data, func(pg *page.Page) {
		pg.Sheet(func() [][]string { return generatorSheet(data) })
		for _, g := range data {
			pg.Heading(g.Name)
			items := []string{
				fmt.Sprintf("Family: %s. Structure for theory: %s. Jumps: %s.", g.Family, cmp.Or(g.Structure, "none"), yesNo(g.Jumps)),
				fmt.Sprintf("Values: %d bits, in %d. State: %d bits. Period: %s.", g.Bits, g.Width, g.StateBits, cmp.Or(g.Period, "not known")),
			}
			for _, fact := range [][2]string{{"Seeding", g.Seeding}, {"Used in", g.UsedIn}, {"Defined in", g.Citation}, {"Checked against", g.Checked}} {
				if fact[1] != "" {
					items = append(items, fact[0]+": "+fact[1]+".")
				}
			}
			if g.Speed > 0 {
				items = append(items, fmt.Sprintf("Speed here: %.2f GB/s.", g.Speed/1e9))
			}
			pg.List(items)
		}
	})
}

func generatorSheet(data []generatorJSON) [][]string {
	records := [][]string{{
		"name", "family", "width", "bits", "state_bits", "period", "period_log2", "structure", "jumps", "bytes_per_second",
		"seeding", "used_in", "citation", "checked_against",
	}}
	for _, g := range data {
		records = append(records, []string{
			g.Name, g.Family, strconv.Itoa(g.Width), strconv.Itoa(g.Bits), strconv.Itoa(g.StateBits), g.Period, words.IfKnown(g.PeriodLog2),
			g.Structure, strconv.FormatBool(g.Jumps), words.IfKnown(g.Speed), g.Seeding, g.UsedIn, g.Citation, g.Checked,
		})
	}
	return records
}

func yesNo(b bool) string {
	if b {
		return "yes"
	}
	return "no"
}

type familyJSON struct {
	Name    string `json:"name"`
	Example string `json:"example"`
	Summary string `json:"summary"`
}

// Families draws the families of generators.
func (p Printer) Families(w io.Writer, families []catalogue.Family) error {
	data := []familyJSON{}
	var items []string
	for _, f := range families {
		data = append(data, familyJSON(f))
		items = append(items, fmt.Sprintf("%s: %s. For example, %s", f.Name, f.Summary, f.Example))
	}
	return draw(p, w, data, func(pg *page.Page) {
		pg.Section("Families of generators")
		pg.List(items)
		pg.Sheet(func() [][]string { return familySheet(data) })
	})
}

func familySheet(data []familyJSON) [][]string {
	return append([][]string{{"name", "example", "summary"}}, slice.Map(data, func(f familyJSON) []string { return []string{f.Name, f.Example, f.Summary} })...)
}
