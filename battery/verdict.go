package battery

import (
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// A Verdict is the judgement on a statistic or on a run.
type Verdict string

// The verdicts. Suspect is for statistics only, and Incomplete for runs.
const (
	Pass       Verdict = "pass"
	Suspect    Verdict = "suspect"
	Fail       Verdict = "fail"
	Incomplete Verdict = "incomplete"
)

// The thresholds on the smaller tail of a statistic.
const (
	// FailBelow is the tail under which a statistic fails.
	FailBelow = 1e-10
	// SuspectBelow is the tail under which it is suspect.
	SuspectBelow = 1e-3
)

const (
	// clearedFrom is the tail from which retests, taken together, clear a suspect.
	clearedFrom = 0.01
	// maxRetests keeps the chance of a false failure small: each look at the
	// evidence adds at most FailBelow to it.
	maxRetests = 4
)

// judge gives the verdict on one result by itself.
func judge(s tests.Statistic) Verdict {
	switch tail := s.LogTail(); {
	case tail < math.Log(FailBelow):
		return Fail
	case tail < math.Log(SuspectBelow):
		return Suspect
	}
	return Pass
}

// tails returns the log tails of the first result and of each retest, all on
// the side where the first one lay.
func (s Statistic) tails() []float64 {
	logs := []float64{s.LogTail()}
	for _, again := range s.Retests {
		if s.LogLeft < s.LogRight {
			logs = append(logs, again.LogLeft)
		} else {
			logs = append(logs, again.LogRight)
		}
	}
	return logs
}

// LogCombined returns the natural logarithm of the evidence of the first result
// and its retests together: Fisher's combination of their tails on the side
// where the first one lay.
func (s Statistic) LogCombined() float64 { return prob.Fisher(s.tails()...) }

// weigh takes in the statistic as a retest of its test gave it. A suspect fails
// when all its results together do, and is cleared when its retests alone look
// ordinary. A retest that fails by itself is a failure in any case.
func (s *Statistic) weigh(again tests.Statistic) {
	alone := judge(again)
	if s.Verdict != Suspect && alone != Fail {
		return
	}
	s.Retests = append(s.Retests, again)
	switch {
	case alone == Fail || s.LogCombined() < math.Log(FailBelow):
		s.Verdict = Fail
	case prob.Fisher(s.tails()[1:]...) >= math.Log(clearedFrom):
		s.Verdict = Pass
	}
}

// undecided reports whether a test has a suspect, and no failure that would
// make a retest pointless.
func (t TestResult) undecided() bool {
	suspect := false
	for _, s := range t.Statistics {
		if s.Verdict == Fail {
			return false
		}
		suspect = suspect || s.Verdict == Suspect
	}
	return suspect
}

// conclude works out the verdict and the bytes of a run from its parts. Suspects
// that remain do not fail it.
func (r *Result) conclude() {
	var first, retests int64
	for _, test := range r.Tests {
		if retests += test.RetestBytes; r.OnePass {
			first = max(first, test.Bytes)
		} else {
			first += test.Bytes
		}
	}
	r.Bytes, r.Verdict = first+retests, Pass
	if r.Runs != nil {
		r.Bytes = 0
	}
	failed := r.Count(Fail) > 0
	for _, run := range r.Runs {
		r.Bytes += run.Bytes
		failed = failed || run.Verdict == Fail
	}
	if failed {
		r.Verdict = Fail
	} else if r.incomplete() {
		r.Verdict = Incomplete
	}
}

// incomplete reports whether part of the run did not happen.
func (r *Result) incomplete() bool {
	return len(r.Skipped()) > 0 || r.Stopped != "" || slices.ContainsFunc(r.Runs, (*Result).incomplete)
}
