package generators

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// Starts gives the first values of a source for many seeds, as tests of seeding need them.
// It comes from [OpenStarts], and is not safe for concurrent use.
type Starts interface {
	// Fill cuts dst into one equal part for each seed, and fills each with the start of
	// the stream that Open gives for that seed. A part must hold whole values.
	Fill(dst []byte, seeds []uint64) error
	io.Closer
}

// A starter is a source that starts many streams at less cost than Open does, as a
// compiled generator does by keeping one process for them all.
type starter interface {
	Source
	// OpenStarts returns nil if the streams must be opened one by one after all.
	OpenStarts(ctx context.Context) (Starts, error)
}

// OpenStarts returns the [Starts] of a [Seeded] source. For a mixer, a compiled generator or
// a view of either, they cost much less than a call of Open for each seed. Close them after use.
func OpenStarts(ctx context.Context, src Source) (Starts, error) {
	info, err := infoOf(src)
	if err != nil {
		return nil, err
	}
	if info.Access != Seeded {
		return nil, fmt.Errorf("%s takes no seed", info.Name)
	}
	if d, ok := src.(derived); ok && d.isView() {
		inner, err := OpenStarts(ctx, d.inner)
		if err != nil {
			return nil, err
		}
		from := d.inner.Info()
		return viewedStarts{inner, from.Width / info.Width, info.View.conversion(from.Width, from.Bits)}, nil
	}
	if s, ok := src.(starter); ok {
		if own, err := s.OpenStarts(ctx); own != nil || err != nil {
			return own, err
		}
	}
	return eachOpened{ctx, src}, nil
}

type eachOpened struct {
	ctx context.Context
	src Source
}

func (e eachOpened) Fill(dst []byte, seeds []uint64) error {
	for i, seed := range seeds {
		if err := e.ctx.Err(); err != nil {
			return err
		}
		r, err := e.src.Open(e.ctx, seed)
		if err != nil {
			return err
		}
		size := len(dst) / len(seeds)
		n, err := units.ReadAtLeast(r, dst[i*size:][:size], size)
		r.Close()
		switch {
		case n == size:
		case errors.Is(err, io.EOF):
			return fmt.Errorf("%s gave %d bytes for seed %d, and %d are needed: %w", e.src.Info().Name, n, seed, size, io.ErrUnexpectedEOF)
		default:
			return err
		}
	}
	return nil
}

func (eachOpened) Close() error { return nil }

type viewedStarts struct {
	Starts
	ratio   int // the bytes that it takes for each that it gives
	convert func(dst, src []byte)
}

func (v viewedStarts) Fill(dst []byte, seeds []uint64) error {
	whole := word.Aligned[byte](len(dst) * v.ratio)
	if err := v.Starts.Fill(whole, seeds); err != nil {
		return err
	}
	v.convert(dst, whole)
	return nil
}
