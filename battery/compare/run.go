package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/version"
)

// Options say what the sources are put through, and how the work is shared out.
// The zero value of each is its default.
type Options struct {
	// Batteries are the columns. The default is SmallCrush, Rabbit and stream, which
	// take a few seconds for a source.
	Batteries []*battery.Battery
	// Bytes is how far a growing battery reads. The default is 2 GiB.
	Bytes int64
	// View is the view that every source is tested through.
	View generators.View
	// Seed is the seed of each source that takes one. A source that forbids it gets
	// one drawn from it.
	Seed uint64
	// Rank has the rows ranked, as by [Comparison.Rank]. [Sweep] always does so.
	Rank bool
	// Open makes a member of a sweep from its name, and is called concurrently. The
	// default takes those of families and of C files.
	Open func(ctx context.Context, name string) (generators.Source, error)

	// These are as in [battery.Options]. None of them changes a statistic. [Merge]
	// joins the shards.
	Shard      battery.Shard
	Checkpoint string
	Workers    int
	Memory     int64
	Progress   func(battery.Progress)
	NoSample   bool
	Hash       bool

	// sweeping lets a source break before its tests without ending the work. They meet
	// the error again, and its row shows it.
	sweeping bool
}

const defaultBytes = 2 << 30

// Run compares sources.
//
// If the work cannot start, it returns only an error. If a source breaks or ctx
// ends on the way, it returns the error and a comparison with all that finished.
func Run(ctx context.Context, sources []generators.Source, opts Options) (*Comparison, error) {
	start := time.Now()
	if len(opts.Batteries) == 0 {
		opts.Batteries = []*battery.Battery{suites.SmallCrush(), suites.Rabbit(), suites.Stream()}
	}
	c := &Comparison{Version: version.String(), Ranked: opts.Rank}
	if err := c.nameColumns(opts); err != nil {
		return nil, err
	}
	if len(sources) == 0 || slices.Contains(sources, nil) {
		return nil, errors.New("there is no source to compare")
	}
	var steps []battery.Step
	for _, src := range sources {
		own, err := opts.steps(src)
		if err != nil {
			return nil, err
		}
		steps = append(steps, own...)
	}
	// Speeds are measured first, while the tests leave the cores alone.
	for i, src := range sources {
		row := Row{Profile: profile.Declared(src, opts.seed(src))}
		if examines(opts.Shard, i) {
			examined, err := examine(ctx, src, opts.seed(src))
			if err == nil {
				row = examined
			} else if !opts.sweeping || ctx.Err() != nil {
				return nil, err
			}
		}
		row.Profile.View = cmp.Or(opts.View, row.Profile.View)
		c.Rows = append(c.Rows, row)
	}
	results, err := battery.RunAll(ctx, steps, battery.Options{
		Shard: opts.Shard, Checkpoint: opts.Checkpoint, Workers: opts.Workers, Memory: opts.Memory, Progress: opts.Progress,
		NoSample: opts.NoSample, Hash: opts.Hash,
	})
	if results == nil {
		return nil, err
	}
	for i, result := range results {
		row := &c.Rows[i/len(c.Batteries)]
		row.Results = append(row.Results, result)
	}
	c.Shard, c.Elapsed = results[0].Shard, time.Since(start)
	c.conclude()
	return c, err
}

func (c *Comparison) nameColumns(opts Options) error {
	for _, b := range opts.Batteries {
		if b == nil {
			return errors.New("a battery is nil")
		}
		if slices.Contains(c.Batteries, b.Name) {
			return fmt.Errorf("the battery %s is named twice", b.Name)
		}
		c.Batteries = append(c.Batteries, b.Name)
	}
	if opts.Bytes != 0 && !slices.ContainsFunc(opts.Batteries, (*battery.Battery).Grows) {
		return errors.New("a size is for a growing battery such as stream, and none is chosen")
	}
	return nil
}

// steps returns a step for each battery on a source.
func (o Options) steps(src generators.Source) ([]battery.Step, error) {
	if info := src.Info(); info.Access == generators.Once {
		return nil, fmt.Errorf("%s can be read only once, and a comparison starts each source many times: store a run of it, and compare that", info.Name)
	}
	viewed, err := o.View.Of(src)
	if err != nil {
		return nil, err
	}
	var steps []battery.Step
	for _, b := range o.Batteries {
		step := battery.Step{Battery: b, Source: viewed, Seed: o.seed(src)}
		if b.Grows() {
			step.Bytes = cmp.Or(o.Bytes, defaultBytes)
		}
		steps = append(steps, step)
	}
	return steps, nil
}

func (o Options) seed(src generators.Source) uint64 {
	if info := src.Info(); info.CheckSeed(o.Seed) != nil {
		return info.DrawSeed(o.Seed)
	}
	return o.Seed
}

// examines reports whether the theory and speed of a row fall to a shard.
func examines(shard battery.Shard, row int) bool {
	return shard.Count < 1 || row%shard.Count == shard.Index-1
}

// examine returns the row of a source, without results.
func examine(ctx context.Context, src generators.Source, seed uint64) (Row, error) {
	p, err := profile.Of(ctx, src, seed, profile.Brief)
	if err != nil {
		return Row{}, err
	}
	p.Sample = nil // a comparison draws no output
	return Row{Profile: p, Speed: profile.Speed(ctx, src, seed)}, nil
}

// conclude works out the verdict, what cut the work short, and any ranks.
func (c *Comparison) conclude() {
	c.Stopped = ""
	for _, row := range c.Rows {
		for _, result := range row.Results {
			c.Stopped = cmp.Or(c.Stopped, result.Stopped)
		}
	}
	c.Verdict = c.verdict()
	if c.Ranked {
		c.Rank()
	}
}
