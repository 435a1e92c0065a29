package lattice

import (
	"context"
	"fmt"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/request"
)

// A Survey is the spectral test of a family of projections.
type Survey struct {
	// Rows are the worst of the successive dimensions, then the worst pair, the
	// worst triple, and so on. [Worst] of them is the family's figure of merit.
	Rows []Row
	// Projections is how many were tested.
	Projections int
	// Complete is false when the context ended first. The family's merit is then
	// at most that of the rows.
	Complete bool
}

// Survey tests every projection of a family. If ctx ends, it returns what it has.
func (l *Lattice) Survey(ctx context.Context, f theory.Family) (Survey, error) {
	if err := f.Validate(); err != nil {
		return Survey{}, err
	}
	if f[0] > MaxDimension {
		return Survey{}, fmt.Errorf("the spectral test in %d dimensions is too large: the limit is %d", f[0], MaxDimension)
	}
	rows, err := l.Spectral(ctx, Request{Dimensions: request.Dimensions(2, f[0])})
	if err != nil {
		return Survey{}, err
	}
	s := Survey{Rows: []Row{Worst(rows)}, Projections: len(rows)}
	if !rows[len(rows)-1].Proved {
		return s, nil
	}
	for size := 2; size <= len(f); size++ {
		for indices := range request.Choices(f, size) {
			rows, err := l.Spectral(ctx, Request{Indices: theory.At(indices...)})
			if ctx.Err() != nil {
				return s, nil
			}
			if err != nil {
				return Survey{}, err
			}
			s.Projections++
			if len(s.Rows) < size {
				s.Rows = append(s.Rows, rows[0])
			} else if rows[0].Merit < s.Rows[size-1].Merit {
				s.Rows[size-1] = rows[0]
			}
		}
	}
	s.Complete = true
	return s, nil
}
