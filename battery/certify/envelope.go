package certify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
)

// An Envelope is the most that the evidence lets a program draw from an engine.
type Envelope struct {
	// Draws is the most values from each stream, with as many streams as the use has.
	// Streams is the most streams, with as many values from each as the use has.
	Draws   Count `json:"draws_log2"`
	Streams Count `json:"streams_log2"`
	// Binding is the cause of the limit on Draws, and Covers is set if the use is within it.
	Binding Cause `json:"binding"`
	Covers  bool  `json:"covers_use"`
	// Limits are all that apply, the tightest first. There is at least one.
	Limits []Limit `json:"limits"`
}

// Summary states the envelope of a use and its binding limit, in sentences.
func (e *Envelope) Summary(u Use) string {
	var uses []string
	if e.Draws != CountNone {
		uses = append(uses, fromStreams(e.Draws, u.ParallelLog2()))
	}
	if e.Streams != CountNone {
		uses = append(uses, fromStreams(u.DrawsLog2(), e.Streams))
	}
	return fmt.Sprintf("The evidence supports %s. The limit that binds is %s.", cmp.Or(strings.Join(slices.Compact(uses), ", or "), "no such use"), e.Binding.Title())
}

// A Limit is one bound on the use of an engine. Draws and Streams are as in [Envelope].
type Limit struct {
	Cause   Cause `json:"cause"`
	Basis   Basis `json:"basis"`
	Draws   Count `json:"draws_log2"`
	Streams Count `json:"streams_log2"`
	// Rule says how the limit follows, in sentences.
	Rule string `json:"rule"`
}

// A Cause is what sets a limit.
type Cause string

// The causes.
const (
	ByPeriod  Cause = "period"
	ByOverlap Cause = "overlap" // of streams
	ByRepeats Cause = "repeats" // that the output lacks
	ByFailure Cause = "failure" // of a test, or of a figure of theory
	// ByTestLength stands in where nothing is known of the period. It alone
	// refuses nothing: the certificate then rests on tests.
	ByTestLength Cause = "tested"
)

// Title names the cause in a few words.
func (c Cause) Title() string {
	return cmp.Or(map[Cause]string{
		ByPeriod: "the period", ByOverlap: "overlap of streams", ByRepeats: "missing repeats",
		ByFailure: "the first failure", ByTestLength: "the length tested",
	}[c], string(c))
}

func (l Limit) covers(u Use) bool { return l.Draws.reaches(u.DrawsLog2()) }

func (l Limit) because(cause Cause, basis Basis, format string, args ...any) Limit {
	l.Cause, l.Basis, l.Rule = cause, basis, fmt.Sprintf(format, args...)
	return l
}

// onEach is a limit on the values of each stream.
func (u Use) onEach(most Count) Limit {
	l := Limit{Draws: most.orNone(), Streams: CountNone}
	if l.covers(u) {
		l.Streams = unlimited
	}
	return l
}

// onTotal is a limit on the values of all streams together.
func (u Use) onTotal(most Count) Limit {
	return Limit{Draws: (most - u.ParallelLog2()).orNone(), Streams: (most - u.DrawsLog2()).orNone()}
}

// onPairs is a limit on the draws times the square of the streams, if there are several.
func (u Use) onPairs(most Count) Limit {
	l := Limit{Draws: unlimited, Streams: max((most-u.DrawsLog2())/2, 0)}
	if u.Parallel > 1 {
		l.Draws = (most - 2*u.ParallelLog2()).orNone()
	}
	return l
}

// onStreams is a limit on the number of streams.
func (u Use) onStreams(most Count) Limit {
	if most.reaches(u.ParallelLog2()) {
		return Limit{Draws: unlimited, Streams: most}
	}
	return Limit{Draws: CountNone, Streams: most}
}

func (u Use) envelope(limits []Limit) *Envelope {
	limits = slices.Clone(limits)
	slices.SortStableFunc(limits, func(a, b Limit) int { return cmp.Compare(a.Draws, b.Draws) })
	e := &Envelope{Draws: limits[0].Draws, Streams: unlimited, Binding: limits[0].Cause, Covers: limits[0].covers(u), Limits: limits}
	for _, l := range limits {
		e.Streams = min(e.Streams, l.Streams)
	}
	return e
}

