package battery

import (
	"math"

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
