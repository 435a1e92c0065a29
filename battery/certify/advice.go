package certify

import (
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
)

// A Part is one of the two things that a certificate judges.
type Part string

// The parts.
const (
	PartEngine  Part = "engine"  // the step and its output, from a good state
	PartSeeding Part = "seeding" // the way from a seed to a state
)

// A Judgement is the verdict on a part, and what to do about it.
type Judgement struct {
	Verdict battery.Verdict `json:"verdict"`
	Advice  string          `json:"advice"`
	// Discard is how many values to drop after seeding, if that cures all that the seeds battery found.
	Discard int `json:"discard,omitempty"`
}

// Part says what the step judges.
func (s Step) Part() Part {
	if s.AcrossSeeds || s.Interleave > 0 && s.Split == generators.SplitSeeds {
		return PartSeeding
	}
	return PartEngine
}

func (s Step) failed() bool { return s.Result.Verdict == battery.Fail }

// judgeParts gives the verdicts on the engine and, if there is one, on the seeding.
// Undecided are the failures that chance could explain.
func (c *Certificate) judgeParts(undecided []failure) {
	verdict := func(part Part) battery.Verdict {
		steps := slices.DeleteFunc(slices.Clone(c.Steps), func(s Step) bool { return s.Part() != part })
		switch {
		case slices.ContainsFunc(c.Reasons, func(r Reason) bool { return r.Part == part }):
			return battery.Fail
		case c.Shard.Count > 0 || len(steps) == 0 || len(unfinished(steps)) > 0,
			slices.ContainsFunc(undecided, func(f failure) bool { return f.step.Part() == part }):
			return battery.Incomplete
		case part == PartSeeding && c.Engine.Verdict == battery.Fail && slices.ContainsFunc(steps, Step.failed):
			return battery.Incomplete // the engine's flaws hide its own
		}
		return battery.Pass
	}
	c.Engine = &Judgement{Verdict: verdict(PartEngine)}
	c.Engine.Advice = c.engineAdvice()
	c.Seeding = nil
	if c.Profile.Seeded {
		c.Seeding = &Judgement{Verdict: verdict(PartSeeding)}
		if found := c.acrossSeeds(); found != nil && c.Shard.Count == 0 {
			c.Seeding.Discard = found.Discard
		}
		c.Seeding.Advice = c.seedingAdvice()
	}
}

func (c *Certificate) engineAdvice() string {
	e, u := c.Envelope, *c.Use
	onlyLowBits := !slices.ContainsFunc(c.Reasons, func(r Reason) bool {
		return r.Part == PartEngine && r.Flaw != LinearLowBits && r.Flaw != WeakLowBits
	})
	switch {
	case c.Engine.Verdict == battery.Incomplete:
		return "Finish the work before you rely on it."
	case c.Engine.Verdict == battery.Pass && !e.Covers:
		return "It passes on tests alone. Declare the size of its state, with --state-bits, to have its period and the overlap of its streams judged."
	case c.Engine.Verdict == battery.Pass:
		return "Keep it, within the envelope."
	case onlyLowBits:
		return "Replace it, or use only the top bits of each value and certify those. No seeding cures it."
	case e.Draws == CountNone && e.Streams != CountNone:
		return fmt.Sprintf("Use no more than %s, or choose a generator with a larger state and seed.", e.Streams.of("stream"))
	case e.Draws == CountNone:
		return "Replace it. No seeding cures it."
	case e.Binding == ByOverlap:
		return fmt.Sprintf("Draw no more than %s, start the streams by jumps, or choose a generator with a larger state.", fromStreams(e.Draws, u.ParallelLog2()))
	}
	return fmt.Sprintf("Draw no more than %s, or choose a stronger generator.", fromStreams(e.Draws, u.ParallelLog2()))
}

func (c *Certificate) seedingAdvice() string {
	const hash = "fill the whole state from a hash of the seed, as SplitMix64 and NumPy's SeedSequence do"
	switch {
	case c.Seeding.Verdict == battery.Pass:
		return "Keep it. Give each stream a seed of its own."
	case c.Seeding.Verdict == battery.Fail && c.Seeding.Discard > 0:
		return fmt.Sprintf("Discard the first %d values after seeding, or %s. Then certify it again.", c.Seeding.Discard, hash)
	case c.Seeding.Verdict == battery.Fail:
		return "Change it: " + hash + "."
	case c.Engine.Verdict == battery.Fail && len(c.Unfinished) == 0 && c.Shard.Count == 0:
		return "Its streams fail as one stream does, so judge it again with a good engine."
	}
	return "Finish the work before you rely on it."
}
