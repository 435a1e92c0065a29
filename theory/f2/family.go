package f2

import (
	"context"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/request"
)

// A Survey has the resolution gaps of a family of projections.
type Survey struct {
	// Rows are the first projection with the widest gap among the successive
	// dimensions, then among the pairs, the triples, and so on.
	Rows []Projection
	// Projections is how many were examined, and TotalGap the sum of their gaps.
	Projections, TotalGap int
	// Complete is false when the context ended first.
	Complete bool
}

// WorstGap returns the widest gap of the family.
func (s Survey) WorstGap() int {
	worst := 0
	for _, p := range s.Rows {
		worst = max(worst, p.Gap)
	}
	return worst
}

// Survey examines every projection of a family. The table is the generator's
// own, from [Generator.Equidistribution], and gives the successive dimensions.
// If ctx ends, it returns what it has.
func (g *Generator) Survey(ctx context.Context, table Table, f theory.Family) (Survey, error) {
	var s Survey
	if g.runs == nil {
		return s, errEmpty
	}
	if err := f.Validate(); err != nil || !table.Complete {
		return s, err
	}
	worst, worstAt := Projection{Gap: -1}, 0
	resolution := len(table.K)
	for t := 2; t <= f[0]; t++ {
		for resolution > 0 && table.K[resolution-1] < t {
			resolution--
		}
		gap := g.bestResolution(t) - resolution
		if gap > worst.Gap {
			worst, worstAt = Projection{Resolution: resolution, Gap: gap}, t
		}
		s.Projections, s.TotalGap = s.Projections+1, s.TotalGap+gap
	}
	worst.Indices = request.Successive(worstAt)
	s.Rows = append(s.Rows, worst)

	projector := g.newProjector()
	for size := 2; size <= len(f); size++ {
		for indices := range request.Choices(f, size) {
			p, err := projector.project(ctx, theory.At(indices...))
			if err != nil {
				return s, nil // only the context can fail
			}
			s.Projections, s.TotalGap = s.Projections+1, s.TotalGap+p.Gap
			if len(s.Rows) < size {
				s.Rows = append(s.Rows, p)
			} else if p.Gap > s.Rows[size-1].Gap {
				s.Rows[size-1] = p
			}
		}
	}
	s.Complete = true
	return s, nil
}
