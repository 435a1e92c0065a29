package battery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
)

// chooseFeeder is the one place that decides how the tests of a run get their words.
func chooseFeeder(b *Battery, values generators.Info, opts Options) (feeder, error) {
	seeded, asked := values.Access == generators.Seeded, opts.Streams
	switch {
	case b.probes():
		return probingFeeder(b, values, asked)
	case b.Grows():
		return oneStream{growingPass{}}, nil
	case b.OnePass:
		return oneStream{onePass{}}, nil
	case asked == Independent && !seeded:
		return nil, fmt.Errorf("independent streams need a source that takes a seed, and %s takes none", values.Name)
	case asked == Shared && !seeded && opts.Repeat > 0:
		return nil, fmt.Errorf("repeated runs follow each other along %s, so their streams cannot be shared", values.Name)
	case asked == Independent || asked == DefaultStreams && seeded:
		return ownStreams{Independent}, nil
	case asked == Shared || asked == DefaultStreams && values.Access == generators.Stored && opts.Repeat == 0:
		// Shards are dealt by test, so that every machine deals them alike.
		if opts.Shard.Count > 0 {
			return ownStreams{Shared}, nil
		}
		return sharedPasses{ownStreams{Shared}}, nil
	}
	return oneStream{inTurn{}}, nil
}

// probingFeeder returns the feeder of a battery that probes.
func probingFeeder(b *Battery, values generators.Info, asked Streams) (feeder, error) {
	switch {
	case values.Access != generators.Seeded:
		return nil, fmt.Errorf("the %s battery needs a source that takes a seed, and %s takes none", b.Name, values.Name)
	case b.ReadsOnce() || asked != DefaultStreams && asked != Independent:
		return nil, fmt.Errorf("the tests of %s choose their own seeds, so they cannot share a stream", b.Name)
	}
	return ownStreams{Independent}, nil
}

// A step carries out the runs of a plan: one, or those of a repeat. A run exists only
// from when it is first needed until it and those before it have ended.
type step struct {
	*plan
	*resources
	feeder feeder
	parts  []sharedPart
	// firstIndex is that of its first run in the checkpoint.
	firstIndex int
	// abort ends all the work, with a cause that leaves no result.
	abort    context.CancelCauseFunc
	recorder *recorder

	mu sync.Mutex
	// open has the runs that exist, and closed counts those that have ended.
	open   map[int]*openRun
	closed int
	// done is the work of the closed runs, and total that of all, in this shard.
	done, total workload
	keeper      keeper
	result      *Result
}

// A sharedPart is a part, and for each of its tasks whether that falls to another shard.
type sharedPart struct {
	part
	foreign []bool
}

// ours reports whether this shard has the part in a run.
func (p sharedPart) ours(run int) bool { return p.foreign == nil || !p.foreign[run/p.runs] }

type openRun struct {
	runner
	// pending is how many of its parts are yet to end.
	pending int
}

// A workload is a number of tests, and their expected time.
type workload struct {
	tests int
	time  float64
}

func (w *workload) add(test *plannedTest) {
	w.tests++
	w.time += weight(test)
}

func weight(test *plannedTest) float64 { return max(float64(test.needs.Time), 1) }

func newStep(b *Battery, src generators.Source, opts Options) (*step, error) {
	if b == nil || src == nil {
		return nil, errors.New("a run needs a battery and a source")
	}
	f, err := chooseFeeder(b, src.Info(), opts)
	if err != nil {
		return nil, err
	}
	p, err := newPlan(b, src, opts, f.mode())
	if err != nil {
		return nil, err
	}
	st := &step{plan: p, feeder: f, open: map[int]*openRun{}}
	st.keeper = keeper{summary: summary{seed: p.header(p.Seed).Seed}, keepAll: p.Shard.Count > 0, failures: map[Failure]int64{}}
	for _, part := range f.parts(p) {
		st.parts = append(st.parts, sharedPart{part: part})
	}
	if largest := st.largest(); largest.memory > p.Memory {
		const mebibyte = 1 << 20
		return nil, fmt.Errorf("%s needs %d MiB of memory, and the budget is %s", largest.name, (largest.memory+mebibyte-1)/mebibyte, number.Bytes(p.Memory))
	}
	return st, nil
}

