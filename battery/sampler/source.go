package sampler

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/crush-rng/crush/battery/sampler/internal/grid"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/io/reals"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// A Source gives the numbers of a sampler.
type Source struct {
	// floats has the bits of a float64 in each value.
	floats generators.Source
	// vectors is set if the numbers are coordinates, which are whitened as they are read.
	vectors *NormalVectors
}

// FromFunc returns the numbers of a function, as a single stream.
func FromFunc(name string, next func() float64) Source {
	if next == nil {
		return Source{}
	}
	return Source{floats: generators.FromFunc(name, floatBits(next).Uint64)}
}

// FromSeed returns a source that makes a sampler for each seed. Start must be safe
// to call concurrently, and its results must share no state.
func FromSeed(name string, start func(seed uint64) (next func() float64)) Source {
	if start == nil {
		return Source{}
	}
	return Source{floats: generators.FromSeed(name, func(seed uint64) floatBits { return start(seed) })}
}

// FromFloats returns the numbers of a source whose values are the bits of
// float64s: a file, a pipe or a command that was opened with
// [external.Format.Numbers].
func FromFloats(src generators.Source) Source { return Source{floats: src} }

type floatBits func() float64

func (f floatBits) Uint64() uint64 { return math.Float64bits(f()) }

func (s Source) check() error {
	if s.floats == nil {
		return errors.New("the sampler is nil")
	}
	info := s.floats.Info()
	if generators.Describe(s.floats) != nil || info.Bits != 64 {
		return fmt.Errorf("%s gives random bits, and not the numbers of a sampler", info.Name)
	}
	return info.Validate()
}

// grid returns the grid of numbers that begin with a sample.
func (s Source) grid(l *law.Law, sample []float64) grid.Grid {
	if _, ours := s.floats.(draws); ours || l.Discrete() || s.vectors != nil {
		return grid.Grid{}
	}
	middle := l.LogProb(l.Quantile(0.5))
	flat := l.LogProb(l.Quantile(0.1)) == middle && l.LogProb(l.Quantile(0.9)) == middle
	return grid.Find(sample, !flat)
}

// placeName says what the place of a number counts.
func (s Source) placeName() string {
	if outside, ok := s.floats.(reals.Source); ok && outside.IsText() {
		return "on line"
	}
	return "number"
}

// name returns that of the distribution that the user stated.
func (s Source) name(l *law.Law) string {
	if s.vectors != nil {
		return s.vectors.name
	}
	return l.Name()
}

func (s Source) open(ctx context.Context, seed uint64) (reals.Reader, error) {
	numbers, err := s.openNumbers(ctx, seed)
	if err != nil || s.vectors == nil {
		return numbers, err
	}
	if s.floats.Info().Access != generators.Seeded {
		seed = 0
	}
	return s.vectors.whitened(s.floats, numbers, seed)
}

func (s Source) openNumbers(ctx context.Context, seed uint64) (reals.Reader, error) {
	if outside, ok := s.floats.(reals.Source); ok {
		return outside.OpenNumbers(ctx, seed)
	}
	r, err := s.floats.Open(ctx, seed)
	return &counted{ReadCloser: r}, err
}

// counted numbers have their positions for places.
type counted struct {
	io.ReadCloser
	floats [batch]float64
	place  int64
}

func (c *counted) Read(dst []reals.Number) (int, error) {
	room := word.Cast[byte](c.floats[:min(len(dst), batch)])
	n, err := units.ReadAtLeast(c.ReadCloser, room, len(room))
	for i, x := range c.floats[:n/8] {
		c.place++
		dst[i] = reals.Number{Value: x, Place: c.place}
	}
	return n / 8, err
}
