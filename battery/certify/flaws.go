package certify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
)

// testFlaws are the flaws that tests find, in the order of a certificate. Tests
// names those that show each. A test that is not named shows dependent bits.
var testFlaws = []struct {
	flaw               Flaw
	title, harm, tests string
}{
	{
		Linear, "Low linear complexity",
		"Work on the bits themselves: random binary matrices, codes, hashing by xor. Uses as floating-point numbers are seldom hurt by this alone.",
		"LinearComp LinearComplexity MatrixRank Rank Relations",
	},
	{
		LinearLowBits, "Linear low bits",
		"Uses of the low bits, such as x & 1, x % n or random binary matrices. Floating-point numbers made from the top bits are not hurt by this alone.", "",
	},
	{
		UnevenPoints, "Uneven points",
		"Integration, geometry and particle models, and whatever relies on repeats or near misses, such as hashing and identifiers.",
		"BirthdaySpacings ClosePairs ClosePairsBitMatch Collision CollisionOver Collisions Differences LaggedSums RepeatedBlocks RepeatedValues SerialOver Spacings",
	},
	{
		UnevenValues, "Wrong patterns of values",
		"Queues, waiting times, shuffles, extremes and sums: most simulations that use values one after another.",
		"CollisionPermut CouponCollector GCD Gap MaxOft Permutation Run SampleCorr SampleMean SampleProd Savir2 SimpPoker SumCollector WeightDistrib",
	},
	{DependentBits, "Biased or dependent bits", "Coin flips, random walks, spin models, and any use of a value as many bits.", ""},
	{WeakLowBits, "Weak low bits", "Uses of the low bits, such as x & 1 or x % n.", ""},
	{WrongSimulations, "Wrong answers in simulations", "Models like those that failed, directly.", ""},
	{CorrelatedStreams, "Correlated streams", "Parallel and repeated runs that take their streams in this way: they are not independent.", ""},
}

// simulations is the name of the battery whose tests are models with known answers.
const simulations = "applications"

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

// kind returns the kind of test that failed, and its flaw. A test on a part of
// each value has the kind later in its label, as in "Low4 Rank".
func (f failure) kind() (string, Flaw) {
	if f.step.Battery == simulations {
		return f.test.Name, WrongSimulations
	}
	name := f.test.Name
	if label := strings.Fields(f.test.Label(f.statistic)); f.onPart() && len(label) > 1 {
		name = label[1]
	}
	for _, row := range testFlaws {
		if slices.Contains(strings.Fields(row.tests), name) {
			return name, row.flaw
		}
	}
	return name, DependentBits
}

// onPart reports whether the test sees a part of each value, as "Low4" and "Top4" do.
func (f failure) onPart() bool {
	return f.step.Battery == growing && (strings.HasPrefix(f.test.Name, "Low") || strings.HasPrefix(f.test.Name, "Top"))
}

// inLowBits reports whether the test was aimed at the low bits.
func (f failure) inLowBits() bool {
	view := f.step.View
	return view == generators.Reversed || view == generators.Low || view == generators.LowReversed ||
		f.onPart() && strings.HasPrefix(f.test.Name, "Low") && !strings.Contains(f.test.Name, "Every") ||
		f.step.Battery == growing && strings.Contains(f.statistic.Name, " low")
}

// place says which test failed, and on what.
func (f failure) place() string {
	place := fmt.Sprintf("%s test %d", f.step.Battery, f.test.Number)
	if f.step.Battery == growing {
		place = fmt.Sprintf("%s at %s", growing, number.Bytes(f.step.Result.Bytes))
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
		if _, flaw := f.kind(); f.step.Interleave == 0 {
			found[flaw] = append(found[flaw], f)
		} else {
			between = append(between, f)
		}
	}
	// Theory knows a linear generator even if its state is too large for the tests.
	lead := map[Flaw]string{CorrelatedStreams: "Streams read in turn fail where one stream does not."}
	q := c.Profile.Equidistribution
	linear := q != nil && !q.Scrambled
	if linear {
		lead[Linear] = fmt.Sprintf("Every bit of the output obeys a linear recurrence of degree %d.", q.Degree)
	}
	// Streams inherit the flaws of one stream, which says nothing of their correlation.
	for _, f := range between {
		if _, flaw := f.kind(); found[flaw] == nil && (flaw != Linear || !linear) && c.oneStreamGetsAsFar(f.step) {
			found[CorrelatedStreams] = append(found[CorrelatedStreams], f)
		}
	}
	if !linear && slices.ContainsFunc(found[Linear], failure.inLowBits) && c.topBitIsComplex() {
		found[LinearLowBits], found[Linear] = found[Linear], nil
		lead[LinearLowBits] = "The low bits obey linear recurrences, though the top bit shows none."
	}
	others := slices.Concat(found[UnevenPoints], found[UnevenValues], found[DependentBits])
	if !slices.ContainsFunc(others, func(f failure) bool { return !f.inLowBits() }) {
		found[WeakLowBits], found[UnevenPoints], found[UnevenValues], found[DependentBits] = others, nil, nil, nil
	}

	var reasons []Reason
	for _, row := range testFlaws {
		if len(found[row.flaw]) > 0 || row.flaw == Linear && linear {
			reasons = append(reasons, Reason{row.flaw, row.title, strings.TrimSpace(lead[row.flaw] + " " + evidence(found[row.flaw])), row.harm})
		}
	}
	return reasons
}

// oneStreamGetsAsFar reports whether a step between streams has its match on one
// stream. The growing battery stops at its first failure, and hides any later one.
func (c *Certificate) oneStreamGetsAsFar(between Step) bool {
	return between.Battery != growing || !slices.ContainsFunc(c.Steps, func(s Step) bool {
		return s.Battery == growing && s.Interleave == 0 && s.Result.Verdict == battery.Fail && s.Result.Bytes <= between.Result.Bytes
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
		return s.Battery == "crush" && s.View == top && s.Interleave == 0 && slices.ContainsFunc(s.Result.Tests, passed)
	})
}

// evidence names the kinds of test that failed, and quotes one failure.
func evidence(failures []failure) string {
	const mostNames = 5
	if len(failures) == 0 {
		return ""
	}
	// A test that names a recurrence says more than any other, whatever their tails.
	telling := func(f failure) int {
		return slices.Index([]string{"LinearComp", "LinearComplexity", "LaggedSums"}, f.test.Name)
	}
	clearest := slices.MinFunc(failures, func(a, b failure) int {
		return cmp.Or(telling(b)-telling(a), cmp.Compare(a.logTail, b.logTail))
	})
	text := clearest.place() + " fails"
	if seen := clearest.statistic.Worst().Seen; seen != "" {
		text += ": " + seen
	}
	var others []string
	own, _ := clearest.kind()
	for _, f := range failures {
		if name, _ := f.kind(); name != own {
			others = appendNew(others, name)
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
