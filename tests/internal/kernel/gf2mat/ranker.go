// Package gf2mat finds the ranks of many matrices over GF(2). Small ones are
// reduced side by side in vector lanes, and large ones 64 columns at a time.
package gf2mat

import (
	"context"
	"slices"
)

// A Ranker cuts a stream of rows into matrices of one shape, and counts them by
// rank.
type Ranker struct {
	rows   int
	filled int // the rows of the matrix that is not yet whole
	store  store
	counts []int64
}

// A store holds matrices until it counts their ranks.
type store interface {
	// put sets n rows of the open matrix, from the first, to the bits at
	// at, at+stride, and so on.
	put(first, n int, bits []uint64, at, stride int)
	// get reads back a row that put has set.
	get(dst []uint64, row int)
	// finish ends the open matrix. It may leave the counting to flush.
	finish(ctx context.Context, counts []int64) error
	flush(counts []int64)
}

// Memory returns the bytes that a Ranker takes.
func Memory(rows, columns int) int64 {
	if fitsLanes(rows, columns) {
		return 8 * lanes * int64(rows)
	}
	return stripsMemory(rows, columns)
}

// NewRanker returns a Ranker for a shape whose sides are positive. Its buffers
// come from the context's arena.
func NewRanker(ctx context.Context, rows, columns int) *Ranker {
	r := &Ranker{rows: rows, counts: make([]int64, min(rows, columns)+1)}
	if fitsLanes(rows, columns) {
		r.store = newBatch(ctx, rows, columns)
	} else {
		r.store = newStrips(ctx, rows, columns)
	}
	return r
}

// Add takes n rows from a string of bits, most significant bit first. Row i starts
// at bit i·stride. The rows need not make whole matrices. The only error is the
// context's, after which the Ranker is of no use.
func (r *Ranker) Add(ctx context.Context, bits []uint64, n, stride int) error {
	for at := 0; n > 0; {
		some := min(n, r.rows-r.filled)
		r.store.put(r.filled, some, bits, at, stride)
		n, at = n-some, at+some*stride
		if r.filled += some; r.filled == r.rows {
			r.filled = 0
			if err := r.store.finish(ctx, r.counts); err != nil {
				return err
			}
		}
	}
	return nil
}

// OpenRows returns the number of rows of the matrix that is not yet whole.
func (r *Ranker) OpenRows() int { return r.filled }

// OpenRow fills dst, which has a word for each 64 columns, with one of those rows.
func (r *Ranker) OpenRow(dst []uint64, row int) { r.store.get(dst, row) }

// Counts returns the number of whole matrices of each rank so far.
func (r *Ranker) Counts() []int64 {
	r.store.flush(r.counts)
	return slices.Clone(r.counts)
}

// Reset forgets all rows and counts.
func (r *Ranker) Reset() {
	r.store.flush(r.counts)
	clear(r.counts)
	r.filled = 0
}