// largest returns the part that needs the most memory.
func (st *step) largest() part {
	return slices.MaxFunc(st.parts, func(a, b sharedPart) int { return cmp.Compare(a.memory, b.memory) }).part
}

// ourTests yields the tests that this shard has of a run.
func (st *step) ourTests(run int) iter.Seq[*plannedTest] {
	return func(yield func(*plannedTest) bool) {
		for _, p := range st.parts {
			for i := 0; p.ours(run) && i < len(p.tests); i++ {
				if !yield(&p.tests[i]) {
					return
				}
			}
		}
	}
}

// run returns a run that has not been closed. The caller holds the lock.
func (st *step) run(index int) *openRun {
	if r := st.open[index]; r != nil {
		return r
	}
	r := &openRun{runner: runner{plan: st.plan, resources: st.resources, index: st.firstIndex + index, seed: st.seedOf(index)}}
	for test := range st.ourTests(index) {
		r.jobs = append(r.jobs, &job{plannedTest: test, result: test.blank})
	}
	for _, p := range st.parts {
		if p.ours(index) {
			r.pending++
		}
	}
	r.restore()
	st.open[index] = r
	return r
}

// perform does a part, in the runs that it covers from the given one on.
func (st *step) perform(ctx context.Context, p part, first int) {
	st.feeder.feed(ctx, p, func(yield func(*runner) bool) {
		for index := first; index < first+p.runs; index++ {
			st.mu.Lock()
			r := st.run(index)
			st.mu.Unlock()
			yield(&r.runner)
			st.mu.Lock()
			r.pending--
			for st.closed < st.runs() && st.run(st.closed).pending == 0 {
				st.closeNext(ctx)
			}
			st.mu.Unlock()
		}
	})
}

// closeNext takes in the result of the first open run. The caller holds the lock.
func (st *step) closeNext(ctx context.Context) {
	r := st.run(st.closed)
	delete(st.open, st.closed)
	st.closed++
	for _, j := range r.jobs {
		st.done.add(j.plannedTest)
	}
	if r.pending > 0 {
		r.err = ctx.Err()
	}
	if errors.Is(r.err, errOtherData) {
		st.abort(&refusal{fmt.Errorf("cannot use the checkpoint %s: %w", st.Checkpoint, r.err)})
	}
	st.result = r.finish(ctx)
	if st.Repeat == 0 {
		return
	}
	st.keeper.add(st.result)
	if need := st.keeper.least() * int64(st.total.tests) / int64(max(st.done.tests, 1)); need > st.keeper.room {
		st.abort(&refusal{fmt.Errorf("the results of %d runs need %s, and the memory budget leaves them %s: raise it, or make fewer runs",
			st.Repeat, number.Bytes(need), number.Bytes(st.keeper.room))})
	}
}

// A refusal is an error that shows only once the work has begun, and leaves no result.
type refusal struct{ error }

// finish returns the result, once no task is running.
func (st *step) finish(ctx context.Context) *Result {
	for st.closed < st.runs() {
		st.closeNext(ctx)
	}
	if st.Repeat == 0 {
		return st.result
	}
	whole := st.header(st.Seed)
	st.keeper.finish(whole)
	return whole
}

// progress returns the tests that have ended, and the expected time that is behind. A
// running test counts by the part of its words that it has read.
func (st *step) progress() (done workload, length int64) {
	st.mu.Lock()
	defer st.mu.Unlock()
	done = st.done
	if st.result != nil && len(st.result.Lengths) > 0 {
		length = st.result.Bytes
	}
	for _, r := range st.open {
		length = r.length.Load()
		for _, j := range r.jobs {
			if j.ended.Load() {
				done.add(j.plannedTest)
			} else {
				done.time += weight(j.plannedTest) * min(float64(j.read.Load())/4/max(float64(j.needs.Words), 1), 1)
			}
		}
	}
	return done, length
}
