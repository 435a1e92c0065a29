package certify

import (
	"fmt"
	"math"
	"strings"

	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/theory/period"
)

// mishapLog2 bounds the chance of a short cycle, or of an overlap, by 2^-20: about
// one in a million.
const mishapLog2 = 20

// structureLimits returns what the period and the state allow, by the kind of generator.
func (c *Certificate) structureLimits() []Limit {
	p, u := c.Profile, *c.Use
	var limits []Limit
	switch q := p.Period; {
	case p.Kind == generators.KindCounter && q != nil:
		limits = u.counterLimits(p)
	case (p.Kind == generators.KindChaotic || p.Kind == generators.KindChaoticCounter) && p.StateBits > 0:
		limits = u.chaoticLimits(p)
	case q != nil && q.Proof == period.NotFull && q.Bound == profile.AtMost:
		limits = []Limit{u.onEach(CountNone).because(ByPeriod, Proved, "The period is not full, and how short it is is not known.")}
	case q != nil && (q.Bound != profile.AtLeast || p.Kind == generators.KindLinear):
		limits = u.rootLimits(p, Count(q.Log2), periodBasis(p), "The period is "+periodText(q))
	case p.StateBits > 0:
		limits = u.rootLimits(p, Count(p.StateBits), stateBasis(p), fmt.Sprintf("A state of %d bits has a period of at most 2^%[1]d", p.StateBits))
	default:
		limits = []Limit{u.onEach(c.longestStream()).because(ByTestLength, Tested,
			"Nothing is known of the period, so the evidence ends with the longest stream that was tested.")}
	}
	if p.SeedsLog2 > 0 {
		seeds := Count(p.SeedsLog2)
		limits = withSeeds(limits, u.onStreams(seeds).because(ByOverlap, Declared, "It has %s, and so no more streams.", seeds.of("seed")))
	}
	return limits
}

// withSeeds adds the limit on seeds, or folds it into that on overlap.
func withSeeds(limits []Limit, seeds Limit) []Limit {
	for i, l := range limits {
		if l.Cause != ByOverlap {
			continue
		}
		switch {
		case seeds.Draws < l.Draws:
			limits[i] = seeds
		case seeds.Streams < l.Streams:
			limits[i].Streams, limits[i].Rule = seeds.Streams, l.Rule+" "+seeds.Rule
		}
		return limits
	}
	return append(limits, seeds)
}

// rootLimits are those of a linear generator, whose values are too evenly spread
// long before they come again. A generator of no known kind is held to the same.
func (u Use) rootLimits(p profile.Profile, cycle Count, basis Basis, fact string) []Limit {
	kind := "a linear generator"
	if p.Kind != generators.KindLinear {
		kind = "a generator of unknown kind"
	}
	root := u.onTotal(cycle/2).because(ByPeriod, basis, "%s, and %s may give its square root, %s in all.", fact, kind, (cycle / 2).of("value"))
	return append([]Limit{root}, u.overlapLimits(p, cycle, basis)...)
}

// counterLimits let a function of a counter run through its whole period.
func (u Use) counterLimits(p profile.Profile) []Limit {
	cycle, basis := Count(p.Period.Log2), periodBasis(p)
	on, scope := u.onTotal, "in all"
	if p.Keyed {
		on, scope = u.onEach, "for each seed"
	}
	limits := []Limit{on(cycle).because(ByPeriod, basis, "The period is %s %s, and a counter-based generator may give all of it.", periodText(p.Period), scope)}
	if b := p.DistinctBits; b > 0 {
		// Among 2^(b/2) random blocks, half a pair is expected to be equal.
		most := Count(b)/2 + Count(math.Log2(float64(b)/float64(p.Bits)))
		limits = append(limits, on(most).because(ByRepeats, Declared,
			"No block of %d bits ever comes twice, as random ones start to do after %s %s.", b, most.of("value"), scope))
	}
	return append(limits, u.overlapLimits(p, cycle, basis)...)
}

// chaoticLimits take the step for a random function of the state. Then n values
// meet a state twice with a chance under n²/2^bits.
func (u Use) chaoticLimits(p profile.Profile) []Limit {
	free, basis := Count(p.StateBits), stateBasis(p)
	most := (free - mishapLog2) / 2
	l := u.onTotal(most).because(ByPeriod, basis,
		"A chaotic state of %d bits may enter a cycle at any time. The chance stays under one in a million for %s in all.", p.StateBits, most.orNone().of("value"))
	if q := p.Period; p.Kind == generators.KindChaoticCounter && q != nil && q.Bound != profile.AtMost {
		counted := u.onEach(Count(q.Log2)).because(ByPeriod, basis, "Its counter makes the period %s for every seed.", periodText(q))
		if counted.Draws > l.Draws {
			l = counted
		}
		l.Streams = max(l.Streams, counted.Streams)
		// Streams whose counters start alike differ only in the rest of the state.
		free -= Count(q.Log2)
	}
	return append([]Limit{l}, u.overlapLimits(p, free, basis)...)
}

// overlapLimits are for streams that start at random among so many states. Some two
// of K streams of n values overlap with a chance under K²n/states.
func (u Use) overlapLimits(p profile.Profile, states Count, basis Basis) []Limit {
	if p.Keyed || !p.Seeded {
		return nil
	}
	return []Limit{u.onPairs(states-mishapLog2).because(ByOverlap, basis,
		"Seeds are places among %s, and the chance that any two streams overlap must stay under one in a million.", states.orNone().of("state"))}
}

func periodText(q *profile.Period) string { return strings.TrimSpace(string(q.Bound) + " " + q.Text) }

func periodBasis(p profile.Profile) Basis {
	if q := p.Period; q.Proof == period.Full || q.Proof == period.NotFull {
		return Proved
	}
	return stateBasis(p)
}

func stateBasis(p profile.Profile) Basis {
	if s := p.Probe; s != nil && (p.StateBits == 0 || s.Whole && s.StateBits == p.StateBits) {
		return Tested
	}
	return Declared
}
