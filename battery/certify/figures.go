package certify

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/theory/period"
)

// poorMerit is the merit under which a lattice is far from the best of its size.
const poorMerit = 0.1

// poor reports whether tuples lie on planes that are both needlessly far apart,
// and far enough apart to matter. They matter if they are more than 2^-10 apart,
// or if they resolve the cube into fewer than 2^60 cells.
func poor(t profile.Tuple) bool {
	const leastNuLog2, leastCellsLog2 = 10, 60
	return t.Merit < poorMerit && t.NuLog2 < max(leastNuLog2, leastCellsLog2/float64(len(t.Indices)))
}

func latticeReason(l *profile.Lattice) []Reason {
	if l == nil || !slices.ContainsFunc(l.Rows, poor) {
		return nil
	}
	rows := slices.DeleteFunc(slices.Clone(l.Rows), func(t profile.Tuple) bool { return !poor(t) })
	// A tuple inherits the planes of its parts, so the smallest shows their cause.
	t := slices.MinFunc(rows, func(a, b profile.Tuple) int { return len(a.Indices) - len(b.Indices) })
	planes := t.Planes + " planes"
	if t.Planes == "1" {
		planes = "1 plane"
	}
	r := Reason{
		Flaw: PoorLattice, Title: "Poor lattice", Part: PartEngine,
		Evidence: fmt.Sprintf("All tuples of %s lie on %s, %.2g apart: a merit of %.2g.", outputs(t), planes, math.Exp2(-t.NuLog2), t.Merit),
		Harm:     fmt.Sprintf("Integration and geometry in %d or more dimensions.", len(t.Indices)),
	}
	if !t.Successive() {
		r.Evidence = fmt.Sprintf("Each output is tied to those at lags %s. %s", lags(t), r.Evidence)
		r.Harm = "Models that combine values so far apart: spin systems, long random walks, sampling from long vectors."
	}
	return []Reason{r}
}

// theoryLimits allow nothing of a generator whose figures are flawed in its first few values.
func (u Use) theoryLimits(p profile.Profile) []Limit {
	var limits []Limit
	if latticeReason(p.Lattice) != nil {
		limits = append(limits, u.onEach(CountNone).because(ByFailure, Proved, "The lattice is poor, and every tuple lies on it."))
	}
	if q := p.Equidistribution; q != nil && !q.Scrambled {
		limits = append(limits, u.onEach(CountNone).because(ByFailure, Proved, "Every bit of the output obeys a linear recurrence."))
	}
	return limits
}

// outputs names those of a tuple.
func outputs(t profile.Tuple) string {
	if t.Successive() {
		return fmt.Sprintf("%d successive outputs", len(t.Indices))
	}
	var indices []string
	for _, index := range t.Indices {
		indices = append(indices, strconv.FormatInt(index, 10))
	}
	return "outputs " + series(indices)
}

// lags lists how far the outputs of a tuple come before its last.
func lags(t profile.Tuple) string {
	last := len(t.Indices) - 1
	var list []string
	for _, index := range t.Indices[:last] {
		list = append(list, strconv.FormatInt(t.Indices[last]-index, 10))
	}
	return series(list)
}

// remarksOn words the figures that deserve notice but refuse nothing.
func remarksOn(p profile.Profile) []string {
	var remarks []string
	for _, f := range p.Structure {
		remarks = append(remarks, "Structure in the output, which is no verdict by itself. "+f.Summary)
	}
	if p.Recovered != "" {
		remarks = append(remarks, "The period and the lattice are those of the recovered generator, "+p.Recovered+".")
	}
	if p.Varies && p.Seeded {
		remarks = append(remarks, "The same seed gave other output a second time, so a replay will not give the same statistics.")
	}
	if q := p.Period; q != nil && q.Bound == profile.AtLeast && p.Kind != generators.KindLinear {
		remarks = append(remarks, fmt.Sprintf("The period depends on the seed, and only %s is guaranteed.", q.Text))
	}
	if q := p.Period; q != nil && q.Proof == period.NotFull {
		remarks = append(remarks, "The period is not full: other constants of this size give a longer one.")
	}
	if l := p.Lattice; l != nil && l.Worst().Merit < poorMerit && !slices.ContainsFunc(l.Rows, poor) {
		t := l.Worst()
		remarks = append(remarks, fmt.Sprintf("The merit of %s is only %.2g, but their planes are %.2g apart, which is close enough to accept.",
			outputs(t), t.Merit, math.Exp2(-t.NuLog2)))
	}
	if q := p.Equidistribution; q != nil && q.Scrambled {
		remarks = append(remarks, "The equidistribution, and any proof of the period, are those of the linear engine, before its output is scrambled.")
	}
	return remarks
}
