package generators

import (
	"context"
	"io"
)

// A Streamed source has streams of its own for each seed, as a generator does whose
// stream is chosen by an increment or a nonce. [SplitStreams] interleaves them.
type Streamed interface {
	Source
	// OpenStream is like Open, which gives stream 0.
	OpenStream(ctx context.Context, seed, stream uint64) (io.ReadCloser, error)
}

// AsStreamed returns src as a [Streamed] source, or nil if it is none. Unlike a type
// assertion, it also sees through a [View].
func AsStreamed(src Source) Streamed {
	if d, ok := src.(derived); ok && d.isView() && AsStreamed(d.inner) != nil {
		return streamedView{d}
	}
	streamed, _ := src.(Streamed)
	return streamed
}

func (d derived) isView() bool { return d.info.View != d.inner.Info().View }

type streamedView struct{ derived }

func (v streamedView) OpenStream(ctx context.Context, seed, stream uint64) (io.ReadCloser, error) {
	r, err := AsStreamed(v.inner).OpenStream(ctx, seed, stream)
	if err != nil {
		return nil, err
	}
	return v.rewrite(r), nil
}
