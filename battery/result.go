package battery

import (
	"cmp"
	"slices"
	"time"

	"github.com/crush-rng/crush/generators"
)

// A Result is what a run found, and what it takes to run it again.
type Result struct {
	// Version is that of crush.
	Version string
	// Kernels names the code that ran, which bears on the time alone: "avx512",
	// "avx512-skylake", "avx2" or "go".
	// It is "" for shards that differ in that.
	Kernels string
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
	// Record is set if that data is a file.
	Record *Record
	// Law is the distribution that they should follow, if one was stated. The battery
	// then saw Bits of each, and the tests marked OfValues saw the values themselves.
	Law string
	// Symbols is set if the values are outcomes, shuffles, draws or tokens. Law then says which.
	Symbols *Symbols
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
	// Alpha is the significance level of the whole run, if it was given one. It bears on
	// Tests alone: Lengths and Runs are judged at [FailBelow].
	Alpha float64
	// Shard is set if the result is one part of the work.
	Shard Shard
	// Command is a command line that replays the run. Run leaves it to the
	// caller, who knows how the source was named.
	Command string

	// Verdict is Pass, Fail or Incomplete. A run that judged nothing is Incomplete.
	Verdict Verdict
	// Stopped says why the run ended early or lost its source, if it did.
	Stopped string
	// Err is the error behind Stopped. It is not stored.
	Err error
	// Baseline is set if the result was held to one. See [Result.Outcome].
	Baseline *Change
	// Doubts are signs that a failure comes from reading the data in the wrong way.
	Doubts []string
	// Noise is set if values that failed look like the raw noise of a device.
	Noise *generators.Noise
	// NearFits are what the values do fit, if they failed their distribution.
	NearFits []NearFit
	// Missed is set if a sample passed its distribution, unless the run was repeated.
	Missed *Missed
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
	// LeftOut names the monitors that had no statistic at the last of them, as it was too
	// short or the values were of another size. Caveat is the battery's.
	LeftOut []string
	Caveat  string
	// Runs are the runs of a repeat. If one fails, so does the whole.
	Runs []*Result
	// OmittedRuns is how many more there were, if the memory budget could not hold
	// them all. Runs then has the first, and those that first showed each failure or
	// were the first to be incomplete. Tests cover all the runs in either case.
	OmittedRuns int
	// Run is the place of a run in its repeat, from 1.
	Run int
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
	// FailBelow is the tail under which a statistic failed, which falls as their number
	// grows. A result stored before it did so has zero, for [FailBelow].
	FailBelow float64 `json:"fail_below,omitempty"`
}

// Layout says how values became 32-bit words.
type Layout string

// The layouts.
const (
	Whole       Layout = "whole"        // every bit of every value is used
	LeftAligned Layout = "left-aligned" // a value of 30 or 31 bits is the top of a word
	Packed      Layout = "packed"       // the claimed bits of the values are joined
)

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

// lastLength returns the zero Length if there is none.
func (r *Result) lastLength() Length {
	if len(r.Lengths) == 0 {
		return Length{}
	}
	return r.Lengths[len(r.Lengths)-1]
}

// failBelow returns the threshold of the last length, or else [FailBelow].
func (r *Result) failBelow() float64 { return cmp.Or(r.lastLength().FailBelow, FailBelow) }

// BadStart returns how many bytes at the start of the stream hold all that failed, or 0
// if that is not known of every failure. The seeding is then the likely cause.
func (r *Result) BadStart() (bytes int64) {
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			if s.Verdict != Fail {
				continue
			}
			if s.Where.To == 0 || s.Where.From > 0 {
				return 0
			}
			bytes = max(bytes, s.Where.To)
		}
	}
	return bytes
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

// FirstOfLaw is the number of the first test that holds values to a distribution,
// unless the battery's own numbers reach that far.
const FirstOfLaw = 1001

// OfLaw reports whether the test with a number is one [TestResult.OfValues].
func (r *Result) OfLaw(testNumber int) bool {
	test, _ := r.test(testNumber)
	return test.OfValues
}

func (r *Result) test(number int) (_ TestResult, found bool) {
	i := slices.IndexFunc(r.Tests, func(t TestResult) bool { return t.Number == number })
	if i < 0 {
		return TestResult{}, false
	}
	return r.Tests[i], true
}

// Repeats returns how many runs a repeat made, and 0 for a plain run.
func (r *Result) Repeats() int { return len(r.Runs) + r.OmittedRuns }

// EmptyShard reports whether the result is of a shard that was dealt none of its tests.
func (r *Result) EmptyShard() bool { return r.Shard.Count > 0 && len(r.Tests) == 0 && r.Stopped == "" }

// Thresholds returns those by which the result's Tests were judged.
//
// Without an Alpha, and in a shard, both are [FailBelow], or the FailBelow of the last length
// of a growing battery. With an Alpha, the right tails of the principal statistics share half
// of it, and the other tails the rest, though none gets less than FailBelow. If no statistic is
// principal, the others share it all, and both thresholds are the same.
func (r *Result) Thresholds() Thresholds {
	if r.Alpha == 0 || r.Shard.Count > 0 {
		below := r.failBelow()
		return Thresholds{below, below}
	}
	return shareAlpha(r.Alpha, r.Tests)
}

// conclude sorts the tests, and works out the bytes and the verdict from them.
// Suspects that remain do not fail a run, and one that judged nothing does not pass.
func (r *Result) conclude() {
	slices.SortFunc(r.Tests, func(a, b TestResult) int { return a.Number - b.Number })
	r.Bytes = r.bytesRead()
	if r.Alpha != 0 {
		r.Thresholds().judgeAll(r.Tests)
	}
	switch {
	case r.Count(Fail) > 0 || slices.ContainsFunc(r.Runs, func(run *Result) bool { return run.Verdict == Fail }):
		r.Verdict = Fail
	case r.incomplete() || !r.judged():
		r.Verdict = Incomplete
	default:
		r.Verdict = Pass
	}
}

func (r *Result) bytesRead() (bytes int64) {
	if r.Runs != nil && r.OmittedRuns == 0 {
		for _, run := range r.Runs {
			bytes += run.Bytes
		}
		return bytes
	}
	var retests int64
	for _, test := range r.Tests {
		retests += test.RetestBytes
		if r.OnePass {
			bytes = max(bytes, test.Bytes)
		} else {
			bytes += test.Bytes
		}
	}
	return bytes + retests
}

// incomplete reports whether part of the run did not happen.
func (r *Result) incomplete() bool {
	return len(r.Skipped()) > 0 || r.Stopped != "" || slices.ContainsFunc(r.Runs, (*Result).incomplete)
}

// judged reports whether any statistic applied.
func (r *Result) judged() bool {
	return slices.ContainsFunc(r.Tests, TestResult.judged) || slices.ContainsFunc(r.Runs, (*Result).judged)
}
