package battery

import (
	"cmp"
	"context"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/version"
)

// finish gathers what came of a step.
func (s *scheduler) finish(ctx context.Context, st step) (*Result, error) {
	var runs []*Result
	var err error
	for _, r := range st.runs {
		run, runErr := r.finish(ctx)
		runs, err = append(runs, run), cmp.Or(err, runErr)
	}
	result := runs[0]
	if st.Repeat > 0 {
		result = st.header()
		result.Runs = runs
		result.summarise()
	}
	if s.opts.Shard.Count > 0 {
		result.Shard = Shard{s.opts.Shard.Index, s.opts.Shard.Count, s.fingerprint}
	}
	if st.Baseline != nil {
		err = cmp.Or(err, result.Against(st.Baseline))
	}
	if result.Verdict == Fail && st.values.Doubts != nil {
		result.Doubts = st.values.Doubts()
	}
	return result, err
}

// finish returns the result of a run, and what cut it short.
func (r *runner) finish(ctx context.Context) (*Result, error) {
	err, unfinished := r.err, r.battery.Monitors != nil && r.err != nil
	for _, j := range r.jobs {
		if r.err != nil && !j.ended.Load() {
			r.skip(ctx, j, r.err)
		}
		err = cmp.Or(err, j.err)
		unfinished = unfinished || !j.result.Done() || r.retests() && j.result.undecided()
	}
	result := r.result()
	switch {
	case ctx.Err() != nil && unfinished:
		result.Stopped, err = "interrupted", ctx.Err()
	case err != nil:
		result.Stopped = err.Error()
	}
	result.conclude()
	return result, err
}

// result returns the run as it stands.
func (r *runner) result() *Result {
	result := r.header()
	result.Lengths = r.lengths
	for _, j := range r.jobs {
		// A monitor that does not apply at the last length is left out.
		if !j.result.Done() || len(j.result.Statistics) > 0 {
			result.Tests = append(result.Tests, j.result)
			result.Elapsed += j.result.Elapsed
		}
	}
	result.conclude()
	return result
}

// header returns a result that says only what was asked for.
func (p *plan) header() *Result {
	v := p.values
	result := &Result{
		Version: version.String(), Battery: p.battery.Name,
		Source: v.Name, View: v.View, Width: v.Width, Bits: v.Bits, Reading: v.Reading, Layout: p.layout,
		Seeded: v.Access == generators.Seeded, Streams: p.Streams, Size: p.Bytes, Retests: p.retests(), OnePass: p.battery.readsOnce(),
	}
	result.Interleave, result.Split = v.Interleave, v.Split
	if result.Seeded {
		result.Seed = p.Seed
	}
	return result
}

// retests reports whether suspects are run again. In a growing battery, the next
// length does that work.
func (p *plan) retests() bool { return !p.NoRetest && p.battery.Monitors == nil }
