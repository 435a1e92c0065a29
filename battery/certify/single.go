package certify

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/head"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
)

// A singleStream stands in for a source that can be opened only once. At first each
// reader gets it from the start. After startTurns, each takes it up where the last
// one stopped. Its reads are then always full, so that where a reader stops does not
// depend on how a pipe delivers.
type singleStream struct {
	source generators.Source
	stream io.ReadCloser
	head   *head.Head
	// turns is the reader that is taken in turns, and given what it has given.
	turns io.Reader
	given int64
	ended bool
}

func (s *singleStream) start(ctx context.Context) error {
	stream, err := s.source.Open(ctx, 0)
	*s = singleStream{source: s.source, stream: stream, head: head.Keep(stream, math.MaxInt64)}
	return err
}

// startTurns goes back to the start for the last time, and keeps no more.
func (s *singleStream) startTurns() {
	s.head.Freeze()
	s.turns = s.head.Reader()
}

func (s *singleStream) stop() { s.stream.Close() }

func (s *singleStream) Info() generators.Info { return s.source.Info() }

func (s *singleStream) Describe() *generators.Entry { return generators.Describe(s.source) }

func (s *singleStream) Open(context.Context, uint64) (io.ReadCloser, error) {
	if s.turns == nil {
		return io.NopCloser(s.head.Reader()), nil
	}
	// The last reader may have stopped inside a value.
	size := s.valueBytes()
	if _, err := io.CopyN(io.Discard, s, (size-s.given%size)%size); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return io.NopCloser(s), nil
}

func (s *singleStream) Read(p []byte) (int, error) {
	n, err := units.ReadAtLeast(s.turns, p, len(p))
	s.given += int64(n)
	s.ended = s.ended || errors.Is(err, io.EOF)
	return n, err
}

func (s *singleStream) valueBytes() int64 { return int64(s.Info().Width / 8) }

// usedUpAt reports whether the stream ended too soon after an offset to be sure of
// one more word. A value may hold as little as one bit of it.
func (s *singleStream) usedUpAt(offset int64) bool {
	return s.ended && s.given-offset < wordBits*s.valueBytes()
}

// runInTurn runs the steps one after another along a single stream.
func (p *Plan) runInTurn(ctx context.Context, opts battery.Options) ([]*battery.Result, error) {
	p.single.startTurns()
	var all, before time.Duration
	for _, s := range p.steps {
		all += s.time
	}
	var results []*battery.Result
	var firstErr error
	var earlierTests int
	for _, s := range p.steps {
		if p.opts.Progress != nil {
			opts.Progress = func(now battery.Progress) {
				share := (float64(before) + now.Share*float64(s.time)) / float64(all)
				p.opts.Progress(battery.Progress{Done: earlierTests + now.Done, Total: earlierTests + now.Total, Share: share})
			}
		}
		given := p.single.given
		one, err := battery.RunAll(ctx, []battery.Step{s.run}, opts)
		if one == nil {
			return nil, err
		}
		result := one[0]
		// A run takes a source with no data for a broken one, but this one was used up.
		if err != nil && ctx.Err() == nil && len(results) > 0 && p.single.usedUpAt(given) {
			result.Stopped, result.Err, err = "", nil, nil
			for i := range result.Tests {
				result.Tests[i].Skipped = "too little data"
			}
		}
		results, firstErr = append(results, result), cmp.Or(firstErr, err)
		before, earlierTests = before+s.time, earlierTests+len(result.Tests)
	}
	return results, firstErr
}
