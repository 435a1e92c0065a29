package battery

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/spare"
)

// A scheduler shares the workers and the memory budget among the tasks.
type scheduler struct {
	opts  Options
	steps []step
	runs  []*runner // those of all the steps
	queue []*task
	// fingerprint tells this work from any other, whatever the shard.
	fingerprint string
	journal     *journal

	pool            mem.Pool
	workers, memory *semaphore.Weighted
	group           errgroup.Group
}

// order puts the longest tasks first, so that the work does not end with one
// worker busy and the rest idle, and drops those of other shards.
func (s *scheduler) order() {
	slices.SortStableFunc(s.queue, func(a, b *task) int { return cmp.Compare(b.cost(), a.cost()) })
	s.queue = s.opts.Shard.pick(s.queue)
	// The tests of a one-pass run share the workers that other tasks leave.
	for _, r := range s.runs {
		r.Workers = max(s.opts.Workers/max(len(s.queue), 1), 1)
	}
}

func (s *scheduler) jobs() iter.Seq[*job] {
	return func(yield func(*job) bool) {
		for _, r := range s.runs {
			for _, j := range r.jobs {
				if !yield(j) {
					return
				}
			}
		}
	}
}

// dispatch does the tasks, until they or the context end.
func (s *scheduler) dispatch(ctx context.Context) {
	s.workers, s.memory = semaphore.NewWeighted(int64(s.opts.Workers)), semaphore.NewWeighted(s.opts.Memory)
	for queue := s.queue; len(queue) > 0 && s.workers.Acquire(ctx, 1) == nil; queue = queue[1:] {
		// Take the longest that fits now, or else wait for room for the smallest.
		i := slices.IndexFunc(queue, func(t *task) bool { return s.memory.TryAcquire(t.memory) })
		if i < 0 {
			i = slices.Index(queue, slices.MinFunc(queue, func(a, b *task) int { return cmp.Compare(a.memory, b.memory) }))
			if s.memory.Acquire(ctx, queue[i].memory) != nil {
				break
			}
		}
		t := queue[i]
		copy(queue[1:], queue[:i])
		s.start(t.memory, func() { s.perform(ctx, t) })
	}
	_ = s.group.Wait() // each job keeps its own error, so that it does not cost the others
}

// start runs f on a worker and memory that have been acquired.
func (s *scheduler) start(memory int64, f func()) {
	s.group.Go(func() error {
		defer s.workers.Release(1)
		defer s.memory.Release(memory)
		f()
		return nil
	})
}

// lender offers idle workers to a job. A worker is idle only when the queue is
// empty, since a semaphore serves those who wait first.
func (s *scheduler) lender(ctx context.Context, r *runner, j *job, seed uint64) spare.Lender {
	return func(work spare.Work) func() error {
		if !s.workers.TryAcquire(1) {
			return nil
		}
		if !s.memory.TryAcquire(j.needs.Memory) {
			s.workers.Release(1)
			return nil
		}
		done := make(chan error, 1)
		s.start(j.needs.Memory, func() {
			done <- r.open(ctx, seed, func(own *stream) error {
				return j.inArena(ctx, r.pool, func(ctx context.Context) error { return work(ctx, own.meter) })
			})
		})
		return func() error { return <-done }
	}
}
