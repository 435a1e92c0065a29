package input

import (
	"context"
	"io"

	"github.com/crush-rng/crush/battery/internal/head"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/guard"
)

// maxAhead bounds what is kept of a stream to learn its length.
const maxAhead = 256 << 20

// A prefetched source is a stream whose start is in memory. If that is all of it,
// it is like a file.
type prefetched struct {
	info generators.Info
	head *head.Head
	// err is set if the stream could not be opened, or panicked.
	err error
}

// ReadAhead reads a pipe or a command until it has given so many bytes of claimed
// bits, to learn whether it ends before that. It returns the source to run on, and a
// function that closes it.
func ReadAhead(ctx context.Context, src generators.Source, bytes float64) (generators.Source, func()) {
	p := &prefetched{info: src.Info()}
	if p.info.Access >= generators.Stored || p.info.Validate() != nil {
		return src, func() {}
	}
	wanted := bytes * float64(p.info.Width) / float64(p.info.Bits)
	done := func() {}
	p.err = guard.Call(p.info.Name, func() error {
		stream, err := src.Open(ctx, 0)
		if err != nil {
			return err
		}
		done = func() { _ = stream.Close() } // it was only read
		p.head = head.Keep(stream, int64(min(wanted, maxAhead)))
		_ = p.head.Fill(ctx) // the tests meet the error where it came
		return nil
	})
	if p.err == nil && p.head.Ended() && p.head.Size() > 0 {
		p.info.Access, p.info.Size = generators.Stored, p.head.Size()
	}
	return p, done
}

func (p *prefetched) Info() generators.Info { return p.info }

// Open may be called once, unless the stream has ended.
func (p *prefetched) Open(context.Context, uint64) (io.ReadCloser, error) {
	if p.err != nil {
		return nil, p.err
	}
	return io.NopCloser(p.head.Reader()), nil
}
