// Package search looks for good generators: multipliers for LCGs and multiple
// recursive generators, and shifts for xorshift generators. Fill in a
// [Multipliers] or an [Xorshifts], and call its Run.
//
// A search numbers its candidates, and each depends only on its number and the
// seed. So the result is the same for any number of workers.
package search

import (
	"context"
	"fmt"

	"github.com/crush-rng/crush/theory/internal/parallel"
)

// Options say how a search runs.
type Options struct {
	// Workers is how many candidates are examined at once. 0 stands for one on
	// each core.
	Workers int
	// Progress, if set, is told how many candidates are done. Its calls do not
	// overlap.
	Progress func(done, total int)
}

// A Result has the best candidates of a search, the best first.
type Result[T any] struct {
	Best []T
	// Tried is how many candidates were examined, of the Planned. It is fewer
	// when the context ended first.
	Tried, Planned int
	// Drawn reports that the candidates were drawn at random, so that a search
	// planned for Tried of them gives the same. Otherwise they were taken in order.
	Drawn bool
	// Exhaustive reports that every possible candidate was examined.
	Exhaustive bool
}

// maxBatch bounds the candidates between two reports of progress.
const maxBatch = 1024

// scan examines candidates 0 to total-1, a batch at a time, and gives those that
// pass to keep in order. Keep never runs while examine does. Scan returns how
// many candidates it got through before ctx ended.
func scan[T any](ctx context.Context, o Options, total int, examine func(i int) (*T, error), keep func(T)) (int, error) {
	if o.Workers < 0 {
		return 0, fmt.Errorf("a search cannot have %d workers", o.Workers)
	}
	type outcome struct {
		passed *T
		err    error
		done   bool
	}
	tried := 0
	// The first batches are small, so that what they keep soon sets a bar.
	for size := 16; tried < total && ctx.Err() == nil; size = min(2*size, maxBatch) {
		batch := make([]outcome, min(size, total-tried))
		_ = parallel.For(ctx, o.Workers, len(batch), func(i int) { // each outcome says if it is done
			passed, err := examine(tried + i)
			// Once ctx has ended, what was found may have been cut short.
			batch[i] = outcome{passed, err, ctx.Err() == nil}
		})
		for _, out := range batch {
			if !out.done {
				break
			}
			if out.err != nil {
				return tried, out.err
			}
			tried++
			if out.passed != nil {
				keep(*out.passed)
			}
		}
		if o.Progress != nil {
			o.Progress(tried, total)
		}
	}
	return tried, nil
}
