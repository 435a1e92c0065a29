package input

import (
	"context"
	"io"
	"math"

	"github.com/crush-rng/crush/battery/internal/head"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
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

// A padded source goes on to the end of the word in which it reaches a size.
// The tests know the size, and do not look at the zeros.
type padded struct {
	generators.Source
	size int64
}

// zeros returns how many follow a source of the given length.
func (p padded) zeros(length int64) int64 {
	if length < p.size || length/4 > p.size/4 {
		return 0
	}
	return 4 - length%4
}

func (p padded) Info() generators.Info {
	info := p.Source.Info()
	info.Size += p.zeros(info.Size)
	return info
}

func (p padded) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	r, err := p.Source.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	counted := &io.LimitedReader{R: r, N: math.MaxInt64}
	end := units.Reader(4, func(dst []byte) (int, error) {
		n := p.zeros(math.MaxInt64 - counted.N)
		clear(dst[:n])
		return int(n), io.EOF
	})
	return units.WithCloser(io.MultiReader(counted, end), r), nil
}
