package battery

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"slices"
	"time"

	"github.com/crush-rng/crush/internal/machine/version"
	"github.com/crush-rng/crush/tests"
)

// A saver keeps the state of a growth beside the checkpoint.
type saver struct {
	*growth
	monitors []*job
	// origin is the word of the stream at which the run began.
	origin int64
}

// The state may be hundreds of megabytes. It is saved after a tenth more of the time
// so far, within these bounds, and never for more than a twentieth of the time.
const leastPause, longestPause = time.Second, 10 * time.Minute

// grow takes the growth up where it was saved, and saves it until it ends.
func (s *saver) grow(ctx context.Context) error {
	if err := s.resume(); err != nil {
		return err
	}
	start := time.Now()
	due := start.Add(leastPause)
	err := s.growth.grow(func() {
		if now := time.Now(); now.After(due) {
			s.save()
			due = time.Now().Add(max(leastPause, min(now.Sub(start)/10, longestPause), 20*time.Since(now)))
		}
	})
	if err == nil && !s.mayGoOn(s.group.Stream) {
		s.journal.snapshot(s.index).Remove()
	} else if err != nil && errors.Is(err, ctx.Err()) && s.group.Seen > 0 {
		s.save()
	}
	return err
}

func (s *saver) save() {
	e := entry{Run: s.index, Tests: slices.DeleteFunc(s.result().Tests, func(t TestResult) bool { return !t.Done() }),
		Lengths: s.lengths, End: &s.group.End, Build: version.Build()}
	err := s.journal.snapshot(s.index).Save(func(w io.Writer) error {
		return s.eachTally(func(t tests.Resumable) error { return t.Save(w) })
	}, func(sum uint64) {
		e.State = sum
		s.journal.keep(e)
	})
	s.journal.fail(err)
}

// resume restores the saved state, and passes over the words that made it. Without a
// state of this build, the run starts from its first word.
func (s *saver) resume() error {
	var from entry
	err := s.journal.snapshot(s.index).Load(func(state io.Reader, sum uint64) error {
		for _, e := range s.saved {
			if e.State == sum && e.Build == version.Build() && e.End != nil {
				from = e
			}
		}
		if from.End == nil {
			return fs.ErrNotExist
		}
		s.rewind(from)
		return s.eachTally(func(t tests.Resumable) error { return t.Restore(state) })
	})
	if err != nil {
		if from.End != nil {
			s.rewind(entry{})
		}
		return nil
	}
	s.group.Seen, s.group.End = from.End.Words-s.origin, *from.End
	if err := passOver(s.group.Stream, from.End, 0); err != nil {
		return err
	}
	for _, length := range s.lengths {
		if s.Judged != nil {
			s.Judged(length)
		}
	}
	return nil
}

// rewind gives the monitors their results in an entry, and new tallies.
func (s *saver) rewind(e entry) {
	s.lengths = e.Lengths
	for _, j := range s.monitors {
		j.result = j.blank
		if i := slices.IndexFunc(e.Tests, j.is); i >= 0 {
			j.result = e.Tests[i]
		} else if len(e.Lengths) > 0 {
			j.result.Skipped = ""
		}
	}
	s.start(s.monitors)
}

func (s *saver) eachTally(use func(tests.Resumable) error) error {
	for _, w := range s.group.Watchers {
		if err := use(w.Tally.(tests.Resumable)); err != nil {
			return err
		}
	}
	return nil
}
