package report

import (
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/report/internal/slice"
	"github.com/crush-rng/crush/report/internal/words"
	"github.com/crush-rng/crush/theory/identify"
	"github.com/crush-rng/crush/theory/lattice"
	"github.com/crush-rng/crush/theory/period"
)

// Identification is the structure that was found in a source's output.
type Identification struct {
	// Source is its name, and Reading what outside data was taken for.
	Source, Reading string
	// Seed is nil for a source that takes none.
	Seed *uint64
	*identify.Result
	// Figures are those of the recovered generators, by the Source of their findings.
	Figures map[string]Figures
}

// Figures are what theory says of a recovered generator. Either may be missing.
type Figures struct {
	Rows   []lattice.Row
	Period period.Result
	// PeriodOf is empty if Period is that of the recovered generator. Otherwise it names
	// a generator of another family with the same output, such as a multiply-with-carry
	// generator that equals the recovered LCG, and Period says whether that one's is full.
	PeriodOf string
}

type identificationJSON struct {
	Schema   int           `json:"schema"`
	Source   string        `json:"source"`
	Seed     *uint64       `json:"seed,omitempty,string"`
	Reading  string        `json:"reading,omitempty"`
	Width    int           `json:"width"`
	Bytes    int           `json:"bytes"`
	Findings []findingJSON `json:"findings"`
	Skipped  []skipJSON    `json:"skipped"`
}

type skipJSON struct {
	Kind       identify.Kind `json:"kind"`
	What       string        `json:"what"`
	NeedsBytes int           `json:"needs_bytes"`
}

type findingJSON struct {
	Kind       identify.Kind `json:"kind"`
	Summary    string        `json:"summary"`
	Width      int           `json:"width"`
	Bits       int           `json:"bits"`
	P          float64       `json:"p"`
	Log10P     float64       `json:"log10_p"`
	Confirmed  int           `json:"confirmed_on"`
	Candidates int           `json:"candidates"`
	Generators []string      `json:"generators,omitempty"`
	Source     string        `json:"source,omitempty"`
	Seed       *uint64       `json:"seed,omitempty,string"`

	Degree          int                `json:"degree,omitempty"`
	Weight          int                `json:"weight,omitempty"`
	Positions       []int              `json:"positions,omitempty"`
	OtherPositions  []int              `json:"other_positions,omitempty"`
	Lags            []int              `json:"lags,omitempty"`
	Operation       identify.Operation `json:"operation,omitempty"`
	Modulus         string             `json:"modulus,omitempty"`
	ModulusBits     int                `json:"modulus_bits,omitempty"`
	Multiplier      string             `json:"multiplier,omitempty"`
	Increment       string             `json:"increment,omitempty"`
	OtherIncrements bool               `json:"other_increments,omitempty"`
	Carry           string             `json:"carry,omitempty"`
	Vector          []int64            `json:"vector,omitempty"`
	Norm            float64            `json:"norm,omitempty"`
	Tolerance       *float64           `json:"tolerance,omitempty"`
	Length          int                `json:"length,omitempty"`
	Start           int                `json:"start,omitempty"`

	Spectral      []spectralRowJSON `json:"spectral,omitempty"`
	Period        string            `json:"period,omitempty"`
	PeriodVerdict period.Verdict    `json:"period_verdict,omitempty"`
	PeriodOf      string            `json:"period_of,omitempty"`
}

func (id Identification) json() identificationJSON {
	data := identificationJSON{
		Schema: theorySchema, Source: id.Source, Seed: id.Seed, Reading: id.Reading, Width: id.Width, Bytes: id.Bytes,
		Skipped: slice.Map(id.Skipped, func(s identify.Skip) skipJSON { return skipJSON(s) }),
	}
	decimal := func(n *big.Int) string {
		if n == nil {
			return ""
		}
		return n.String()
	}
	data.Findings = slice.Map(id.Findings, func(f identify.Finding) findingJSON {
		figures := id.Figures[f.Source]
		out := findingJSON{
			Kind: f.Kind, Summary: f.String(), Width: f.Width, Bits: f.Bits, P: math.Exp(f.LogP), Log10P: f.LogP / math.Ln10,
			Confirmed: f.Confirmed, Candidates: f.Candidates, Generators: f.Generators, Source: f.Source, Seed: f.Seed,
			Degree: f.Degree, Weight: f.Weight, Positions: f.Positions, OtherPositions: f.OtherPositions, Operation: f.Operation,
			Modulus: decimal(f.Modulus), ModulusBits: f.ModulusBits, Multiplier: decimal(f.Multiplier), Increment: decimal(f.Increment),
			OtherIncrements: f.OtherIncrements, Carry: f.Carry, Vector: f.Vector, Norm: f.Norm(), Length: f.Length, Start: f.Start,
			Spectral: slice.Map(figures.Rows, spectralRowToJSON), Period: decimal(figures.Period.Period), PeriodVerdict: figures.Period.Verdict,
			PeriodOf: figures.PeriodOf,
		}
		if f.Kind == identify.Lagged {
			first, second := f.Lags()
			out.Lags = []int{first, second}
		}
		if f.Kind == identify.Lattice {
			out.Tolerance = &f.Tolerance
		}
		return out
	})
	return data
}

