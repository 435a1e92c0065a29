package kit

import (
	"cmp"
	"context"
	"io"
	"sync/atomic"

	"github.com/crush-rng/crush/internal/machine/spare"
	"github.com/crush-rng/crush/tests"
)

// skipStep is how many words a worker skips before it looks for work again.
const skipStep = 1 << 20

// A Replication reads one sample and sums it up. Its result must not point into
// the buffers of its worker.
type Replication[R any] func(in *tests.Input) (R, error)

// Replicate runs the replications of a test with the given Reps field, and
// returns their results in order. Setup makes a worker's buffers, from the
// context that it is given.
//
// Each replication reads exactly words words, so idle workers can take some of
// them, each on its own copy of the stream. Zero stands for a variable number,
// and keeps them all on this worker.
func Replicate[R any](ctx context.Context, in *tests.Input, reps int, words int64, setup func(context.Context) Replication[R]) ([]R, error) {
	results := make([]R, Reps(reps))
	total := int64(len(results))
	var claimed atomic.Int64
	start := in.Used()
	work := func(ctx context.Context, in *tests.Input, recruit func()) error {
		var run Replication[R]
		for i := claimed.Load(); i < total; i = claimed.Load() {
			var err error
			// A worker claims a replication only once it has caught up with it, so
			// that nobody waits for one that is still skipping.
			if behind := start + i*words - in.Used(); behind > 0 {
				err = in.Skip(min(behind, skipStep))
			} else if claimed.CompareAndSwap(i, i+1) {
				recruit()
				if run == nil {
					run = setup(ctx)
				}
				results[i], err = run(in)
			}
			if err != nil {
				claimed.Store(total)
				return err
			}
		}
		return nil
	}

	var waits []func() error
	recruit := func() {
		for words > 0 && int64(len(waits)) < total-claimed.Load() {
			wait := spare.Borrow(ctx, func(ctx context.Context, stream io.Reader) error {
				return work(ctx, tests.NewInput(ctx, stream), func() {})
			})
			if wait == nil {
				return
			}
			waits = append(waits, wait)
		}
	}
	err := work(ctx, in, recruit)
	if err == nil {
		err = in.Skip(start + total*words - in.Used())
	}
	for _, wait := range waits {
		err = cmp.Or(err, wait())
	}
	return results, err
}

// Sum adds up the counts of the replications.
func Sum[T int | int64](counts []T) (sum int64) {
	for _, count := range counts {
		sum += int64(count)
	}
	return sum
}
