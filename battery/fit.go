package battery

import (
	"context"
	"io"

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

// readAhead reads a step's stream up to the default size, if the battery fits itself
// to what arrives. It returns the source to run on, and a function that closes it.
func readAhead(ctx context.Context, st Step, repeat int) (generators.Source, func()) {
	b := st.Battery
	if b == nil || st.Source == nil || !b.Fits || st.Bytes != 0 {
		return st.Source, func() {}
	}
	p := &prefetched{info: st.Source.Info()}
	if access := p.info.Access; access == generators.Seeded || access == generators.Stored || p.info.Validate() != nil {
		return st.Source, func() {}
	}
	wanted := float64(b.DefaultBytes) * float64(max(repeat, 1)) * float64(p.info.Width) / float64(p.info.Bits)
	done := func() {}
	p.err = guard.Call(p.info.Name, func() error {
		stream, err := st.Source.Open(ctx, st.Seed)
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

// fitted sizes a battery to the last byte of a file, and returns a source in which
// zeros complete the word that has that byte. The tests know the size, and do not
// look at them.
func (p *plan) fitted(src generators.Source) generators.Source {
	v := p.values
	if !p.battery.Fits || p.Repeat > 0 || v.Bits != v.Width || v.Width >= 32 {
		return src
	}
	if p.Bytes == 0 && v.Access == generators.Stored {
		p.Bytes = v.Size
	}
	if p.Bytes%4 <= 0 {
		return src
	}
	return padded{src, p.Bytes}
}

// A padded source goes on to the end of the word in which it reaches a size.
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
	counted := &meter{r: r}
	end := units.Reader(4, func(dst []byte) (int, error) {
		n := p.zeros(counted.bytes)
		clear(dst[:n])
		return int(n), io.EOF
	})
	return units.WithCloser(io.MultiReader(counted, end), r), nil
}
