package input

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// A listener is a reader that runs as a coroutine: it stops when it has read the
// current block, and is resumed with the next.
type listener struct {
	units.Block
	err  error // what ended the stream
	wait func(struct{}) bool
	idle *time.Duration

	resume func() (struct{}, bool)
	ended  bool
}

func (l *listener) Read(p []byte) (int, error) {
	for l.Len() == 0 {
		if l.err != nil {
			return 0, l.err
		}
		start := time.Now()
		if !l.wait(struct{}{}) {
			return 0, io.ErrClosedPipe
		}
		*l.idle += time.Since(start)
	}
	return l.Copy(p), nil
}

func (*listener) Close() error { return nil }

// Broadcast reads on, and gives each reader a stream of the same words. The readers
// run on the given number of workers, and get blocks of least words or more while those last.
// Afterwards s stands where the reader that used most stopped.
func (s *Stream) Broadcast(ctx context.Context, workers, least int, readers []func(*Stream)) {
	start, left := s.In.Used(), int64(unknown)
	if s.length != unknown {
		left = s.length - start
	}
	var listeners []*listener
	var copies []*Stream
	for _, read := range readers {
		l := &listener{}
		own := newStream(ctx, s.name, l, left)
		own.begun, l.idle = s.begun, &own.Idle
		var stop func()
		l.resume, stop = iter.Pull(func(wait func(struct{}) bool) {
			l.wait = wait
			read(own)
		})
		defer stop()
		listeners, copies = append(listeners, l), append(copies, own)
	}
	var block []uint32
	var err error
	for {
		listeners = handOver(workers, listeners, block, err)
		if len(listeners) == 0 {
			break
		}
		s.In.Discard(len(block))
		if block, err = s.In.PeekShared(least); err != nil {
			block, err = s.In.PeekShared(1)
		}
		if errors.Is(err, tests.ErrShort) {
			err = io.EOF
		}
	}
	for _, own := range copies {
		s.In.Discard(int(start + own.In.Used() - s.In.Used()))
	}
}

// handOver gives out a block or the error that ends the stream, and returns the
// listeners that want more.
func handOver(workers int, listeners []*listener, block []uint32, err error) []*listener {
	var group errgroup.Group
	group.SetLimit(workers)
	for _, l := range listeners {
		l.Block, l.err = units.NewBlock(word.Cast[byte](block)), err
		turn := func() error {
			_, more := l.resume()
			l.ended = !more
			return nil
		}
		if workers == 1 {
			_ = turn()
		} else {
			group.Go(turn)
		}
	}
	_ = group.Wait() // each reader keeps its own error
	return slices.DeleteFunc(listeners, func(l *listener) bool { return l.ended })
}
