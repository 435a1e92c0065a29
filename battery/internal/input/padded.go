package input

import (
	"context"
	"io"
	"math"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/units"
)

// A padded source goes on to the end of the word in which it reaches a size.
// The tests know the size, and do not look at the zeros.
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
	counted := &io.LimitedReader{R: r, N: math.MaxInt64}
	end := units.Reader(4, func(dst []byte) (int, error) {
		n := p.zeros(math.MaxInt64 - counted.N)
		clear(dst[:n])
		return int(n), io.EOF
	})
	return units.WithCloser(io.MultiReader(counted, end), r), nil
}
