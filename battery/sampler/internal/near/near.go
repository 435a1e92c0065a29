package near

import (
	"bytes"
	"context"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/sampler/internal/fit"
	"github.com/crush-rng/crush/battery/sampler/internal/grid"
	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

// MostValues is how many numbers are worth trying. The first few rule most relatives out.
const MostValues, screened = 1 << 18, 4096

// A relative fits if no tail of its statistics is below fitting. That means something
// only if the stated distribution has one below misfitting on the same numbers.
const fitting, misfitting = 1e-4, 1e-7

// Fits returns the relatives of a distribution that the first numbers of a sample fit,
// though they do not fit the distribution itself.
func Fits(ctx context.Context, l *law.Law, g grid.Grid, values []float64) []battery.NearFit {
	var fits []battery.NearFit
	for _, r := range relativesOf(l, g) {
		// The first of the roundings that do the same is enough.
		if r.direction != grid.Nearest && slices.ContainsFunc(fits, func(f battery.NearFit) bool { return f.Distribution == l.Name() }) {
			continue
		}
		if r.leastTail(ctx, g, values[:min(len(values), screened)]) >= fitting && r.leastTail(ctx, g, values) >= fitting {
			r.Values = int64(len(values))
			fits = append(fits, r.NearFit)
		}
	}
	if len(fits) == 0 || (relative{distribution: l}).leastTail(ctx, g, values) >= misfitting {
		return nil
	}
	return fits
}

// leastTail returns the least tail of the tests of fit, or 0 if they cannot be run.
func (r relative) leastTail(ctx context.Context, g grid.Grid, values []float64) float64 {
	if len(values) < fit.LeastValues || uniform.Check(r.distribution, int64(len(values))) != nil {
		return 0
	}
	t := uniform.New(r.distribution, g.Directed(r.direction))
	if r.Shift != 0 && g.Rounded() {
		var shifted []float64
		for _, x := range values[:min(len(values), screened)] {
			shifted = append(shifted, x-r.Shift)
		}
		t = uniform.New(r.distribution, grid.Find(shifted, false))
	}
	stream, images := t.Start(0), make([]uniform.Fraction, len(values))
	for i, x := range values {
		var inside bool
		if images[i], inside = stream.Map(x - r.Shift); !inside {
			return 0
		}
	}
	least := 0.0
	for _, test := range fit.Tests(t, int64(len(values))) {
		if test == nil {
			continue
		}
		stats, err := test.Run(ctx, tests.NewInput(ctx, bytes.NewReader(word.Cast[byte](images))))
		if err != nil {
			return 0
		}
		for _, s := range stats {
			least = min(least, s.LogTail())
		}
	}
	return math.Exp(least)
}
