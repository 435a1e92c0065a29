package battery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"reflect"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/crush-rng/crush/battery/internal/params"
	"github.com/crush-rng/crush/internal/machine/guard"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// The sizes of a growing battery, in words.
const (
	firstLength = 1 << 10 / 4
	// pieceWords is the most that a tally sees at a time.
	pieceWords = 64 << 10 / 4
	// A batch is what the tallies see between two meetings of the workers. One
	// worker keeps it in its own cache; several meet less often.
	soloBatch   = 256 << 10 / 4
	sharedBatch = 4 << 20 / 4
)

// A monitored test is a monitor as a row of a battery. The runner feeds it.
type monitored struct {
	tests.Monitor
	words int64
	time  time.Duration
}

// monitorRows makes rows of monitors that see the given bytes at a gigabyte a second.
func monitorRows(monitors []tests.Monitor, bytes int64) ([]Row, error) {
	if len(monitors) == 0 || slices.Contains(monitors, nil) || bytes == 0 {
		return nil, errors.New("a growing battery needs monitors and a size")
	}
	rows := make([]Row, len(monitors))
	for i, m := range monitors {
		rows[i] = Row{i + 1, monitored{m, bytes / 4, min(time.Duration(bytes)/time.Duration(len(monitors)), longestTime)}}
	}
	return rows, nil
}

func (m monitored) String() string {
	return params.Describe(reflect.Indirect(reflect.ValueOf(m.Monitor)))
}

func (m monitored) Needs() (tests.Needs, error) {
	return tests.Needs{Words: m.words, Memory: m.Memory(4 * m.words), Time: m.time}, nil
}

func (m monitored) Run(context.Context, *tests.Input) ([]tests.Statistic, error) {
	return nil, fmt.Errorf("%s runs only in a growing battery", m.About().Name)
}

// A growth is a run of a growing battery.
type growth struct {
	*runner
	in      *tests.Input
	tallies []tests.Tally
	batches [2][]uint32
	seen    int64 // words
}

// grow judges ever longer starts of the stream, until one fails or it ends.
func (r *runner) grow(ctx context.Context, s *stream) {
	g := growth{runner: r, in: s.in}
	for _, j := range r.jobs {
		defer j.ended.Store(true)
		if m, ok := j.test.(monitored); ok {
			g.tallies = append(g.tallies, m.Start(r.values.Bits))
		}
	}
	var err error
	for length, limit := int64(firstLength), r.Bytes/4; err == nil && g.seen < limit; length *= 2 {
		before := g.seen
		err = g.feed(min(length, limit) - g.seen)
		if g.seen > before && g.seen >= firstLength && (err == nil || errors.Is(err, tests.ErrShort)) {
			failed, judgeErr := g.judge()
			if err = cmp.Or(judgeErr, err); failed {
				break
			}
		}
	}
	if !errors.Is(err, tests.ErrShort) {
		r.err = err
	} else if s.meter.bytes == 0 {
		r.err = r.errEmpty()
	}
	if len(r.lengths) == 0 {
		for _, j := range r.jobs {
			if r.skip(ctx, j, cmp.Or(r.err, tests.ErrShort)); j.result.NeedsBytes > 0 {
				j.result.NeedsBytes = r.sourceBytes(max(firstLength, int64(1)<<bits.Len64(uint64(g.seen))))
			}
		}
	}
}

// feed shows the tallies n more words. The next batch is read while they look
// at the last.
func (g *growth) feed(n int64) error {
	size := int64(sharedBatch)
	if g.Workers == 1 {
		size = soloBatch
	}
	var readErr error
	var batch []uint32
	for turn := 0; len(batch) > 0 || n > 0 && readErr == nil; turn ^= 1 {
		var next []uint32
		var work []func() error
		if n > 0 && readErr == nil {
			work = append(work, func() error {
				next, readErr = g.read(turn, int(min(n, size)))
				return nil
			})
		}
		for i, tally := range g.tallies {
			work = append(work, g.timed(i, func() error {
				for piece := range slices.Chunk(batch, pieceWords) {
					tally.Observe(piece)
				}
				g.jobs[i].read.Add(4 * int64(len(batch)))
				return nil
			}))
		}
		if g.Workers == 1 { // the read comes last, and so may overwrite the batch
			slices.Reverse(work)
		}
		if err := g.together(work); err != nil {
			return err
		}
		g.seen += int64(len(batch))
		batch, n = next, n-int64(len(next))
	}
	return readErr
}

// read fills one of the two batches with n words, or with all that there are.
func (g *growth) read(turn, n int) ([]uint32, error) {
	if g.Workers == 1 {
		// One worker needs no copy, unless the stream ends within the batch.
		if batch, err := g.in.Take(n); err == nil {
			return g.whole(batch), nil
		}
	}
	if len(g.batches[turn]) < n {
		const slack = 64 // a vector load may run past the end
		g.batches[turn] = word.Aligned[uint32](n + slack)[:n]
	}
	batch := g.batches[turn][:0]
	err := g.in.Records(int64(n), 1, func(block []uint32) { batch = append(batch, block...) })
	return g.whole(batch), err
}

// whole drops the half of a 64-bit value that may end a batch.
func (g *growth) whole(batch []uint32) []uint32 {
	if g.values.Bits == 64 {
		return batch[:len(batch)&^1]
	}
	return batch
}

// timed charges the time of some work to a job.
func (g *growth) timed(job int, work func() error) func() error {
	return func() error {
		start := time.Now()
		defer func() { g.jobs[job].result.Elapsed += time.Since(start) }()
		return work()
	}
}

// together does some work on the run's workers.
func (g *growth) together(work []func() error) error {
	var group errgroup.Group
	group.SetLimit(g.Workers)
	for _, f := range work {
		if g.Workers == 1 {
			if err := f(); err != nil {
				return err
			}
			continue
		}
		group.Go(func() error { return guard.Call(g.battery.Name, f) })
	}
	return group.Wait()
}

// judge records the statistics at the present length, if any apply.
func (g *growth) judge() (failed bool, err error) {
	stats := make([][]tests.Statistic, len(g.tallies))
	var work []func() error
	for i, tally := range g.tallies {
		work = append(work, g.timed(i, func() error {
			stats[i] = tally.Statistics()
			return g.jobs[i].checkNumbers(stats[i])
		}))
	}
	if err := g.together(work); err != nil || len(slices.Concat(stats...)) == 0 {
		return false, err
	}
	length := Length{Bytes: 4 * g.seen, LogTail: math.Inf(1)}
	for i, j := range g.jobs {
		j.record(stats[i], g.seen)
		for _, s := range j.result.Statistics {
			if length.Statistics++; s.LogTail() < length.LogTail {
				length.Worst, length.LogTail, length.Verdict = j.result.Label(s), finite(s.LogTail()), s.Verdict
			}
		}
	}
	if g.lengths = append(g.lengths, length); g.Judged != nil {
		g.Judged(length)
	}
	return length.Verdict == Fail, nil
}