// failureMargin keeps a use 64 times short of a failure, as a model may feel a flaw
// sooner than the test that found it.
const failureMargin = 6

// failureLimits returns what the failures of the engine allow: one limit for each way of failing.
func (c *Certificate) failureLimits(failures []failure) []Limit {
	u := *c.Use
	var limits []Limit
	var growing, fixed, unused []failure
	for _, f := range failures {
		switch {
		case u.Parallel == 1 && (f.step.Split == generators.SplitJump || f.step.Split == generators.SplitStreams):
			unused = append(unused, f)
		case f.step.Growing:
			growing = append(growing, f)
		default:
			fixed = append(fixed, f)
		}
	}
	if growing != nil {
		first := slices.MinFunc(growing, func(a, b failure) int { return cmp.Compare(a.step.values(), b.step.values()) })
		limits = append(limits, u.onTotal(first.step.values()-failureMargin).because(ByFailure, Tested,
			"%s fails after %s, and all streams together may draw 1/%d of that.", first.place(), first.step.values().of("value"), 1<<failureMargin))
	}
	if fixed != nil {
		limits = append(limits, u.onEach(CountNone).because(ByFailure, Tested,
			"%s fails at its one size, which does not tell how few values would be safe.", fixed[0].place()))
	}
	if unused != nil {
		limits = append(limits, u.onStreams(0).because(ByFailure, Tested, "%s fails, so only one stream may be used.", unused[0].place()))
	}
	return limits
}

// values returns how many the step read, if it read one stream of them.
func (s Step) values() Count {
	return countOf(8 * float64(s.Result.Bytes) / float64(cmp.Or(s.Result.Bits, wordBits)))
}

// longestStream returns the values of the longest stream that was tested as a whole.
func (c *Certificate) longestStream() Count {
	longest := CountNone
	for _, s := range c.Steps {
		if s.Growing && s.Interleave == 0 && s.Result.Verdict != battery.Incomplete {
			longest = max(longest, s.values())
		}
	}
	return longest
}

// limitReasons has a reason for each limit of structure that the use passes.
func limitReasons(u Use, limits []Limit) []Reason {
	explained := map[Cause]explanation{
		ByPeriod:  {ShortPeriod, "Short period", "Long runs, whose values come again or are spread more evenly than random ones."},
		ByOverlap: {OverlappingStreams, "Overlapping streams", "Parallel runs, in which one stream may repeat part of another."},
		ByRepeats: {MissingRepeats, "Missing repeats", "Whatever relies on equal values turning up by chance, such as models of hashing and of identifiers."},
	}
	var reasons []Reason
	for _, l := range limits {
		if e, refuses := explained[l.Cause]; refuses && !l.covers(u) {
			evidence := fmt.Sprintf("%s That allows %s, and the use is %s.", l.Rule, fromStreams(l.Draws, u.ParallelLog2()), u.DrawsLog2())
			reasons = append(reasons, Reason{e.flaw, e.title, evidence, e.harm, PartEngine})
		}
	}
	return reasons
}

// BeyondUse reports whether a step failed, but only on more values or streams than the
// certificate's Use draws. Such a failure is a remark, and refuses nothing.
func (c *Certificate) BeyondUse(s Step) bool {
	if c.Use == nil || c.Envelope == nil || s.Result == nil || !s.failed() {
		return false
	}
	limits := slices.DeleteFunc(slices.Clone(c.Envelope.Limits), func(l Limit) bool { return l.Cause != ByFailure })
	within := slices.ContainsFunc(limits, func(l Limit) bool { return !l.covers(*c.Use) })
	refused := slices.ContainsFunc(c.Reasons, func(r Reason) bool { return r.Part == PartSeeding })
	return len(limits) > 0 && !within && (s.Part() == PartEngine || !refused)
}
