package certify

import (
	"cmp"
	"runtime"
	"time"

	"github.com/crush-rng/crush/battery"
)

// An Estimate says what a plan will do, and about how long that will take.
type Estimate struct {
	Source string
	Level  Level
	Steps  []StepEstimate
	// Theory is set if the source is a generator with figures to compute.
	Theory bool
	// Bytes is what the steps read of the source, and Speed its bytes a second. A
	// Speed of 0 is not known, and is taken to cost no time.
	Bytes int64
	Speed float64
	// Starts is about how often a command is started, and 0 for any other source.
	Starts int
	// Time is what the work, or this Shard of it, takes on so many Workers.
	Time    time.Duration
	Workers int
	Shard   battery.Shard
}

// A StepEstimate is a step, what it reads, and its time on one core. Bytes is 0 if
// every test of the step is too long for the file.
type StepEstimate struct {
	Step
	Bytes int64
	Time  time.Duration
}

// Estimate describes the plan, for a source that gives so many bytes a second, as
// [profile.Speed] measures them.
func (p *Plan) Estimate(speed float64) Estimate {
	// Tests declare their time on an idle core, and without their retests.
	const overhead = 1.3
	e := Estimate{
		Source: p.info.Name, Level: p.opts.Level, Theory: p.known != nil && p.known.Structure != nil, Speed: speed, Shard: p.opts.Shard,
		Workers: cmp.Or(p.opts.Workers, runtime.GOMAXPROCS(0)),
	}
	var all, longestPass float64
	for _, s := range p.steps {
		seconds := overhead * s.time.Seconds()
		if speed > 0 {
			seconds += float64(s.bytes) / speed
		}
		all += seconds
		if s.Growing {
			longestPass = max(longestPass, seconds)
		}
		e.Steps, e.Bytes = append(e.Steps, StepEstimate{s.Step, s.bytes, duration(seconds)}), e.Bytes+s.bytes
		if p.info.Opaque && (p.known == nil || p.known.Start == nil) {
			e.Starts += s.opens
		}
	}
	if p.single != nil {
		e.Workers = 1 // the tests of a single stream follow each other
	}
	shards := max(e.Shard.Count, 1)
	e.Time = duration(max(all/float64(max(e.Workers, 1)), longestPass) / float64(shards))
	return e
}

// duration converts seconds, and stops at a century rather than overflow.
func duration(seconds float64) time.Duration {
	const century = 100 * 365 * 24 * 3600
	return time.Duration(min(seconds, century) * float64(time.Second))
}
