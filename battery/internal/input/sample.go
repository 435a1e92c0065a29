package input

import (
	"context"
	"io"

	"github.com/crush-rng/crush/battery/internal/head"
	"github.com/crush-rng/crush/battery/internal/sample"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/guard"
)

// A tap keeps the start of a source that can be read only once, as the tests
// read it.
type tap struct {
	generators.Source
	head *head.Head
}

// Tapped returns src, with a tap if [Sample] could not open it again.
func Tapped(src generators.Source) generators.Source {
	if src != nil && src.Info().Access == generators.Once {
		return &tap{src, head.Keep(nil, 0)}
	}
	return src
}

func (t *tap) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	stream, err := t.Source.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	t.head = head.Keep(stream, int64(sample.Size*t.Info().Width/8))
	return units.WithCloser(t.head.Reader(), stream), nil
}

// Sample returns the first values of a source, of which a run has used so many bytes.
// It returns what it can get, as a sample is not worth an error.
func Sample(ctx context.Context, src generators.Source, seed uint64, used int64) []uint16 {
	info := src.Info()
	if t, ok := src.(*tap); ok {
		// How far a pipe was read beyond what the tests used is a matter of timing.
		values := sample.Of(t.head.Bytes(), info.Width)
		return values[:min(int64(len(values)), used*8/int64(info.Width))]
	}
	var start []byte
	_ = guard.Call(info.Name, func() error {
		stream, err := src.Open(ctx, seed)
		if err != nil {
			return err
		}
		defer stream.Close()
		start, err = io.ReadAll(io.LimitReader(stream, int64(sample.Size*info.Width/8)))
		return err
	})
	return sample.Of(start, info.Width)
}
