package battery

import (
	"cmp"
	"strings"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
)

// A Result is what a run found, and what it takes to run it again.
type Result struct {
	// Version is that of crush.
	Version string
	Battery string
	// Source, View, Width and Bits describe the values that were tested.
	Source      string
	View        generators.View
	Width, Bits int
	// Interleave is how many streams were read in turn, or 0 for one stream, and
	// Split how they were made.
	Interleave int
	Split      generators.Split
	// Reading says what outside data was taken for.
	Reading string
	// Law is set if they were numbers that should follow it. The battery then saw
	// Bits of each, and the tests from [FirstOfLaw] on saw the numbers themselves.
	Law string
	// Layout says how those values became words.
	Layout Layout
	// Seed is the run's seed, if Seeded is set.
	Seed   uint64
	Seeded bool
	// Streams is the mode that was used. It is the default in a one-pass battery.
	Streams Streams
	// Size is the bytes that each test of a battery of free size could read.
	Size int64
	// Retests is set if suspects were to be run again.
	Retests bool
	// Shard is set if the result is one part of the work.
	Shard Shard
	// Command is a command line that replays the run. Run leaves it to the
	// caller, who knows how the source was named.
	Command string

	// Verdict is Pass, Fail or Incomplete.
	Verdict Verdict
	// Stopped says why the run ended early or lost its source, if it did.
	Stopped string
	// Baseline is set if the result was held to one. See [Result.Outcome].
	Baseline *Change
	// Doubts are signs that a failure comes from reading the data in the wrong way.
	Doubts []string
	// Bytes is what the tests read, retests included. For a growing battery it is
	// the length at which it stopped.
	Bytes   int64
	Elapsed time.Duration
	// Tests are by rising number. Those of a growing battery are as they stood at
	// its last length. Those of a repeated run judge the p-values of the Runs.
	Tests []TestResult
	// OnePass is set if the tests all saw the same words.
	OnePass bool
	// Lengths are the lengths at which a growing battery was judged.
	Lengths []Length
	// Runs are the runs of a repeat. If one fails, so does the whole.
	Runs []*Result
	// Sample is the top 16 bits of up to 4096 values from the start of the source,
	// for pictures. [Run] takes it, and [RunAll] does not.
	Sample []uint16
}

// A Length is the judgement of a growing battery on the start of a stream.
type Length struct {
	Bytes int64 `json:"bytes"`
	// Statistics is how many applied, and Verdict is that of the worst.
	Statistics int     `json:"statistics"`
	Verdict    Verdict `json:"verdict"`
	// Worst is the name of the statistic with the least tail, and LogTail the
	// natural logarithm of that tail.
	Worst   string  `json:"worst"`
	LogTail float64 `json:"log_tail"`
}

// Layout says how values became 32-bit words.
type Layout string

// The layouts.
const (
	Whole       Layout = "whole"        // every bit of every value is used
	LeftAligned Layout = "left-aligned" // a value of 30 or 31 bits is the top of a word
	Packed      Layout = "packed"       // the claimed bits of the values are joined
)

// A TestResult is the outcome of one row of a battery.
type TestResult struct {
	Number int
	Name   string
	// Flaw is the class of defect that the test declares. A result stored before
	// tests declared one has none.
	Flaw tests.Flaw
	// Parameters are those of the test, as [Row.Parameters] writes them.
	Parameters string
	// Skipped says why the test did not run to its end. It is "" if it did.
	Skipped string
	// NeedsBytes is set if the test was skipped for lack of data. It is how much
	// of the source it takes, on average if that depends on the data.
	NeedsBytes int64
	// Bytes is four times the words that the first run used, and Elapsed its time.
	Bytes   int64
	Elapsed time.Duration
	// RetestBytes is four times the words that its retests used.
	RetestBytes int64
	Statistics  []Statistic
	// Estimates are the figures that a [tests.Estimator] measured in its first run.
	Estimates []tests.Estimate
}

// Done reports whether the test ran to its end.
func (t TestResult) Done() bool { return t.Skipped == "" }

// A Statistic is the first result of a test, unchanged, and what came of it.
type Statistic struct {
	tests.Statistic
	// Verdict is Pass, Suspect or Fail, after any retests.
	Verdict Verdict
	// Retests are the same statistic on fresh data. A statistic has them if it
	// was suspect, or if it failed when its test was run again.
	Retests []tests.Statistic
}

// Worst returns the first result or the retest that has the least tail.
func (s Statistic) Worst() tests.Statistic {
	worst := s.Statistic
	for _, again := range s.Retests {
		if again.LogTail() < worst.LogTail() {
			worst = again
		}
	}
	return worst
}

// Label names a statistic of the test, with the test's name unless its own has that.
func (t TestResult) Label(s Statistic) string {
	if strings.HasPrefix(s.Name, t.Name) {
		return s.Name
	}
	return strings.TrimSpace(t.Name + " " + s.Name)
}

// Count returns how many statistics have the given verdict.
func (r *Result) Count(v Verdict) int {
	n := 0
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			if s.Verdict == v {
				n++
			}
		}
	}
	return n
}

// Skipped returns the tests that did not run to their end.
func (r *Result) Skipped() []TestResult {
	var skipped []TestResult
	for _, test := range r.Tests {
		if !test.Done() {
			skipped = append(skipped, test)
		}
	}
	return skipped
}

// FirstOfLaw is the number of the first test that holds numbers to a law.
const FirstOfLaw = 1001

// OfLaw reports whether a test is one of those that a run with a Law adds to its battery.
func (r *Result) OfLaw(testNumber int) bool { return r.Law != "" && testNumber >= FirstOfLaw }

// Add puts into r the tests of more, which ran beside it as often and under other
// numbers, and judges the whole anew.
func (r *Result) Add(more *Result) {
	if more == nil {
		return
	}
	r.Tests, r.Stopped = append(r.Tests, more.Tests...), cmp.Or(r.Stopped, more.Stopped)
	for i := range min(len(r.Runs), len(more.Runs)) {
		r.Runs[i].Add(more.Runs[i])
	}
	if r.Runs != nil {
		r.summarise()
	}
	r.sortTests()
	r.conclude()
}
