package sampler

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/sampler/internal/fit"
	"github.com/crush-rng/crush/battery/sampler/internal/near"
	"github.com/crush-rng/crush/tests"
)

// fewBits is what a continuous number carries when its rounding may hide a flaw.
const fewBits = 5

// join makes one result of the parts, which are those of some steps. The last says
// how the battery ran.
func (p *plan) join(steps []battery.Step, parts []*battery.Result) *battery.Result {
	for i, part := range parts {
		for _, run := range append(slices.Clone(part.Runs), part) {
			run.Law, run.Width, run.Bits = p.images.source.name(p.dist), 32, p.Bits
			inValues(run, steps[i].Battery != p.Battery)
		}
	}
	result := parts[len(parts)-1]
	if len(parts) > 1 {
		result.Add(parts[0])
	}
	for _, run := range append(slices.Clone(result.Runs), result) {
		if run.Runs == nil {
			p.failOutside(run)
		}
		run.Add(&battery.Result{}) // to add nothing judges it anew
	}
	for _, f := range p.images.start {
		result.Sample = append(result.Sample, uint16(f.Word(16)>>16))
	}
	if p.NoSample {
		result.DropSample()
	}
	result.Doubts = p.doubts(result)
	return result
}

// inValues counts the sizes of a run as the float64s that it read: once for all the
// tests of values, and as what a test of the battery lacked.
func inValues(run *battery.Result, ofValues bool) {
	for i := range run.Tests {
		test := &run.Tests[i]
		test.OfValues = ofValues
		if !ofValues {
			test.NeedsBytes *= valueBytes / 4
		} else if i > 0 {
			test.Bytes = 0
		}
	}
}

// failOutside makes a failure of the value outside the support that stopped a run.
// Any test may have met it.
func (p *plan) failOutside(run *battery.Result) {
	if !errors.Is(run.Err, errOutside) {
		return
	}
	outside := fit.Outside(run.Stopped)
	i := slices.IndexFunc(run.Tests, func(t battery.TestResult) bool { return t.Number == p.first })
	if i < 0 {
		i = len(run.Tests)
		run.Tests = append(run.Tests, battery.TestResult{Number: p.first, Name: outside.Name, Flaw: tests.WrongDistribution, OfValues: true})
	}
	run.Tests[i].Skipped, run.Tests[i].Statistics = "", []battery.Statistic{{Statistic: outside, Verdict: battery.Fail}}
	run.Stopped, run.Err = "it stopped at a value outside the support", nil
}

// explain adds what the numbers do fit, if they failed, and else what a pass leaves open.
func (p *plan) explain(ctx context.Context, r *battery.Result) {
	var values int64
	failed := false
	for _, test := range r.Tests {
		if test.OfValues {
			values, failed = max(values, test.Bytes/valueBytes), failed || len(r.Findings(test.Number)) > 0
		}
	}
	if failed && p.images.source.vectors == nil {
		r.NearFits = near.Fits(ctx, p.dist, p.images.grid, p.images.values)
	}
	if r.Verdict == battery.Pass && values > 0 && r.Runs == nil {
		r.Missed = fit.Missed(p.dist, values, r.Thresholds().Principal)
	}
}

// doubts says where the verdict may come of the numbers' precision.
func (p *plan) doubts(r *battery.Result) []string {
	if p.dist.Discrete() {
		return nil
	}
	if t := p.images.transform; t.Carried < fewBits {
		return []string{fmt.Sprintf("The numbers have only %s. They were judged as rounded to the nearest, and finer flaws cannot show.", t.Grid)}
	}
	var ofValues, ofBits bool
	for _, test := range r.Tests {
		failed := len(r.Findings(test.Number)) > 0
		if test.OfValues {
			ofValues = ofValues || failed
		} else {
			ofBits = ofBits || failed
		}
	}
	if _, ours := p.images.source.floats.(draws); ours || !ofBits || ofValues || p.Bits <= 16 {
		return nil
	}
	return []string{fmt.Sprintf("The numbers fit the distribution, but their first %d bits fail. If the sampler starts from uniform numbers "+
		"of only 32 bits or fewer, that may be its grain: --bits 16 leaves it out.", p.Bits)}
}
