package battery

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// A listener is a test that runs as a coroutine: it stops when it has read the
// current block, and is resumed with the next.
type listener struct {
	block []byte
	err   error // what ended the stream
	wait  func(struct{}) bool

	resume func() (struct{}, bool)
	ended  bool
}

func (l *listener) Read(p []byte) (int, error) {
	for len(l.block) == 0 {
		if l.err != nil {
			return 0, l.err
		}
		if !l.wait(struct{}{}) {
			return 0, io.ErrClosedPipe
		}
	}
	n := copy(p, l.block)
	l.block = l.block[n:]
	return n, nil
}

// onePass reads the source once, and gives each block to every test that still
// wants words.
func (r *runner) onePass(ctx context.Context, s *stream) {
	var listeners []*listener
	for _, j := range r.jobs {
		l := &listener{}
		var stop func()
		l.resume, stop = iter.Pull(func(wait func(struct{}) bool) {
			l.wait = wait
			own := newStream(ctx, l, r.words.Info())
			own.words, own.follows = s.left(), s.meter.bytes > 0
			r.first(ctx, j, own)
		})
		defer stop()
		listeners = append(listeners, l)
	}
	start := s.in.Used()
	var block []uint32
	var err error
	for {
		if listeners = r.broadcast(listeners, block, err); len(listeners) == 0 {
			break
		}
		s.in.Discard(len(block))
		if block, err = s.in.Peek(1); errors.Is(err, tests.ErrShort) {
			err = io.EOF
		}
	}
	for _, j := range r.jobs {
		s.in.Discard(int(start + j.result.Bytes/4 - s.in.Used()))
	}
}

// broadcast hands over a block or the error that ends the stream, and returns
// the listeners that want more.
func (r *runner) broadcast(listeners []*listener, block []uint32, err error) []*listener {
	var group errgroup.Group
	group.SetLimit(r.Workers)
	for _, l := range listeners {
		l.block, l.err = word.Cast[byte](block), err
		group.Go(func() error {
			_, more := l.resume()
			l.ended = !more
			return nil
		})
	}
	_ = group.Wait() // each job keeps its own error
	return slices.DeleteFunc(listeners, func(l *listener) bool { return l.ended })
}
