package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/report/internal/words"
)

// valueBytes is how the sizes of a run with a distribution count a number.
const valueBytes = 8

// distSetting says how many numbers were tested against the distribution, and what the battery saw.
func distSetting(r *battery.Result) []string {
	var parts []string
	run := r
	if len(r.Runs) > 0 {
		run = r.Runs[0]
	}
	if r.Symbols != nil {
		if len(run.Tests) > 0 && !run.Tests[0].OfValues {
			parts = append(parts, "their bits tested by the "+r.Battery+" battery")
		}
		return parts
	}
	if i := slices.IndexFunc(run.Tests, func(t battery.TestResult) bool { return t.OfValues }); i >= 0 && run.Tests[i].Bytes > 0 {
		parts = append(parts, words.Counted(int(run.Tests[i].Bytes/valueBytes), "value")+" tested against the distribution")
	}
	if len(run.Tests) > 0 && !run.Tests[0].OfValues {
		parts = append(parts, fmt.Sprintf("%s of each value tested by the battery", words.Counted(r.Bits, "bit")))
	}
	return parts
}

// symbolCount words the outcomes, decks, draws or tokens of so many runs.
func symbolCount(s *battery.Symbols, runs int) string {
	return words.Counted(runs*int(s.Count), strings.TrimSuffix(s.Kind, "s"))
}

// failsAsBits reports whether the battery has found a fault in the bits of some values.
func failsAsBits(r *battery.Result) bool {
	return slices.ContainsFunc(r.Lengths, func(l battery.Length) bool { return l.Verdict == battery.Fail })
}

// inputSize words an amount of input: as values, if they should follow a distribution.
func inputSize(r *battery.Result, bytes int64) string {
	if r.Law != "" && r.Symbols == nil {
		return words.Counted(int(bytes/valueBytes), "value")
	}
	return number.Bytes(bytes)
}

// distTests returns a result with only the tests of its distribution.
func distTests(r *battery.Result) *battery.Result {
	part := *r
	part.Tests = slices.DeleteFunc(slices.Clone(r.Tests), func(t battery.TestResult) bool { return !t.OfValues })
	return &part
}
