package battery

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/crush-rng/crush/internal/machine/guard"
	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/tests"
)

// A job is one test of a run, and what has come of it so far. One goroutine at
// a time works on it; the atomic fields are for the progress report.
type job struct {
	test   tests.Test
	needs  tests.Needs
	result TestResult
	// kept is set if its result comes from the checkpoint.
	kept bool
	// err is what went wrong, other than a lack of data or a cancelled run.
	err error

	read  atomic.Int64 // bytes that the first run has read
	ended atomic.Bool
}

func newJob(row Row) (*job, error) {
	about := row.Test.About()
	j := &job{test: row.Test, result: TestResult{
		Number: row.Number, Name: about.Name, Flaw: about.Flaw, Parameters: row.Parameters(), Skipped: "interrupted",
	}}
	var err error
	if j.needs, err = row.Test.Needs(); err != nil {
		return nil, fmt.Errorf("%s: %w", j, err)
	}
	j.needs.Memory = max(j.needs.Memory, 0)
	return j, nil
}

func (j *job) String() string { return fmt.Sprintf("test %d (%s)", j.result.Number, j.result.Name) }

// attempt runs the test once, in memory from the pool, and returns its
// statistics and the words that it used.
func (j *job) attempt(ctx context.Context, pool *mem.Pool, in *tests.Input) (stats []tests.Statistic, words int64, err error) {
	start := in.Used()
	err = j.inArena(ctx, pool, func(ctx context.Context) (err error) {
		stats, err = j.test.Run(ctx, in)
		return err
	})
	if err == nil {
		err = j.check(stats)
	}
	return stats, in.Used() - start, err
}

// inArena runs work with the test's memory.
func (j *job) inArena(ctx context.Context, pool *mem.Pool, work func(context.Context) error) error {
	arena, err := pool.Get(j.needs.Memory)
	if err != nil {
		return err
	}
	defer pool.Put(arena)
	return guard.Call(j.String(), func() error { return work(mem.With(ctx, arena)) })
}

// check refuses statistics that cannot be judged.
func (j *job) check(stats []tests.Statistic) error {
	if first := len(j.result.Statistics); len(stats) == 0 || first != 0 && len(stats) != first {
		return fmt.Errorf("%s gave %d statistics", j, len(stats))
	}
	return j.checkNumbers(stats)
}

func (j *job) checkNumbers(stats []tests.Statistic) error {
	for _, s := range stats {
		if math.IsNaN(s.Value) || math.IsNaN(s.LogLeft) || math.IsNaN(s.LogRight) {
			return fmt.Errorf("%s gave a statistic that is not a number: %s", j, s.Name)
		}
	}
	return nil
}

// first runs the test for the first time, and records what came of it.
func (r *runner) first(ctx context.Context, j *job, s *stream) {
	defer j.ended.Store(true)
	if !s.mayHold(j.needs) {
		r.skip(ctx, j, tests.ErrShort)
		return
	}
	s.meter.job = j
	start := time.Now()
	stats, words, err := j.attempt(s.lending(ctx), r.pool, s.in)
	s.meter.job = nil
	j.result.Elapsed, j.result.Bytes = time.Since(start), 4*words
	if errors.Is(err, tests.ErrShort) && s.meter.bytes == 0 && !s.follows {
		err = r.errEmpty()
	}
	if err != nil {
		r.skip(ctx, j, err)
		return
	}
	j.record(stats, words)
}

// record makes some statistics the job's first result.
func (j *job) record(stats []tests.Statistic, words int64) {
	j.result.Skipped, j.result.Bytes, j.result.Statistics = "", 4*words, nil
	for _, s := range stats {
		j.result.Statistics = append(j.result.Statistics, Statistic{Statistic: s, Verdict: judge(s)})
	}
}

func (r *runner) errEmpty() error { return fmt.Errorf("%s gave no data", plain.Source(r.values.Name)) }

// skip records why a test did not run to its end.
func (r *runner) skip(ctx context.Context, j *job, err error) {
	switch {
	case ctx.Err() != nil:
	case errors.Is(err, tests.ErrShort):
		j.result.Skipped, j.result.NeedsBytes = "too little data", r.sourceBytes(j.needs.Words)
	default:
		j.result.Skipped, j.err = "error", err
	}
}

// retest runs a suspect test again until the evidence decides, or the data or
// the retests run out. Fresh gives the stream of an attempt to its callback.
func (r *runner) retest(ctx context.Context, j *job, fresh func(attempt int, use func(*stream) error) error) {
	for attempt := 1; attempt <= maxRetests && r.retests() && j.result.undecided() && ctx.Err() == nil; attempt++ {
		err := fresh(attempt, func(s *stream) error {
			if !s.mayHold(j.needs) {
				return tests.ErrShort
			}
			stats, words, err := j.attempt(s.lending(ctx), r.pool, s.in)
			j.result.RetestBytes += 4 * words
			for i := 0; err == nil && i < len(stats); i++ {
				j.result.Statistics[i].weigh(stats[i])
			}
			return err
		})
		if err != nil {
			if ctx.Err() == nil && !errors.Is(err, tests.ErrShort) {
				j.err = err
			}
			return
		}
	}
}
