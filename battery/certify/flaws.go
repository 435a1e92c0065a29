package certify

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/tests"
)

// An explanation says what a flaw is called, and which uses it spoils.
type explanation struct {
	flaw        Flaw
	title, harm string
}

// explanations are those of the flaws that tests find, in the order of a certificate.
var explanations = []explanation{
	{
		Linear, "Low linear complexity",
		"Work on the bits themselves: random binary matrices, codes, hashing by xor. Uses as floating-point numbers are seldom hurt by this alone.",
	},
	{
		LinearLowBits, "Linear low bits",
		"Uses of the low bits, such as x & 1, x % n or random binary matrices. Floating-point numbers made from the top bits are not hurt by this alone.",
	},
	{UnevenPoints, "Uneven points", "Integration, geometry and particle models, and whatever relies on repeats or near misses, such as hashing and identifiers."},
	{UnevenValues, "Wrong patterns of values", "Queues, waiting times, shuffles, extremes and sums: most simulations that use values one after another."},
	{DependentBits, "Biased or dependent bits", "Coin flips, random walks, spin models, and any use of a value as many bits."},
	{WeakLowBits, "Weak low bits", "Uses of the low bits, such as x & 1 or x % n."},
	{WrongDistribution, "Wrong distribution", "Any estimate from the values: means, quantiles and the chances of rare events."},
	{WrongSimulations, "Wrong answers in simulations", "Models like those that failed, directly."},
	{CorrelatedStreams, "Correlated streams", "Parallel and repeated runs that take their streams in this way: they are not independent."},
	{FollowsSeed, "Values follow the seed", "Programs that seed from the clock, a counter or an identifier and then draw a few values: games, short runs, a stream for each item."},
	{IgnoredSeedBits, "Ignored seed bits", "Runs whose seeds differ only in those bits: they are one run."},
	{EqualStreams, "Equal streams", "Runs that are meant to be independent, and are one run."},
	{ShiftedStreams, "Shifted streams", "Parallel and repeated runs with nearby seeds: they share nearly all their values."},
	{SparseState, "Slow recovery", "The first values from seeds such as 0, 1 and powers of two."},
}

// explain returns the explanations, followed by one for each class of flaw that
// was found and that only an outside test knows.
func explain(found map[Flaw][]failure) []explanation {
	all := slices.Clone(explanations)
	for _, flaw := range slices.Sorted(maps.Keys(found)) {
		if !slices.ContainsFunc(explanations, func(e explanation) bool { return e.flaw == flaw }) {
			all = append(all, explanation{flaw, fmt.Sprintf("Flaw of class %q", flaw), "Uses that rely on what the failed tests examine."})
		}
	}
	return all
}

// A failure is a statistic that failed, and where.
type failure struct {
	step      Step
	test      battery.TestResult
	statistic battery.Statistic
	// logTail is its strongest evidence, alone or with its retests.
	logTail float64
}

func (c *Certificate) failures() []failure {
	var all []failure
	for _, step := range c.Steps {
		for _, test := range step.Result.Tests {
			for _, s := range test.Statistics {
				if s.Verdict == battery.Fail {
					all = append(all, failure{step, test, s, min(s.Worst().LogTail(), s.LogCombined())})
				}
			}
		}
	}
	return all
}

// kind returns the name of the test that failed: the inner one, if it ran in another.
func (f failure) kind() string { return cmp.Or(f.statistic.Evidence.Test, f.test.Name) }

// flaw returns the class that the test declares.
func (f failure) flaw() Flaw {
	return Flaw(cmp.Or(f.statistic.Evidence.Flaw, f.test.Flaw, tests.DependentBits))
}

// inLowBits reports whether the test was aimed at the low bits.
func (f failure) inLowBits() bool {
	view := f.step.View
	return view == generators.Reversed || view == generators.Low || view == generators.LowReversed || f.statistic.Evidence.LowBits
}

// clarity ranks failures by what they tell, whatever their tails. One that names a
// recurrence tells most, and more so if it also has the length at which that shows.
func (f failure) clarity() int {
	switch {
	case max(f.statistic.Evidence.Recurrence, f.statistic.Worst().Evidence.Recurrence) == 0:
		return 0
	case f.step.Growing:
		return 2
	}
	return 1
}

// place says which test failed, and on what.
func (f failure) place() string {
	place := fmt.Sprintf("%s test %d", f.step.Battery, f.test.Number)
	if f.step.Growing {
		place = fmt.Sprintf("%s at %s", f.step.Battery, number.Bytes(f.step.Result.Bytes))
	}
	if f.step.View != generators.All || f.step.Interleave > 0 || f.step.Round > 0 {
		place += ", on " + f.step.Subject()
	}
	return fmt.Sprintf("%s (%s)", f.test.Label(f.statistic), place)
}