var findingTitles = map[identify.Kind]string{
	identify.F2:      "Recurrence over GF(2)",
	identify.Lagged:  "Lagged recurrence",
	identify.LCG:     "Linear congruential generator",
	identify.Lattice: "Lattice",
	identify.Cycle:   "Short cycle",
}

// Identification draws what was found in a source's output, and what could not be
// looked for.
func (p Printer) Identification(w io.Writer, id Identification) error {
	if id.Result == nil {
		return errNoResult
	}
	return draw(p, w, id.json(), func(pg *page.Page) {
		pg.Heading("Structure of " + plain.Source(id.Source))
		pg.Paragraph(id.setting())
		for _, f := range id.Findings {
			id.finding(pg, f)
		}
		pg.NamedList("Skipped for lack of data", slice.Map(id.Skipped, func(s identify.Skip) string {
			return fmt.Sprintf("%s: %s. The whole search needs %s.", s.Kind, s.What, number.Bytes(int64(s.NeedsBytes)))
		}))
		pg.Sheet(id.sheet)
		pg.Verdict("", id.conclusion())
	})
}

func (id Identification) setting() string {
	text := fmt.Sprintf("Read %s as %d-bit values", number.Bytes(int64(id.Bytes)), id.Width)
	if id.Seed != nil {
		text += fmt.Sprintf(", from seed %d", *id.Seed)
	}
	if id.Reading != "" {
		text += ", from " + id.Reading
	}
	return text + "."
}

func (id Identification) finding(pg *page.Page, f identify.Finding) {
	pg.Heading(findingTitles[f.Kind])
	pg.Paragraph(f.String())
	var items []string
	if f.Width != id.Width {
		items = append(items, fmt.Sprintf("This holds with the data read as %d-bit values, as --width %[1]d reads a file.", f.Width))
	}
	if len(f.Vector) > 1 {
		items = append(items, "h = "+strings.Trim(fmt.Sprint(f.Vector), "[]"))
	}
	if f.Carry != "" {
		items = append(items, "It equals the multiply-with-carry generator "+f.Carry+".")
	}
	if len(f.Generators) > 0 {
		items = append(items, "In the catalogue, the same holds for "+strings.Join(f.Generators, " and ")+".")
	}
	items = append(items, fmt.Sprintf("Confirmed on %s that the fit had not seen: p = %s, allowing for %s.",
		words.Counted(f.Confirmed, "value"), words.Chance(f.LogP), words.Counted(f.Candidates, "candidate")))
	pg.List(items)
	if f.Source == "" {
		return
	}
	if f.Seed == nil {
		pg.Command("This generator has the same constants, but no seed was found for it:", "crush gen "+f.Source)
	} else {
		caption := "This reproduces the data:"
		if shown := min(f.Bits, 32); shown != f.Width {
			caption = fmt.Sprintf("This reproduces the top %d bits of each value:", shown)
		}
		if f.Bare {
			caption = "This reproduces the data, each value x scaled to floor(x·2^32/m):"
		}
		pg.Command(caption, fmt.Sprintf("crush gen %s --seed %d", f.Source, *f.Seed))
	}
	id.Figures[f.Source].layout(pg, f.Kind)
}

func (f Figures) layout(pg *page.Page, kind identify.Kind) {
	var items []string
	if len(f.Rows) > 0 {
		s := Spectral{Survey: lattice.Survey{Rows: f.Rows}}
		if kind == identify.Lagged {
			// Only the outputs that the rule ties together say anything.
			s.Rows = s.Rows[len(s.Rows)-1:]
		}
		s.figures(pg)
		items = append(items, s.conclusion())
	}
	switch q := f.Period; {
	case q.Period != nil && f.PeriodOf != "":
		items = append(items, fmt.Sprintf("Period: %s, which is %s for %s.", number.Short(q.Period), q.Verdict, f.PeriodOf))
	case q.Period != nil:
		items = append(items, fmt.Sprintf("Period: %s, which is %s.", number.Short(q.Period), q.Verdict))
	case q.Verdict == period.NotFull:
		items = append(items, "Period: not full.")
	default:
		items = append(items, `Period: not settled here. "crush theory period" tries for longer.`)
	}
	pg.List(items)
}

func (id Identification) sheet() [][]string {
	records := [][]string{{"kind", "width", "log10_p", "generators", "source", "seed", "summary"}}
	for _, f := range id.Findings {
		seed := ""
		if f.Seed != nil {
			seed = strconv.FormatUint(*f.Seed, 10)
		}
		records = append(records, []string{
			string(f.Kind), strconv.Itoa(f.Width), words.Exact(f.LogP / math.Ln10), strings.Join(f.Generators, " "), f.Source, seed, f.String(),
		})
	}
	return records
}

func (id Identification) conclusion() string {
	if len(id.Findings) == 0 {
		text := "No structure was found"
		if len(id.Skipped) > 0 {
			text += " by the searches that had enough data"
		}
		return text + ". That is no proof that there is none, and says nothing about cryptographic strength."
	}
	if f := id.Findings[0]; len(id.Findings) == 1 && len(f.Vector) == 1 {
		return "Found: only a grid, which says nothing of how the values follow each other."
	}
	kinds := slice.Map(id.Findings, func(f identify.Finding) string { return string(f.Kind) })
	return "Found: " + strings.Join(kinds, ", ") + ". The output is predictable, in whole or in part, so it must not guard secrets. " +
		`That is no verdict on its quality: a predictable generator can be good for simulation, which "crush certify" judges.`
}
