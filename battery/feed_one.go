package battery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery/internal/input"
	"github.com/crush-rng/crush/internal/machine/guard"
	"github.com/crush-rng/crush/tests"
)

// oneStream opens one stream for a run, or for all the runs of a source that takes
// no seed. Retests follow the tests along it.
type oneStream struct{ reading }

// A reading is a way for the tests of a run to read one stream.
type reading interface {
	mode() mode
	// read runs each test once, on the next words of the stream.
	read(ctx context.Context, r *runner, s *input.Stream) error
}

func (f oneStream) parts(p *plan) []part {
	all := part{name: p.battery.Name, tests: p.tests, runs: p.runs()}
	if p.seeded() {
		all.runs = 1
	}
	for _, test := range p.tests {
		all.time += min(test.needs.Time, longestTime) * time.Duration(all.runs)
		if f.mode().onePass {
			all.memory += test.needs.Memory
		} else if test.needs.Memory > all.memory {
			all.name, all.memory = test.label(), test.needs.Memory
		}
	}
	return []part{all}
}

func (f oneStream) feed(ctx context.Context, p part, runs iter.Seq[*runner]) {
	var s *input.Stream
	var err error
	for r := range runs {
		if r.whole != nil && p.runs == 1 && !r.content.Partial {
			continue
		}
		if s == nil && err == nil {
			s, err = r.words.Open(ctx, r.seed)
			if err == nil && r.content.Partial && r.journal != nil {
				s.KeepSum()
			}
		}
		err = cmp.Or(err, ctx.Err())
		if err == nil {
			err = guard.Call(r.battery.Name, func() error { return f.run(ctx, r, s) })
		}
		r.err = err
	}
	if s != nil {
		s.Close()
	}
}

// run does a run on the next words of a stream, and then its retests.
func (f oneStream) run(ctx context.Context, r *runner, s *input.Stream) error {
	if r.whole != nil {
		return passOver(s, r.whole.End, r.result().Bytes)
	}
	start := s.In.Used()
	if err := f.read(ctx, r, s); err != nil {
		return err
	}
	// A retest must leave the later runs along the stream as much as this one took.
	var reserved int64
	if later := r.runs() - 1 - r.index%r.runs(); later > 0 && !r.seeded() {
		reserved = int64(later+1) * (s.In.Used() - start)
	}
	for _, j := range r.jobs {
		r.retest(ctx, j, func(_ int, use streamUse) error {
			if !s.MayHold(reserved) {
				return tests.ErrShort
			}
			return use(ctx, s)
		})
	}
	whole := !slices.ContainsFunc(r.jobs, func(j *job) bool { return !j.result.Done() || j.err != nil })
	if whole && ctx.Err() == nil && !r.mayGoOn(s) {
		r.journal.keep(entry{Run: r.index, Whole: true, Tests: r.result().Tests, Lengths: r.lengths, End: new(s.Mark())})
	}
	return nil
}

// errOtherData is in the error of a stream that is not the checkpoint's. The results
// that came from the checkpoint are then void.
var errOtherData = errors.New("it belongs to another run")

// passOver skips what was tested before a run was resumed: up to a mark, or so many
// bytes if there is none.
func passOver(s *input.Stream, end *input.Mark, bytes int64) error {
	if end == nil {
		end = &input.Mark{Words: s.In.Used() + bytes/4}
	}
	switch err := s.In.Skip(end.Words - s.In.Used()); {
	case errors.Is(err, tests.ErrShort):
		return fmt.Errorf("%w: the source ends before the point that the checkpoint has reached", errOtherData)
	case err != nil:
		return err
	case end.Sum != 0 && s.Mark() != *end:
		return fmt.Errorf("%w: the source's output has changed", errOtherData)
	}
	return nil
}

// inTurn has each test start where the last one stopped.
type inTurn struct{}

func (inTurn) mode() mode { return mode{streams: Sequential, retests: true} }

func (inTurn) read(ctx context.Context, r *runner, s *input.Stream) error {
	unbroken := true
	for _, j := range r.jobs {
		if j.restored {
			if err := passOver(s, j.end, j.result.Bytes); err != nil {
				return err
			}
		} else if ctx.Err() == nil {
			r.first(ctx, j, s)
			// After a skipped test, a resumed run might not find its place again.
			unbroken = unbroken && j.result.Done()
			if unbroken {
				r.journal.keep(entry{Run: r.index, Tests: []TestResult{j.result}, End: new(s.Mark())})
			}
		}
	}
	return nil
}

// onePass shows every test the same words, side by side.
type onePass struct{}

func (onePass) mode() mode { return mode{onePass: true, retests: true} }

func (onePass) read(ctx context.Context, r *runner, s *input.Stream) error {
	s.Broadcast(ctx, r.workers, 1, readersOf(ctx, r, r.jobs))
	return nil
}

func readersOf(ctx context.Context, r *runner, jobs []*job) []func(*input.Stream) {
	var readers []func(*input.Stream)
	for _, j := range jobs {
		readers = append(readers, func(own *input.Stream) { r.first(ctx, j, own) })
	}
	return readers
}
