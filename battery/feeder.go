package battery

import (
	"context"
	"iter"
	"time"
)

// A feeder brings a source's words to the tests. A run has one, and the rest of the
// runner does not know which.
type feeder interface {
	mode() mode
	// parts divides the work of a plan.
	parts(p *plan) []part
	// feed does a part of each run that the part covers. It takes every run from the
	// sequence, and leaves any error in the run or its jobs.
	feed(ctx context.Context, p part, runs iter.Seq[*runner])
}

// A part is the least work that can go to a worker or a shard.
type part struct {
	// name says what it is, in an error.
	name string
	// tests are those that it has of each run, and runs is how many runs it covers:
	// one, or all.
	tests []plannedTest
	runs  int
	// time is what it is expected to take, and memory what it holds meanwhile.
	time   time.Duration
	memory int64
}

// cost is the expected time, coarse enough to be the same on every machine.
func (p part) cost() time.Duration {
	return max(min(p.time, 1000*longestTime).Truncate(time.Microsecond), 0) + 1
}
