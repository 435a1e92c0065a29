package generators

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"math/rand/v2"
	"sync/atomic"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// Value is a type that a Go generator may return. Its size is the width of the
// source.
type Value interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64
}

// FromSeed returns a source that makes a Go generator for each seed. Tests then
// get streams of their own and run in parallel, so start must be safe to call
// concurrently, and its results must share no state.
func FromSeed[S rand.Source](name string, start func(seed uint64) S) Source {
	s := &goSource[uint64]{name: name, access: Seeded}
	if start != nil {
		s.start = func(seed uint64) func() uint64 { return method(start(seed)) }
	}
	return s
}

// FromSeed32 is like [FromSeed] for a generator of 32-bit values.
func FromSeed32[S interface{ Uint32() uint32 }](name string, start func(seed uint64) S) Source {
	s := &goSource[uint32]{name: name, access: Seeded}
	if start != nil {
		s.start = func(seed uint64) func() uint32 { return method32(start(seed)) }
	}
	return s
}

// FromRand returns the values of src as a single stream, which each run takes
// up where the last one stopped reading.
func FromRand(name string, src rand.Source) Source {
	return FromFunc(name, method(src))
}

// FromFunc is like [FromRand] for a function that returns the next value.
func FromFunc[V Value](name string, next func() V) Source {
	return &goSource[V]{name: name, access: Once, start: func(uint64) func() V { return next }}
}

func method(src rand.Source) func() uint64 {
	if src == nil {
		return nil
	}
	return src.Uint64
}

func method32(src interface{ Uint32() uint32 }) func() uint32 {
	if src == nil {
		return nil
	}
	return src.Uint32
}

type goSource[V Value] struct {
	name   string
	access Access
	start  func(seed uint64) func() V
	busy   atomic.Bool // a single stream is open
}

func (s *goSource[V]) Info() Info {
	width := bits.Len64(uint64(^V(0)))
	return Info{Name: s.name, Width: width, Bits: width, Access: s.access}
}

func (s *goSource[V]) Open(_ context.Context, seed uint64) (io.ReadCloser, error) {
	var next func() V
	if s.start != nil {
		next = s.start(seed)
	}
	if next == nil {
		return nil, fmt.Errorf("%s: the generator is nil", s.name)
	}
	if s.access == Once && s.busy.Swap(true) {
		return nil, errors.New(s.name + " is a single stream, and is being read already")
	}
	return units.WithCloser(units.Reader(s.Info().Width/8, func(p []byte) (int, error) {
		values := word.Cast[V](p)
		for i := range values {
			values[i] = next()
		}
		return len(p), nil
	}), closerFunc(func() { s.busy.Store(false) })), nil
}

type closerFunc func()

func (f closerFunc) Close() error {
	f()
	return nil
}
