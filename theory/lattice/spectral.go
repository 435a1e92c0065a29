package lattice

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/crush-rng/crush/internal/math/reduce"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/request"
)

// A Row is the spectral test of one tuple of outputs.
type Row struct {
	// Indices are the outputs, counted along the generator's own stream.
	Indices theory.Indices
	// Vector is a shortest dual vector: of several, one with the fewest planes.
	Vector []*big.Int
	// Nu2 is ν², its squared length.
	Nu2 *big.Int
	// Planes is how many of its hyperplanes cross the open unit cube: its L1
	// norm, less one. It is 1 for an output that never changes.
	Planes *big.Int
	// Merit is ν over the most that as many points could reach, from 0 to 1.
	Merit float64
	// Proved is false when the context ended before the proof. Vector is then
	// the shortest that was found, and Nu2 and Merit are upper bounds.
	Proved bool
}

// Distance returns 1/ν, the distance between the hyperplanes. It can be too
// small for a float64. It is infinite for the zero Row.
func (r Row) Distance() *big.Float {
	if r.Nu2 == nil || r.Nu2.Sign() <= 0 {
		return new(big.Float).SetInf(false)
	}
	nu := new(big.Float).SetPrec(64).SetInt(r.Nu2)
	return nu.Quo(big.NewFloat(1), nu.Sqrt(nu))
}

// Worst returns the first row with the least merit, or the zero Row if there
// are none.
func Worst(rows []Row) Row {
	var worst Row
	for i, r := range rows {
		if i == 0 || r.Merit < worst.Merit {
			worst = r
		}
	}
	return worst
}

// A Request says which tuples to test.
type Request struct {
	// Indices are the outputs to test. Nil stands for successive ones.
	Indices theory.Indices
	// Dimensions asks for a row on the first t indices, for each of its t, which
	// must rise. Nil asks for one row on all of them.
	Dimensions []int
	// Floor ends the test after the first row whose merit is below it.
	Floor float64
}

// complete fills in what the request leaves out, and checks it.
func (r Request) complete() (Request, error) {
	last := 0
	for _, t := range r.Dimensions {
		switch {
		case t < 2:
			return r, fmt.Errorf("the spectral test needs at least 2 dimensions, not %d", t)
		case t > MaxDimension:
			return r, fmt.Errorf("the spectral test in %d dimensions is too large: the limit is %d", t, MaxDimension)
		case t <= last:
			return r, fmt.Errorf("dimensions must rise, and %d follows %d", t, last)
		case r.Indices != nil && t > len(r.Indices):
			return r, fmt.Errorf("%d dimensions need as many indices, and there are %d", t, len(r.Indices))
		}
		last = t
	}
	switch {
	case r.Indices == nil && last == 0:
		return r, errors.New("the spectral test needs dimensions or indices")
	case r.Indices == nil:
		r.Indices = request.Successive(last)
	case last == 0:
		r.Dimensions = []int{len(r.Indices)}
	default:
		r.Indices = r.Indices[:last]
	}
	return r, request.CheckIndices(r.Indices, MaxDimension)
}

// grace is how long after its context ends a test may go on reducing, to give
// the rows that are left a useful bound.
const grace = 300 * time.Millisecond

// Spectral runs the spectral test. If ctx ends, the rows that are left come back
// as bounds, without an error, unless the lattice had not yet been built.
func (l *Lattice) Spectral(ctx context.Context, r Request) ([]Row, error) {
	if l.modulus == nil {
		return nil, errors.New("the lattice is empty: it must come from Of")
	}
	r, err := r.complete()
	if err != nil {
		return nil, err
	}
	outputs := make(theory.Indices, len(r.Indices))
	for i, index := range r.Indices {
		outputs[i] = l.streams.position(index)
	}
	vectors, err := l.dual(ctx, outputs)
	if err != nil {
		return nil, fmt.Errorf("stopped before the lattice was built: %w", err)
	}
	var (
		rows     []Row
		basis    reduce.Basis
		added    int
		overtime context.Context
	)
	for _, t := range r.Dimensions {
		for ; added < t; added++ {
			basis.Add(vectors[added])
		}
		var v reduce.Vector
		if overtime == nil {
			if v, err = basis.Shortest(ctx); err != nil && !errors.Is(err, ctx.Err()) {
				return nil, err
			}
		}
		if overtime == nil && err != nil {
			var cancel context.CancelFunc
			overtime, cancel = context.WithTimeout(context.WithoutCancel(ctx), grace)
			defer cancel()
		}
		if overtime != nil {
			v = bound(overtime, &basis, v, rows)
		}
		planes := v.Sum
		if planes.BitLen() > 1 {
			planes.Sub(planes, big.NewInt(1))
		}
		rows = append(rows, Row{
			Indices: outputs[:t:t], Vector: v.Entries, Nu2: v.Norm, Planes: planes,
			Merit: l.merit(v.Norm, t), Proved: overtime == nil,
		})
		if rows[len(rows)-1].Merit < r.Floor {
			break
		}
	}
	return rows, nil
}

// Standard runs the test that serves when nothing else is asked for: 2 to 8
// successive outputs. A longer recurrence shows nothing there, so it also gets
// the first dimensions past its order if they are cheap, and its [Lattice.Terms].
func (l *Lattice) Standard(ctx context.Context) ([]Row, error) {
	const usual, past, cheap = 8, 4, 36
	dims := request.Dimensions(2, usual)
	if l.order < usual {
		return l.Spectral(ctx, Request{Dimensions: dims})
	}
	if l.order+past <= cheap {
		dims = append(dims, request.Dimensions(l.order+1, l.order+past)...)
	}
	rows, err := l.Spectral(ctx, Request{Dimensions: dims})
	terms := l.Terms()
	if err != nil || terms == nil || len(terms) == l.order+1 {
		return rows, err
	}
	last, err := l.Spectral(ctx, Request{Indices: terms})
	if ctx.Err() != nil && !rows[len(rows)-1].Proved {
		err = nil // the rows say that time ran out
	}
	return append(rows, last...), err
}

// bound returns the shortest vector at hand once time is up: the one that was
// found, if any, one from a quick reduction, or that of the row before.
func bound(ctx context.Context, basis *reduce.Basis, found reduce.Vector, rows []Row) reduce.Vector {
	_ = basis.LLL(ctx) // A basis that is half reduced still gives a bound.
	best, _ := basis.Best()
	if found.Norm != nil && found.Norm.Cmp(best.Norm) < 0 {
		best = found
	}
	if len(rows) > 0 {
		if last := rows[len(rows)-1]; last.Nu2.Cmp(best.Norm) < 0 {
			entries := zeros(len(best.Entries))
			copy(entries, last.Vector)
			best = reduce.Vector{Entries: entries, Norm: last.Nu2, Sum: new(big.Int)}
			for _, h := range entries {
				best.Sum.Add(best.Sum, new(big.Int).Abs(h))
			}
		}
	}
	return best
}
