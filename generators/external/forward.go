package external

import (
	"context"
	"errors"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/reals"
)

// A Number is a real number of the data, with its place.
type Number = reals.Number

// Notation says how the numbers of a source are written.
type Notation struct {
	// Text is set if places are lines.
	Text bool
}

// NotationOf reports whether a source was made with [Format.Numbers], and if so
// how its numbers are written.
func NotationOf(src generators.Source) (Notation, bool) {
	s, ok := src.(reals.Source)
	return Notation{Text: ok && s.IsText()}, ok
}

// OpenNumbers is like the Open of a source that was made with [Format.Numbers],
// but gives each number with its place.
func OpenNumbers(ctx context.Context, src generators.Source, seed uint64) (reals.Reader, error) {
	s, ok := src.(reals.Source)
	if !ok {
		return nil, errors.New("the source is not a file, a pipe or a command that is read as numbers")
	}
	return s.OpenNumbers(ctx, seed)
}
