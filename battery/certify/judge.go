package certify

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
)

// falseRefusal bounds the chance that the tests refuse a good source.
const falseRefusal = 1e-6

// A statistic can fail on either side, at its first run or with any of four
// retests. One of a growing battery is not retested.
const (
	sides          = 2
	looksPerRetest = 5
)

// judge works out all that follows from the profile and the results.
func (c *Certificate) judge() {
	c.Statistics, c.Bytes = 0, 0
	chances := 0
	for _, s := range c.Steps {
		statistics, stepChances := s.count()
		c.Statistics, c.Bytes, chances = c.Statistics+statistics, c.Bytes+s.Result.Bytes, chances+stepChances
	}
	c.Threshold = min(battery.FailBelow, falseRefusal/float64(max(chances, 1)))

	var decisive, narrow []failure
	for _, f := range c.failures() {
		if f.logTail < math.Log(c.Threshold) {
			decisive = append(decisive, f)
		} else {
			narrow = append(narrow, f)
		}
	}
	c.Remarks, c.Unfinished = slices.Concat(c.doubts(), remarksOn(c.Profile)), unfinished(c.Steps)
	if c.EmptyShard() {
		c.Unfinished = []string{fmt.Sprintf("Shard %s is empty: it was dealt no test.", c.Shard)}
	}
	if c.Use == nil {
		c.Reasons = c.releaseReasons(decisive)
	} else {
		c.judgeUse(decisive)
	}
	if len(narrow) > 0 && len(c.Reasons) == 0 {
		c.Unfinished = append(c.Unfinished, fmt.Sprintf(
			"Undecided: %s failed, but so narrowly that chance could explain it among %d statistics. Certify again on other data.",
			narrow[0].place(), c.Statistics))
	}
	c.Verdict = c.verdict()
	if c.Use != nil {
		c.judgeParts(narrow)
	}
}

// judgeUse works out the envelope, and the reasons that the use is refused.
func (c *Certificate) judgeUse(failures []failure) {
	u := *c.Use
	engine, seeding := byPart(failures)
	tested, structure := c.failureLimits(engine), c.structureLimits()
	c.Envelope = u.envelope(slices.Concat(u.theoryLimits(c.Profile), tested, structure))
	if !slices.ContainsFunc(tested, func(l Limit) bool { return !l.covers(u) }) {
		failures = seeding
		for _, l := range tested {
			c.Remarks = append(c.Remarks, "A failure beyond the use. "+l.Rule)
		}
	}
	c.Reasons = slices.Concat(limitReasons(u, structure), latticeReason(c.Profile.Lattice), c.testReasons(failures))
	if i := slices.IndexFunc(c.Steps, func(s Step) bool { return s.Dropped > 0 }); i >= 0 {
		c.Remarks = append(c.Remarks, fmt.Sprintf("The seeding is flawed, so the tests of the engine dropped the first %s of each stream.",
			countOf(float64(c.Steps[i].Dropped)).of("value")))
	}
	c.Unseen = nil
	if len(c.Reasons) == 0 {
		c.Unseen = c.unseen()
	}
}

// count returns how many statistics the step judged, and how many chances it had
// to fail a good source.
func (s Step) count() (statistics, chances int) {
	r := s.Result
	if len(r.Lengths) == 0 {
		statistics = r.Count(battery.Pass) + r.Count(battery.Suspect) + r.Count(battery.Fail)
		return statistics, statistics * sides * looksPerRetest
	}
	for _, l := range r.Lengths {
		statistics += l.Statistics
	}
	// The lengths that a failure cut off count too, lest it ease its own threshold.
	last, planned := r.Lengths[len(r.Lengths)-1], statistics
	for length := s.Size; length > max(last.Bytes, 0) && last.Verdict == battery.Fail; length /= 2 {
		planned += last.Statistics
	}
	return statistics, planned * sides
}

// doubts gathers the signs that outside data was read in the wrong way.
func (c *Certificate) doubts() []string {
	var doubts []string
	for _, s := range c.Steps {
		for _, doubt := range s.Result.Doubts {
			doubts = appendNew(doubts, doubt)
		}
	}
	return doubts
}

// unfinished says why work stopped, and what there was too little data for. A step
// that is all in other shards is not missed.
func unfinished(steps []Step) []string {
	var stops, short []string
	for _, s := range steps {
		if r := s.Result; r.Stopped != "" {
			stops = appendNew(stops, "The work is incomplete: "+r.Stopped+".")
		} else if text := s.shortfall(); text != "" {
			short = appendNew(short, text)
		}
	}
	return slices.Concat(stops, short)
}

// shortfall says how a step lacked data, if it did.
func (s Step) shortfall() string {
	const widestValue = 8 // bytes, of which a part is not read
	r := s.Result
	var most int64
	skipped := r.Skipped()
	for _, test := range skipped {
		most = max(most, test.NeedsBytes)
	}
	switch {
	case len(skipped) == 0 && len(r.Lengths) > 0 && r.Verdict != battery.Fail && r.Bytes+widestValue <= s.Size:
		return fmt.Sprintf("The input ended at %s, within %s on %s.", number.Bytes(r.Bytes), s.Name(), s.Subject())
	case len(skipped) == 0 && r.Verdict == battery.Incomplete && !r.EmptyShard():
		return fmt.Sprintf("Nothing was judged by %s on %s.", s.Name(), s.Subject())
	case len(skipped) == 0:
		return ""
	case most == 0:
		return "No data was left for the later steps. From a file, they would all share the same data."
	}
	return fmt.Sprintf("Too little data for %d of the %d tests of %s on %s: the longest needs %s.",
		len(skipped), len(r.Tests), s.Battery, s.Subject(), number.Bytes(most))
}

func appendNew(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// series writes "a", "a and b" or "a, b and c".
func series(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
