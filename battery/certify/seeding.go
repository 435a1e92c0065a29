package certify

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
)

// runSeeded runs the step across seeds, and then the others. If the first finds that
// streams start badly, those of the engine drop their first values, so that it is not
// blamed for its seeding.
func (p *Plan) runSeeded(ctx context.Context, at int, opts battery.Options) ([]Step, error) {
	// The step takes seconds. It stays out of the checkpoint, which may be of a release that lacked it.
	apart := opts
	apart.Checkpoint, apart.Progress, apart.Shard = "", nil, battery.Shard{}
	seeds, seedsErr := runAll(ctx, p.steps[at:at+1], apart)
	if seeds == nil {
		return nil, seedsErr
	}
	found := seeds[0].Result.Seeding()
	// Every shard needs all of that finding, and keeps only its own part.
	if opts.Shard.Count > 0 {
		apart.Shard = opts.Shard
		if seeds, seedsErr = runAll(ctx, p.steps[at:at+1], apart); seeds == nil {
			return nil, seedsErr
		}
	}
	others := slices.Delete(slices.Clone(p.steps), at, at+1)
	steps, err := runAll(ctx, p.pastTheStart(others, found), opts)
	if steps == nil && opts.Checkpoint != "" && startsBadly(found) && ctx.Err() == nil {
		steps, err = runAll(ctx, others, opts) // as that release did
	}
	if steps == nil {
		return nil, err
	}
	return slices.Insert(steps, at, seeds[0]), cmp.Or(err, seedsErr)
}

func startsBadly(found *battery.Seeding) bool {
	return found != nil && slices.ContainsFunc(found.Flaws, func(f battery.SeedFlaw) bool {
		return f.Kind == tests.FollowsSeed || f.Kind == tests.SparseState
	})
}

// pastTheStart makes the steps of the engine drop their first values, if those are flawed.
func (p *Plan) pastTheStart(steps []planned, found *battery.Seeding) []planned {
	if !startsBadly(found) {
		return steps
	}
	// A Mersenne Twister needs some 700,000 values to leave a sparse state. A command may be slow.
	values := int64(1 << 20)
	if p.info.Opaque {
		values = 1 << 12
	}
	steps = slices.Clone(steps)
	for i := range steps {
		if s := &steps[i]; s.Part() == PartEngine {
			s.Dropped, s.run.Source = values, dropping{s.run.Source, values}
		}
	}
	return steps
}

// dropping is a source without the first values of each stream.
type dropping struct {
	generators.Source
	values int64
}

func (d dropping) Open(ctx context.Context, seed uint64) (io.ReadCloser, error) {
	r, err := d.Source.Open(ctx, seed)
	if err != nil {
		return nil, err
	}
	// A stream that ends here is short for the tests too, and they say so.
	if _, err := io.CopyN(io.Discard, r, d.values*int64(d.Info().Width/8)); err != nil && !errors.Is(err, io.EOF) {
		r.Close()
		return nil, err
	}
	return r, nil
}

// acrossSeeds returns what the seeds battery found, or nil if it did not run.
func (c *Certificate) acrossSeeds() *battery.Seeding {
	if i := slices.IndexFunc(c.Steps, func(s Step) bool { return s.AcrossSeeds }); i >= 0 {
		return c.Steps[i].Result.Seeding()
	}
	return nil
}
