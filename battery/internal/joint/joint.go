// Package joint plans a run that has tests of the values themselves, such as those of a
// distribution or of dice, beside a battery on the bits that are drawn from them.
package joint

import (
	"fmt"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
)

// Check refuses options that cannot serve a run against a distribution, before any value is read.
func Check(opts battery.Options, dist string) error {
	switch {
	case opts.Repeat < 0 || opts.Repeat > battery.MaxRepeat:
		return fmt.Errorf("a run can be repeated from 1 to %d times, not %d", battery.MaxRepeat, opts.Repeat)
	case opts.Baseline != nil && (opts.Baseline.Law != dist || opts.Shard.Count > 0):
		// Against words the refusal, which need not wait for the run.
		return (&battery.Result{Law: dist, Shard: opts.Shard}).Against(opts.Baseline)
	}
	return nil
}

// First returns a number for the first test of values, which lies past a battery's own.
func First(b *battery.Battery) int {
	const block = battery.FirstOfLaw - 1
	first := battery.FirstOfLaw
	for _, row := range b.Rows {
		first = max(first, (row.Number+len(b.Monitors)+block-1)/block*block+1)
	}
	return first
}

// Step returns the step in which some tests of values run beside a battery. A nil test
// keeps its number, and is left out.
func Step(beside *battery.Battery, values generators.Source, list []tests.Test) battery.Step {
	b := &battery.Battery{Name: beside.Name, OnePass: true}
	for i, test := range list {
		if test != nil {
			b.Rows = append(b.Rows, battery.Row{Number: First(beside) + i, Test: test})
		}
	}
	return battery.Step{Battery: b, Source: values}
}

// leastGrowing is the first length at which a growing battery is judged.
const leastGrowing = 1 << 10

// Steps returns the step of the values and then that of their bits, of which a run has so
// many, as far as the options want each.
func Steps(ofValues, ofBits battery.Step, opts battery.Options, bits int64) []battery.Step {
	ofValues.Seed, ofBits.Seed, ofBits.Bytes = opts.Seed, opts.Seed, opts.Bytes
	for _, n := range opts.Tests {
		if n < First(ofBits.Battery) {
			ofBits.Tests = append(ofBits.Tests, n)
		} else {
			ofValues.Tests = append(ofValues.Tests, n)
		}
	}
	tooShort := false
	if ofBits.Battery.Grows() && opts.Bytes == 0 {
		ofBits.Bytes = max(bits/32*4, 1)
		tooShort = ofBits.Bytes < leastGrowing
	}
	switch {
	case len(opts.Tests) > 0 && ofValues.Tests == nil:
		return []battery.Step{ofBits}
	case ofBits.Tests == nil && (len(opts.Tests) > 0 || tooShort):
		return []battery.Step{ofValues}
	}
	return []battery.Step{ofValues, ofBits}
}
