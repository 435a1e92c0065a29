package certify

import (
	"context"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/version"
	"github.com/crush-rng/crush/theory"
)

// Run certifies a source.
//
// If the work cannot start, it returns only an error. If the source breaks or ctx
// ends on the way, it returns the error and a certificate with all that finished.
// A source that is refused, or has too little data, is no error: see the Verdict.
func Run(ctx context.Context, src generators.Source, opts Options) (*Certificate, error) {
	p, err := NewPlan(src, opts)
	if err != nil {
		return nil, err
	}
	return p.Run(ctx)
}

// Run carries the plan out, as the function [Run] does. It must not be called again
// before it has returned.
func (p *Plan) Run(ctx context.Context) (*Certificate, error) {
	start := time.Now()
	if p.single != nil {
		if err := p.single.start(ctx); err != nil {
			return nil, err
		}
		defer p.single.stop()
	}
	// Every shard works the theory out, so that none depends on another.
	effort := profile.Thorough
	if p.opts.Level == Quick {
		effort = profile.Brief
	}
	found, err := profile.Of(ctx, p.source, p.opts.Seed, effort)
	if err != nil {
		return nil, err
	}
	if err := found.Identify(ctx, p.source, effort); err != nil {
		return nil, err
	}
	if p.opts.NoSample {
		found.Sample = nil
	}
	if p.opts.StateBits > 0 && found.Recovered == "" {
		found.StateBits = p.opts.StateBits
	}
	steps, err := p.runSteps(ctx)
	if steps == nil {
		return nil, err
	}
	use := p.opts.Use
	c := &Certificate{
		Version: version.String(), Level: p.opts.Level, Shard: steps[0].Result.Shard, Steps: steps, Profile: found, Use: &use,
		NotExamined: slices.Concat(found.Missing, p.gapsInTheory(found), p.leftOut), Elapsed: time.Since(start),
	}
	c.migrateRelease() // a checkpoint may have given its results
	c.judge()
	return c, err
}

// gapsInTheory says what theory could not tell of the source.
func (p *Plan) gapsInTheory(found profile.Profile) []string {
	const otherLattices = "The lattices of other tuples: more dimensions, outputs far apart, and across streams."
	const farApart = "The equidistribution of outputs that are far apart."
	var notes []string
	if q := found.Period; q == nil && found.Family != "" || q != nil && q.Bound == profile.AtMost {
		notes = append(notes, "The period, which is not known.")
	}
	switch {
	case found.Recovered != "":
		return append(notes, otherLattices)
	case found.Probe != nil && found.Probe.Linear:
		return append(notes, farApart)
	case found.Probe != nil:
		return append(notes, "Period, lattice and equidistribution: probing found no linear step.")
	case p.known == nil:
		return append(notes, "Period, lattice and equidistribution: the source does not declare its structure.")
	case p.known.Structure == nil:
		return append(notes, "Lattice and equidistribution: the generator has no linear structure to analyse.")
	}
	switch figures := theory.Figures(p.known); {
	case slices.Contains(figures, theory.Equidistribution):
		return append(notes, farApart)
	case slices.Contains(figures, theory.Spectral):
		return append(notes, otherLattices)
	}
	return append(notes, "The lattice: the generator has one, but the spectral test does not take a step that gives several values.")
}

// runSteps returns the steps with their results, or nil if the work could not start.
func (p *Plan) runSteps(ctx context.Context) ([]Step, error) {
	o := p.opts
	opts := battery.Options{Shard: o.Shard, Checkpoint: o.Checkpoint, Workers: o.Workers, Memory: o.Memory, Progress: o.Progress, NoSample: o.NoSample, Hash: o.Hash}
	if p.single != nil {
		results, err := p.runInTurn(ctx, opts)
		return withResults(p.steps, results), err
	}
	if at := slices.IndexFunc(p.steps, func(s planned) bool { return s.AcrossSeeds }); at >= 0 {
		return p.runSeeded(ctx, at, opts)
	}
	return runAll(ctx, p.steps, opts)
}

func runAll(ctx context.Context, steps []planned, opts battery.Options) ([]Step, error) {
	var runs []battery.Step
	for _, s := range steps {
		runs = append(runs, s.run)
	}
	results, err := battery.RunAll(ctx, runs, opts)
	return withResults(steps, results), err
}

func withResults(plan []planned, results []*battery.Result) (steps []Step) {
	for i, r := range results {
		s := plan[i].Step
		s.Result = r
		steps = append(steps, s)
	}
	return steps
}
