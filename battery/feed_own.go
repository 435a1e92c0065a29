package battery

import (
	"context"
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery/internal/input"
	"github.com/crush-rng/crush/battery/internal/schedule"
	"github.com/crush-rng/crush/internal/machine/spare"
	"github.com/crush-rng/crush/tests"
)

// ownStreams opens a stream for each test: from a seed of its own if the mode is
// Independent, and from the run's if it is Shared.
type ownStreams struct{ streams Streams }

func (f ownStreams) mode() mode { return mode{streams: f.streams, retests: true} }

func (ownStreams) parts(p *plan) []part {
	var parts []part
	for i, test := range p.tests {
		parts = append(parts, part{test.label(), p.tests[i : i+1], 1, test.needs.Time, test.needs.Memory})
	}
	return parts
}

func (f ownStreams) feed(ctx context.Context, p part, runs iter.Seq[*runner]) {
	for r := range runs {
		j := r.jobs[slices.IndexFunc(r.jobs, func(j *job) bool { return j.Number == p.tests[0].Number })]
		if !j.restored {
			f.run(ctx, r, j)
		}
	}
}

// run runs a test and its retests.
func (f ownStreams) run(ctx context.Context, r *runner, j *job) {
	defer j.ended.Store(true)
	err := f.with(ctx, r, j, 0, func(ctx context.Context, s *input.Stream) error {
		r.first(ctx, j, s)
		return nil
	})
	if err != nil {
		r.skip(ctx, j, err)
	}
	f.finish(ctx, r, j)
}

// with opens the stream of a test's first run, or of a retest on a seeded source.
func (f ownStreams) with(ctx context.Context, r *runner, j *job, retest int, use streamUse) error {
	seed := r.seed
	if retest > 0 || f.streams == Independent {
		seed = r.words.Values.DrawSeed(input.DeriveSeed(r.seed, j.Number, retest))
	}
	return r.words.With(ctx, seed, func(s *input.Stream) error { return use(withIdleWorkers(ctx, r, j, seed), s) })
}

// finish retests a test that has run, if it is suspect, and keeps its result.
func (f ownStreams) finish(ctx context.Context, r *runner, j *job) {
	r.retest(ctx, j, func(retest int, use streamUse) error {
		if r.seeded() {
			return f.with(ctx, r, j, retest, use)
		}
		return withUnseenWords(ctx, r, j, use)
	})
	if j.result.Done() && j.err == nil && (ctx.Err() == nil || !j.result.undecided()) {
		r.journal.keep(entry{Run: r.index, Tests: []TestResult{j.result}})
	}
}

// withUnseenWords gives a retest its part of a shared stream that has no seed. That
// starts after the longest test that fits the stream, and after the test's own words.
func withUnseenWords(ctx context.Context, r *runner, j *job, use streamUse) error {
	// A pipe shows its length only by ending, and the place is then found anew.
	length := int64(math.MaxInt64)
	for {
		again := false
		err := r.words.With(ctx, r.seed, func(s *input.Stream) error {
			seen := j.result.Bytes / 4
			for _, other := range r.tests {
				if s.MayHold(other.needs.Words) && other.needs.Words <= length {
					seen = max(seen, other.needs.Words)
				}
			}
			seen += j.result.RetestBytes / 4
			if !s.MayHold(seen+1) || seen >= length {
				return tests.ErrShort
			}
			if err := s.In.Skip(seen); err != nil {
				again, length = errors.Is(err, tests.ErrShort) && length == math.MaxInt64, s.In.Used()
				return err
			}
			return use(ctx, s)
		})
		if !again {
			return err
		}
	}
}

// withIdleWorkers returns a context in which a test can borrow idle workers, each with
// its own copy of the stream.
func withIdleWorkers(ctx context.Context, r *runner, j *job, seed uint64) context.Context {
	if r.words.Values.Opaque {
		return ctx
	}
	return spare.With(ctx, func(work spare.Work) (wait func() error) {
		done := make(chan error, 1)
		if !r.scheduler.TryStart(schedule.Task{Memory: j.needs.Memory, Do: func() {
			done <- r.words.With(ctx, seed, func(s *input.Stream) error {
				return j.inArena(ctx, &r.scheduler.Arenas, func(ctx context.Context) error { return work(ctx, s) })
			})
		}}) {
			return nil
		}
		return func() error { return <-done }
	})
}
