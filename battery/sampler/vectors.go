package sampler

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/sampler/internal/whiten"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/variates"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/generators/variates/models"
	"github.com/crush-rng/crush/generators/variates/vectors"
	"github.com/crush-rng/crush/internal/io/reals"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/plain"
)

// NormalVectors is a multivariate normal distribution. It comes from [ParseNormalVectors].
type NormalVectors struct {
	name       string
	mean       []float64
	covariance *mat.SymDense
}

// ParseNormalVectors reads a description such as "mvnormal:cov=4/1/1/2,mean=10/20".
func ParseNormalVectors(text string) (*NormalVectors, error) {
	mean, covariance, err := models.NormalParameters(text)
	if err != nil {
		return nil, err
	}
	if len(mean) < 2 || len(mean) > whiten.MostDims {
		return nil, fmt.Errorf("vectors of 2 to %d numbers can be tested, not of %d", whiten.MostDims, len(mean))
	}
	return &NormalVectors{args.Split(text).String(), mean, covariance}, nil
}

// FromGenerator returns the vectors that package variates draws from a generator.
func (v *NormalVectors) FromGenerator(generator generators.Source) Source {
	if v == nil || generator == nil {
		return Source{}
	}
	return Source{floats: draws{generator, "", func() (*variates.Sampler, error) { return vectors.Normal(v.mean, v.covariance) }}}
}

// Run is like the function [Run], for a source that gives the coordinates of each vector
// in turn. It makes independent standard normals of them, which Options.Values counts,
// and adds a test of each coordinate and each pair.
func (v *NormalVectors) Run(ctx context.Context, src Source, opts Options) (*battery.Result, error) {
	if v == nil || v.name == "" {
		return nil, errors.New("the distribution is missing: ParseNormalVectors makes one")
	}
	standard, err := law.Parse("normal")
	if err != nil {
		return nil, err
	}
	src.vectors = v
	return Run(ctx, standard, src, opts)
}

// whitened returns the standard normals of a stream of a source. It closes the stream
// if it cannot.
func (v *NormalVectors) whitened(src generators.Source, numbers reals.Reader, seed uint64) (reals.Reader, error) {
	columns := 0
	var err error
	if outside, ok := src.(reals.Source); ok && outside.IsText() {
		columns = -1
	} else if ok && outside.Shape().ByColumn {
		err = errors.New("its array is stored column by column: save numpy.ascontiguousarray of it")
	} else if ok {
		columns = int(outside.Shape().Columns)
	}
	r, unfit := whiten.New(numbers, columns, v.mean, v.covariance, seed)
	if err = cmp.Or(err, unfit); err != nil {
		_ = numbers.Close() // it was only read
		return nil, fmt.Errorf("%s: %w", plain.Source(src.Info().Name), err)
	}
	return r, nil
}
