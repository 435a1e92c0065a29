package battery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/mem"
)

// Run runs a battery on a source.
//
// If the run cannot start, it returns only an error. If the source breaks or
// ctx ends on the way, it returns the error and a result with every test that
// finished. A source that fails the tests, or has too little data for some, is
// no error: see the result's Verdict.
func Run(ctx context.Context, b *Battery, src generators.Source, opts Options) (*Result, error) {
	src = tapped(src)
	results, err := RunAll(ctx, []Step{{b, src, opts.Seed, opts.Tests, opts.Bytes}}, opts)
	if results == nil {
		return nil, err
	}
	if err == nil {
		results[0].Sample = sampleOf(ctx, src, results[0])
	}
	return results[0], err
}

// A Step is one battery on one source. Its other fields stand in for the
// options of the same names.
type Step struct {
	Battery *Battery
	Source  generators.Source
	Seed    uint64
	Tests   []int
	Bytes   int64
}

// RunAll is [Run] for several steps, which share the workers, the memory, the
// shards and the checkpoint. It returns a result for each step, or none.
func RunAll(ctx context.Context, steps []Step, opts Options) ([]*Result, error) {
	steps = slices.Clone(steps)
	for i, given := range steps {
		var done func()
		steps[i].Source, done = readAhead(ctx, given, opts.Repeat)
		defer done()
	}
	s, err := newScheduler(steps, opts)
	if err != nil {
		return nil, err
	}
	defer s.pool.Close()
	if opts.Checkpoint != "" {
		if s.journal, err = s.resume(ctx); err != nil {
			return nil, err
		}
	}
	start := time.Now()
	stopProgress := s.reportProgress()
	s.dispatch(ctx)
	stopProgress()

	results := make([]*Result, len(steps))
	for i, step := range s.steps {
		var stepErr error
		results[i], stepErr = s.finish(ctx, step)
		err = cmp.Or(err, stepErr)
	}
	if len(steps) == 1 {
		results[0].Elapsed = time.Since(start)
	}
	return results, errors.Join(err, s.journal.close())
}

// A step is the runs of a [Step]: one, or those of a repeat.
type step struct {
	*plan
	runs []*runner
}

// A runner carries out the plan of one run.
type runner struct {
	*plan
	pool *mem.Pool
	// index tells the run from the others in the checkpoint.
	index int

	lengths []Length
	// err is what stopped the run as a whole.
	err error
	// kept is set if the checkpoint has the whole run.
	kept bool
}

// newScheduler plans the steps, and keeps the work of the chosen shard.
func newScheduler(steps []Step, opts Options) (*scheduler, error) {
	switch {
	case len(steps) == 0:
		return nil, errors.New("there is nothing to run")
	case opts.Workers < 0 || opts.Memory < 0:
		return nil, errors.New("the workers and the memory cannot be negative")
	case opts.Repeat < 0 || opts.Repeat > MaxRepeat:
		return nil, fmt.Errorf("a run can be repeated from 1 to %d times, not %d", MaxRepeat, opts.Repeat)
	}
	if err := opts.Shard.check(); err != nil {
		return nil, err
	}
	opts.Workers = cmp.Or(opts.Workers, runtime.GOMAXPROCS(0))
	// The default budget is half of the memory, or more if one test needs more.
	budget := opts.Memory
	if budget == 0 {
		opts.Memory = mem.Available()
		budget = opts.Memory / 2
	}
	if len(steps) > 1 || opts.Repeat > 0 {
		opts.Judged = nil
	}
	s := &scheduler{opts: opts}
	for _, given := range steps {
		opts.Seed, opts.Tests, opts.Bytes = given.Seed, given.Tests, given.Bytes
		p, err := newPlan(given.Battery, given.Source, opts)
		if err != nil {
			return nil, err
		}
		st := step{plan: p}
		for run := range max(opts.Repeat, 1) {
			r := &runner{plan: p, pool: &s.pool, index: len(s.runs)}
			if opts.Repeat > 0 {
				r.plan = p.again(run)
			}
			st.runs, s.runs = append(st.runs, r), append(s.runs, r)
		}
		s.steps, s.queue = append(s.steps, st), append(s.queue, st.tasks()...)
	}
	for _, t := range s.queue {
		budget = max(budget, t.memory)
	}
	s.opts.Memory, s.pool.Limit = budget, budget
	s.fingerprint = fingerprint(s.steps)
	s.order()
	return s, nil
}
