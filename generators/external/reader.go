package external

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// readBytes is the most that is asked of a reader at a time.
const readBytes = 256 << 10

// Reader returns the values of r as a single stream. Unless the format is [Raw],
// it waits until it has seen what r holds: for 512 bytes of binary data, or 1 MiB
// of text, or the end. The source reads ahead, by a few MiB at most. If a context
// ends while r is blocked, that read stays in progress until r returns.
func Reader(ctx context.Context, name string, r io.Reader, f Format) (generators.Source, error) {
	if r == nil {
		return nil, fmt.Errorf("%s: the reader is nil", name)
	}
	if file, ok := r.(*os.File); ok {
		widen(file)
	}
	input := &tape{r: r}
	var preview opener = func(ctx context.Context) (io.ReadCloser, error) {
		return io.NopCloser(newRelay(input.preview()).until(ctx)), ctx.Err()
	}
	d, err := recognise(name, f, func() (io.Reader, error) { return preview(ctx) }, nil)
	if err == nil {
		err = d.settle()
	}
	if err != nil {
		return nil, err
	}
	// The decoder is behind the relay, so that it outlives a cancelled run.
	return d.source(&pipe{info: d.info(generators.Once, preview), relay: newRelay(d.open(io.NopCloser(input), 0))}), nil
}

type pipe struct {
	info  generators.Info
	relay *relay
	busy  atomic.Bool
}

func (p *pipe) Info() generators.Info { return p.info }

func (p *pipe) Open(ctx context.Context, _ uint64) (io.ReadCloser, error) {
	if p.busy.Swap(true) {
		return nil, fmt.Errorf("%s is a single stream, and is being read already", p.info.Name)
	}
	return pipeStream{p.relay.until(ctx), p}, nil
}

type pipeStream struct {
	io.Reader
	pipe *pipe
}

func (s pipeStream) Close() error {
	s.pipe.busy.Store(false)
	return nil
}

// A relay calls a reader on another goroutine, which is the only way to stop
// waiting for one that blocks.
type relay struct {
	r       io.Reader
	buf     []byte
	last    chunk      // what is left of the last read
	pending chan chunk // not nil while a read is in progress
}

type chunk struct {
	data []byte
	err  error
}

func newRelay(r io.Reader) *relay { return &relay{r: r, buf: word.Aligned[byte](readBytes)} }

// until returns a reader that waits no longer than ctx lasts.
func (r *relay) until(ctx context.Context) io.Reader {
	return readerFunc(func(dst []byte) (int, error) {
		for len(r.last.data) == 0 {
			if r.last.err != nil {
				return 0, r.last.err
			}
			if r.pending == nil {
				r.pending = make(chan chunk, 1)
				go r.fetch(r.pending)
			}
			select {
			case r.last = <-r.pending:
				r.pending = nil
			case <-ctx.Done():
				return 0, ctx.Err()
			}
		}
		n := copy(dst, r.last.data)
		r.last.data = r.last.data[n:]
		return n, nil
	})
}

func (r *relay) fetch(done chan<- chunk) {
	defer func() {
		if cause := recover(); cause != nil {
			done <- chunk{err: fmt.Errorf("the reader panicked: %v", cause)}
		}
	}()
	n, err := units.ReadAtLeast(r.r, r.buf, 1)
	done <- chunk{r.buf[:n], err}
}
