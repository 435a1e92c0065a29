// Package reals is how a file, a pipe or a command hands its real numbers to the
// tests of a sampler, each with the place that an error should name.
package reals

import (
	"context"
	"io"
)

// A Number is a real number of the data, which may be infinite or NaN.
type Number struct {
	Value float64
	// Place is its line in a text, or else its position, from 1.
	Place int64
}

// A Reader is one stream of numbers.
type Reader interface {
	// Read is like that of an [io.Reader].
	Read(dst []Number) (int, error)
	io.Closer
}

// A Source knows the places of its numbers. A source of package external is one if
// it was made with Format.Numbers.
type Source interface {
	// IsText reports whether places are lines.
	IsText() bool
	Shape() Shape
	OpenNumbers(ctx context.Context, seed uint64) (Reader, error)
}

// A Shape is that of an array. It is zero for numbers that are stored in other ways.
type Shape struct {
	Columns int64
	// ByColumn is set if the numbers come column after column.
	ByColumn bool
}
