// Package sampler tests numbers that should follow a distribution, such as the normals of a
// ziggurat or the draws of an alias table.
//
// Each number goes through the stated distribution function, which makes it uniform.
// A battery runs on the bits that it carries, and tests of fit, of moments and of
// the far tails join the same result.
package sampler

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/joint"
	"github.com/crush-rng/crush/battery/sampler/internal/fit"
	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/text/plain"
)

// Options say how a sampler is tested. The zero value of each is its default.
type Options struct {
	// These are as for any battery. Bytes counts the bits that the battery sees, and
	// Tests may name the tests of the distribution, from [battery.FirstOfLaw] on. Judged is not
	// called.
	battery.Options
	// Battery runs on the bits. The default is the stream battery.
	Battery *battery.Battery
	// Values is how many numbers are held to the distribution, and how many a growing battery
	// reads. The default is all of a file, and else 2^24, or 2^26 of a discrete distribution.
	Values int64
	// Bits is how many bits of each number the battery sees, up to 32. The default is
	// what the numbers carry, up to 30.
	Bits int
}

const (
	// A discrete distribution has the larger default, since a small error in one of many
	// chances shows late, and its values are cheap to map.
	continuousValues, discreteValues = 1 << 24, 1 << 26
	mostValues                       = 1 << 48
)

// Run tests whether a source gives independent numbers that follow a distribution. Its
// result and its error are as those of [battery.Run]. A value outside the support
// is no error: it stops the run, and is a failure in the result.
func Run(ctx context.Context, l *law.Law, src Source, opts Options) (*battery.Result, error) {
	if err := cmp.Or(src.check(), opts.check(l, src)); err != nil {
		return nil, err
	}
	if err := src.floats.Info().CheckSeed(opts.Seed); err != nil {
		return nil, err
	}
	start := time.Now()
	p := plan{Options: opts, dist: l, values: cmp.Or(opts.Values, continuousValues)}
	if l.Discrete() {
		p.values = cmp.Or(opts.Values, discreteValues)
	}
	p.Battery, p.Baseline, p.Judged = cmp.Or(opts.Battery, suites.Stream()), nil, nil
	p.first = joint.First(p.Battery)
	var err error
	if p.images, err = newImages(ctx, l, src, opts.Seed, p.values, p.runs()); err != nil {
		return nil, err
	}
	defer p.images.close()
	p.Bits = cmp.Or(opts.Bits, p.images.transform.Bits)
	steps, err := p.steps()
	if err != nil {
		return nil, err
	}
	parts, err := p.run(ctx, steps)
	if parts == nil {
		return nil, err
	}
	if errors.Is(err, errOutside) {
		err = nil
	}
	result := p.join(steps, parts)
	p.explain(ctx, result)
	result.Elapsed = time.Since(start)
	if opts.Baseline != nil {
		err = cmp.Or(err, result.Against(opts.Baseline))
	}
	return result, err
}

func (o Options) check(l *law.Law, src Source) error {
	switch {
	case l == nil || l.Name() == "":
		return errors.New("the distribution is missing: law.Parse makes one")
	case o.Values != 0 && (o.Values < fit.LeastValues || o.Values > mostValues):
		return fmt.Errorf("from %d to 2^48 values can be tested, not %d", fit.LeastValues, o.Values)
	case o.Bits < 0 || o.Bits > 32:
		return fmt.Errorf("from 1 to 32 bits of a number can be tested, not %d", o.Bits)
	}
	return joint.Check(o.Options, src.name(l))
}

// A plan is a run with its defaults chosen.
type plan struct {
	Options
	dist   *law.Law
	images *images
	// values is how many numbers a run reads of a source that does not end.
	values int64
	// first is the number of the first test of values.
	first int
}

func (p *plan) runs() int64 { return int64(max(p.Repeat, 1)) }

// steps returns the tests of the distribution, and then the battery, as far as each is wanted.
func (p *plan) steps() ([]battery.Step, error) {
	info, values := p.images.info, p.values
	if info.Access == generators.Stored {
		if values = cmp.Or(p.Values, info.Size/valueBytes/p.runs()); values < fit.LeastValues {
			return nil, fmt.Errorf("%s has %d numbers, and each run needs at least %d", plain.Source(p.images.info.Name), info.Size/valueBytes, fit.LeastValues)
		}
	}
	if err := uniform.Check(p.dist, min(values, mostValues/p.runs())*p.runs()); err != nil {
		return nil, err
	}
	list := fit.Tests(p.images.transform, values)
	if v := p.images.source.vectors; v != nil {
		if most := uniform.MostValues(p.images.transform.Grain); float64(values*p.runs()) > most {
			return nil, fmt.Errorf("the vectors have only %s, which is too coarse for their correlations to judge more than %.0f values: give --values", p.images.grid, most)
		}
		list = append(list, fit.Vectors(p.images.transform, values, len(v.mean)))
	}
	opts := p.Options.Options
	opts.Tests = slices.DeleteFunc(slices.Clone(p.Tests), func(n int) bool { return n >= p.first && n-p.first < len(list) && list[n-p.first] == nil })
	if len(p.Tests) > 0 && len(opts.Tests) == 0 {
		return nil, fmt.Errorf("test %d does not apply to %s", p.Tests[0], p.dist.Name())
	}
	ofBits := battery.Step{Battery: p.Battery, Source: leading{p.images, p.Bits}}
	return joint.Steps(joint.Step(p.Battery, p.images, list), ofBits, opts, values*int64(p.Bits)), nil
}

// run does the steps. Along a single stream each has the kept numbers, and then
// those that the one before has left.
func (p *plan) run(ctx context.Context, steps []battery.Step) ([]*battery.Result, error) {
	if p.images.info.Access != generators.Once {
		return battery.RunAll(ctx, steps, p.Options.Options)
	}
	if p.Shard.Count > 0 || p.Checkpoint != "" {
		return nil, fmt.Errorf("shards and checkpoints need numbers that can be read again, and %s has too many to keep: use a file or a seed", plain.Source(p.images.info.Name))
	}
	var parts []*battery.Result
	var first error
	for i := range steps {
		part, err := battery.RunAll(ctx, steps[i:i+1], p.Options.Options)
		if part == nil {
			return nil, err
		}
		parts, first = append(parts, part...), cmp.Or(first, err)
	}
	return parts, first
}