// testReasons sorts failures by the flaw that they show.
func (c *Certificate) testReasons(failures []failure) []Reason {
	found, between := map[Flaw][]failure{}, []failure(nil)
	for _, f := range failures {
		if f.step.Interleave == 0 {
			found[f.flaw()] = append(found[f.flaw()], f)
		} else {
			between = append(between, f)
		}
	}
	// Theory knows a linear generator even if its state is too large for the tests.
	lead := map[Flaw]string{}
	q := c.Profile.Equidistribution
	linear := q != nil && !q.Scrambled
	if linear {
		lead[Linear] = fmt.Sprintf("Every bit of the output obeys a linear recurrence of degree %d.", q.Degree)
	}
	// Streams inherit the flaws of one stream, which says nothing of their correlation.
	for _, f := range between {
		if flaw := f.flaw(); found[flaw] == nil && (flaw != Linear || !linear) && c.oneStreamGetsAsFar(f.step) {
			found[CorrelatedStreams] = append(found[CorrelatedStreams], f)
			lead[CorrelatedStreams] = "Streams read in turn fail where one stream does not."
		}
	}
	if !linear && slices.ContainsFunc(found[Linear], failure.inLowBits) && c.topBitIsComplex() {
		found[LinearLowBits] = append(found[LinearLowBits], found[Linear]...)
		found[Linear] = nil
		lead[LinearLowBits] = "The low bits obey linear recurrences, though the top bit shows none."
	}
	others := slices.Concat(found[UnevenPoints], found[UnevenValues], found[DependentBits])
	if !slices.ContainsFunc(others, func(f failure) bool { return !f.inLowBits() }) {
		found[WeakLowBits] = append(found[WeakLowBits], others...)
		found[UnevenPoints], found[UnevenValues], found[DependentBits] = nil, nil, nil
	}

	var reasons []Reason
	for _, row := range explain(found) {
		if len(found[row.flaw]) > 0 || row.flaw == Linear && linear {
			reasons = append(reasons, c.reasonsOf(row, lead[row.flaw], found[row.flaw])...)
		}
	}
	return reasons
}

// reasonsOf returns a reason for each part that has a flaw. With no failures, theory
// found it in the engine.
func (c *Certificate) reasonsOf(e explanation, lead string, failures []failure) []Reason {
	reason := func(part Part, failures []failure) Reason {
		return Reason{e.flaw, e.title, strings.TrimSpace(lead + " " + evidence(failures)), e.harm, part}
	}
	engine, seeding := byPart(failures)
	switch {
	case len(seeding) == 0 || c.Use == nil:
		return []Reason{reason(PartEngine, failures)}
	case len(engine) == 0:
		return []Reason{reason(PartSeeding, seeding)}
	}
	return []Reason{reason(PartEngine, engine), reason(PartSeeding, seeding)}
}

func byPart(failures []failure) (engine, seeding []failure) {
	for _, f := range failures {
		if f.step.Part() == PartEngine {
			engine = append(engine, f)
		} else {
			seeding = append(seeding, f)
		}
	}
	return engine, seeding
}

// oneStreamGetsAsFar reports whether a step between streams has its match on one
// stream. The growing battery stops at its first failure, and hides any later one.
func (c *Certificate) oneStreamGetsAsFar(between Step) bool {
	return !between.Growing || !slices.ContainsFunc(c.Steps, func(s Step) bool {
		return s.Battery == between.Battery && s.Interleave == 0 && s.Result.Verdict == battery.Fail && s.Result.Bytes <= between.Result.Bytes
	})
}

// topBitIsComplex reports whether the top bit of the values was tested for a
// recurrence, and passed.
func (c *Certificate) topBitIsComplex() bool {
	top := generators.All
	if c.Profile.Bits > wordBits {
		top = generators.High
	}
	passed := func(test battery.TestResult) bool {
		return test.Number == topBitTest && test.Done() &&
			!slices.ContainsFunc(test.Statistics, func(s battery.Statistic) bool { return s.Verdict == battery.Fail })
	}
	return slices.ContainsFunc(c.Steps, func(s Step) bool {
		return s.Battery == bitTestBattery && s.View == top && s.Interleave == 0 && slices.ContainsFunc(s.Result.Tests, passed)
	})
}

// evidence names the kinds of test that failed, and quotes one failure.
func evidence(failures []failure) string {
	const mostNames = 5
	if len(failures) == 0 {
		return ""
	}
	clearest := slices.MinFunc(failures, func(a, b failure) int {
		return cmp.Or(b.clarity()-a.clarity(), cmp.Compare(a.logTail, b.logTail))
	})
	text := clearest.place() + " fails"
	if seen := clearest.statistic.Worst().Seen; seen != "" {
		text += ": " + seen
	}
	var others []string
	for _, f := range failures {
		if f.kind() != clearest.kind() {
			others = appendNew(others, f.kind())
		}
	}
	switch {
	case len(others) == 0:
		return text + "."
	case len(others) == 1:
		return text + ". So does " + others[0] + "."
	case len(others) > mostNames:
		others = append(others[:mostNames-1], fmt.Sprintf("%d more kinds of test", len(others)-mostNames+1))
	}
	return text + ". So do " + series(others) + "."
}
