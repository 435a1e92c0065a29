// Package watch shows a stream to the tallies of a growing battery, on several workers.
package watch

import (
	"errors"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/crush-rng/crush/battery/internal/input"
	"github.com/crush-rng/crush/internal/machine/guard"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// The sizes of the work, in words.
const (
	// pieceWords is the most that a tally sees at a time.
	pieceWords = 64 << 10 / 4
	// A batch is what the tallies see between two meetings of the workers. One
	// worker keeps it in its own cache; several meet less often.
	soloBatch   = 256 << 10 / 4
	sharedBatch = 4 << 20 / 4
)

// A Watcher is a tally, the name that an error gives it, and where its time is added up.
type Watcher struct {
	tests.Tally
	Name    string
	Elapsed *time.Duration
}

// A Group is watchers of one stream.
type Group struct {
	Watchers []Watcher
	Stream   *input.Stream
	Workers  int
	// ValueWords is how many words make a value, which is never split.
	ValueWords int
	// Seen is how many words the watchers have seen, and End where those end.
	Seen int64
	End  input.Mark

	batches [2][]uint32
}

// Show shows the watchers the stream up to a length, which is of whole values. It
// calls between after each batch but the last. If the stream ends, they see all of it.
// After any other error of the stream, they stand between two batches.
func (g *Group) Show(length int64, between func()) error {
	size := int64(sharedBatch)
	if g.Workers == 1 {
		size = soloBatch
	}
	var readErr error
	var batch []uint32
	// The next batch is read while the watchers look at the last.
	for turn := 0; len(batch) > 0 || g.Seen < length && readErr == nil; turn ^= 1 {
		var next []uint32
		var read func()
		if left := length - g.Seen - int64(len(batch)); left > 0 && readErr == nil {
			read = func() { next, readErr = g.read(turn, int(min(left, size))) }
		}
		end := g.Stream.Mark()
		err := g.each(read, func(i int) {
			for piece := range slices.Chunk(batch, pieceWords) {
				g.Watchers[i].Observe(piece)
			}
		})
		if err != nil {
			return err
		}
		g.Seen, g.End, batch = g.Seen+int64(len(batch)), end, next
		if len(batch) > 0 && readErr == nil {
			between()
		}
	}
	return readErr
}

// read returns n words, or all the values that are left, in one of the two batches.
func (g *Group) read(turn, n int) ([]uint32, error) {
	if g.Workers == 1 {
		// One worker needs no copy, unless the stream ends within the batch.
		if batch, err := g.Stream.In.Take(n); err == nil {
			return batch, nil
		}
	}
	if len(g.batches[turn]) < n {
		const slack = 64 // a vector load may run past the end
		g.batches[turn] = word.Aligned[uint32](n + slack)[:n]
	}
	batch := g.batches[turn][:0]
	err := g.Stream.In.Records(int64(n/g.ValueWords), g.ValueWords, func(block []uint32) { batch = append(batch, block...) })
	if err != nil && !errors.Is(err, tests.ErrShort) {
		return nil, err
	}
	return batch, err
}

// Statistics returns those of each watcher.
func (g *Group) Statistics() ([][]tests.Statistic, error) {
	all := make([][]tests.Statistic, len(g.Watchers))
	return all, g.each(nil, func(i int) { all[i] = g.Watchers[i].Statistics() })
}

// each does some work for each watcher, and calls read meanwhile unless that is nil.
// One worker reads last, and so may overwrite the batch.
func (g *Group) each(read func(), work func(i int)) error {
	timed := func(i int) error {
		start := time.Now()
		defer func() { *g.Watchers[i].Elapsed += time.Since(start) }()
		return guard.Call(g.Watchers[i].Name, func() error {
			work(i)
			return nil
		})
	}
	if g.Workers == 1 {
		for i := range slices.Backward(g.Watchers) {
			if err := timed(i); err != nil {
				return err
			}
		}
		if read != nil {
			read()
		}
		return nil
	}
	var group errgroup.Group
	group.SetLimit(g.Workers)
	if read != nil {
		group.Go(func() error {
			read()
			return nil
		})
	}
	for i := range g.Watchers {
		group.Go(func() error { return timed(i) })
	}
	return group.Wait()
}
