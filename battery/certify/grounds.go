package certify

import (
	"fmt"
	"math"

	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory/period"
)

// A Basis says how a thing is known.
type Basis string

// The bases.
const (
	Declared Basis = "declared" // by the catalogue, the source or the user, and taken on trust
	Proved   Basis = "proved"   // from the constants, for the whole period
	Tested   Basis = "tested"   // on samples
)

// Grounds are what a certificate rests on, in sentences, by how it is known.
type Grounds struct {
	Declared []string `json:"declared"`
	Proved   []string `json:"proved"`
	Tested   []string `json:"tested"`
}

func (g *Grounds) add(basis Basis, format string, args ...any) {
	list := map[Basis]*[]string{Declared: &g.Declared, Proved: &g.Proved, Tested: &g.Tested}[basis]
	*list = append(*list, fmt.Sprintf(format, args...))
}

// Grounds sorts what is known of the source.
func (c *Certificate) Grounds() Grounds {
	g, p := Grounds{[]string{}, []string{}, []string{}}, c.Profile
	switch {
	case p.Family != "" && p.StateBits > 0:
		g.add(Declared, "Family: %s, with %s of state.", p.Family, countOf(float64(p.StateBits)).of("bit"))
	case p.StateBits > 0:
		g.add(stateBasis(p), "State: %s.", countOf(float64(p.StateBits)).of("bit"))
	}
	if p.Kind != "" && p.Family != "" {
		g.add(Declared, "Kind: %s.", kindText(p))
	}
	if p.Probe != nil {
		g.Tested = append(g.Tested, p.Probe.Findings()...)
	}
	if p.Period != nil {
		g.addPeriod(p)
	}
	if p.Lattice != nil {
		t := p.Lattice.Worst()
		g.add(Proved, "Lattice: worst merit %.3g, in %d dimensions, where ν is %.3g.", t.Merit, len(t.Indices), math.Exp2(t.NuLog2))
	}
	if q := p.Equidistribution; q != nil {
		g.add(Proved, "Equidistribution: total gap %d; a polynomial of degree %d with %s.", q.TotalGap, q.Degree, countOf(float64(q.Weight)).of("term"))
	}
	if c.Statistics > 0 {
		g.add(Tested, "The statistical quality of the output: %s on %s, in the steps below.", countOf(float64(c.Statistics)).of("statistic"), number.Bytes(c.Bytes))
	}
	return g
}

func kindText(p profile.Profile) string {
	text := string(p.Kind)
	if p.Keyed {
		text += "; each seed has a cycle of its own"
	}
	if p.DistinctBits > 0 {
		text += fmt.Sprintf("; no block of %d bits comes twice in a period", p.DistinctBits)
	}
	return text
}

func (g *Grounds) addPeriod(p profile.Profile) {
	q, engine := p.Period, p.Equidistribution
	text := periodText(q)
	proof := map[period.Verdict]string{period.Full: "full", period.NotFull: "not full"}[q.Proof]
	switch {
	case proof == "" && q.Bound == profile.AtMost && q.Log2 == float64(p.StateBits):
		// The size of the state says as much.
	case q.Proof == period.NotProved:
		g.add(periodBasis(p), "Period: %s, which could not be proved.", text)
	case proof == "":
		g.add(periodBasis(p), "Period: %s.", text)
	case engine == nil || !engine.Scrambled:
		g.add(Proved, "Period: %s, which is %s.", text, proof)
	case q.Bound != profile.AtLeast && math.Round(q.Log2) <= float64(engine.Degree):
		g.add(Proved, "Period of the linear engine: %s, which is %s.", text, proof)
	default:
		g.add(stateBasis(p), "Period: %s.", text)
		g.add(Proved, "The period of the linear engine, of %d bits, is %s.", engine.Degree, proof)
	}
}
