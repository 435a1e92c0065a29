package input

import (
	"cmp"
	"context"
	"io"
	"slices"
	"sync"

	"github.com/crush-rng/crush/battery/internal/head"
	"github.com/crush-rng/crush/battery/internal/sample"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/guard"
)

// A tap keeps the start of a source that is costly to open or can be read only once, as the
// tests read it. Of several streams it keeps that of the run's seed, or else of the least.
type tap struct {
	generators.Source
	run uint64

	mu   sync.Mutex
	seed uint64
	// heads are those of the streams with that seed.
	heads []*head.Head
}

// Tapped returns src, with a tap if [Sample] should not open it again.
func Tapped(src generators.Source, seed uint64) generators.Source {
	if src != nil && (src.Info().Access == generators.Once || src.Info().Opaque) {
		return &tap{Source: src, run: seed}
	}
	return src
}

func (t *tap) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	stream, err := t.Source.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	const mostHeads = 4 // a checkpoint looks at two before the run
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.heads == nil || seed != t.seed && (seed == t.run || seed < t.seed && t.seed != t.run) {
		t.seed, t.heads = seed, nil
	}
	if seed != t.seed || len(t.heads) == mostHeads {
		return stream, nil
	}
	kept := head.Keep(stream, int64(sample.Size*t.Info().Width/8))
	t.heads = append(t.heads, kept)
	return units.WithCloser(kept.Reader(), stream), nil
}

// Sample returns the first values of a source, of which a run has used so many bytes.
// It returns what it can get, as a sample is not worth an error.
func Sample(ctx context.Context, src generators.Source, seed uint64, used int64) []uint16 {
	info := src.Info()
	if t, ok := src.(*tap); ok && (t.heads != nil || info.Access == generators.Once) {
		if t.heads == nil {
			return nil
		}
		longest := slices.MaxFunc(t.heads, func(a, b *head.Head) int { return cmp.Compare(a.Size(), b.Size()) })
		// How far a pipe was read beyond what the tests used is a matter of timing.
		values := sample.Of(longest.Bytes(), info.Width)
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
