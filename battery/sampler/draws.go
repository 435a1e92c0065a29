package sampler

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// FromGenerator returns the numbers that a method of package variates draws from a
// generator. A run then tests the two together. The empty method is inversion.
func FromGenerator(generator generators.Source, l *law.Law, method variates.Method) (Source, error) {
	if generator == nil || l == nil {
		return Source{}, errors.New("drawing needs a generator and a distribution")
	}
	if _, err := variates.New(l, method); err != nil {
		return Source{}, err
	}
	return Source{floats: draws{generator, method, func() (*variates.Sampler, error) { return variates.New(l, method) }}}, nil
}

// draws are a source of float64s.
type draws struct {
	generator generators.Source
	method    variates.Method
	sampler   func() (*variates.Sampler, error)
}

// Info implements [generators.Source].
func (d draws) Info() generators.Info {
	from := d.generator.Info()
	reading := "crush's own draws by " + string(cmp.Or(d.method, variates.Inversion))
	if from.Reading != "" {
		reading += " from " + from.Reading
	}
	info := generators.Info{Name: from.Name, Width: 64, Bits: 64, Access: from.Access, Seeds: from.Seeds, Opaque: from.Opaque, Reading: reading}
	info.Interleave, info.Split = from.Interleave, from.Split
	if info.Access == generators.Stored {
		info.Access = generators.Restartable // how many draws a file gives is not known
	}
	return info
}

// Open implements [generators.Source].
func (d draws) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	sampler, err := d.sampler()
	if err != nil {
		return nil, err
	}
	stream, err := variates.Open(ctx, d.generator, seed)
	if err != nil {
		return nil, err
	}
	return units.WithCloser(units.Reader(sampler.Size*valueBytes, func(p []byte) (int, error) {
		values := word.Cast[float64](p)[:0]
		for len(values) < len(p)/valueBytes && err == nil {
			values, err = sampler.Draw(values, stream)
		}
		if errors.Is(err, variates.ErrEnded) {
			err = io.EOF
		}
		return len(values) * valueBytes, err
	}), stream), nil
}
