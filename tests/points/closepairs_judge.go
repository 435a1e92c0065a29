package points

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// statistics turns the distances of the replications into statistics.
func (t ClosePairs) statistics(samples [][]float64) []tests.Statistic {
	stats := t.judge(samples, t.untie)
	for i, original := range t.judge(samples, slices.Clone) {
		if original.Value != stats[i].Value {
			stats[i] = kit.Corrected(stats[i], original)
		}
		stats[i] = kit.Approximate(stats[i], t.inexact())
	}
	return stats
}

// inexact bounds the error of the Poisson process, which is a limit for many points. On a
// circle, where it is worst, the rate at the jump x is off by about 2x/Points.
func (t ClosePairs) inexact() float64 {
	pairs := float64(t.Pairs)
	return kit.MeanError(pairs / float64(t.Points) * math.Sqrt(pairs*float64(kit.Reps(t.Reps))))
}

// untie returns sorted distances with their ties undone. A distance stands for the
// real ones within half a last bit of it, and equal ones get the places that so
// many have there on average. So does a distance of 0, which ties with the origin.
func (t ClosePairs) untie(distances []float64) []float64 {
	untied := make([]float64, 0, len(distances))
	for len(distances) > 0 {
		distance, equal := distances[0], 1
		for equal < len(distances) && distances[equal] == distance {
			equal++
		}
		distances = distances[equal:]
		if equal == 1 && distance > 0 {
			untied = append(untied, distance)
			continue
		}
		low, high := max(distance-t.lastBit()/2, 0), distance+t.lastBit()/2
		for i := range equal {
			untied = append(untied, low+(high-low)*float64(i+1)/float64(equal+1))
		}
	}
	// In most norms, distinct distances can be less than a last bit apart.
	slices.Sort(untied)
	return untied
}

// judge returns the statistics of the distances, given what is done about ties.
func (t ClosePairs) judge(samples [][]float64, untie func(sorted []float64) []float64) []tests.Statistic {
	const gapsAre = "chances of the gaps between the least distances"
	var firsts, ps, gaps, early []float64
	var gapTest tests.Statistic
	for _, distances := range samples {
		before := 0.0
		for i, distance := range untie(distances) {
			jump := t.jump(distance)
			if i < t.Pairs {
				gaps, before = append(gaps, -math.Expm1(before-jump)), jump
			}
			if jump <= float64(t.Pairs) {
				early = append(early, distance)
			}
		}
		own := gaps[len(gaps)-t.Pairs:]
		gapTest = kit.Uniform("ClosePairs mNP", own, gapsAre)
		firsts, ps = append(firsts, own[0]), append(ps, gapTest.P())
	}

	if len(samples) == 1 {
		return []tests.Statistic{t.closest(samples[0][0]), gapTest}[:min(2, t.Pairs)]
	}
	stats := []tests.Statistic{kit.Uniform("ClosePairs NP", firsts, "chances of a pair as close as the closest")}
	stats[0].FirstLevel = kit.RightTails(firsts)
	if t.Pairs == 1 {
		return stats
	}
	near := fmt.Sprintf("pairs of points within %.3g", t.radius(float64(t.Pairs))/(1<<32))
	stats = append(stats,
		kit.SecondLevel("ClosePairs mNP", ps, "p-values of the gaps between the least distances"),
		kit.Uniform("ClosePairs mNP1", gaps, gapsAre),
		uniformIfAny("ClosePairs mNP2", t.scaled(early), "scaled distances of the "+near),
		kit.Poisson("ClosePairs NJumps", int64(len(early)), float64(len(gaps)), near))
	if t.Spacings && t.Dims == 1 && t.Points < leastOnCircle {
		return append(stats, kit.NotApplicable("ClosePairs mNP2S", 0, fmt.Sprintf("in one dimension it needs %d points", leastOnCircle)))
	}
	if t.Spacings {
		// Only this statistic sees the ties between replications.
		slices.Sort(early)
		stats = append(stats, uniformIfAny("ClosePairs mNP2S", durbin(t.scaled(untie(early))), "transformed spacings between the distances of the "+near))
	}
	return stats
}

// scaled returns the jumps of the distances, as shares of Pairs.
func (t ClosePairs) scaled(distances []float64) []float64 {
	shares := make([]float64, len(distances))
	for i, distance := range distances {
		shares[i] = min(t.jump(distance)/float64(t.Pairs), 1)
	}
	return shares
}

// closest returns NP for a single replication.
func (t ClosePairs) closest(distance float64) tests.Statistic {
	jump := t.jump(distance)
	// Half a last bit gives a distance of 0 its true chance.
	tails := prob.Tails{Left: prob.Complement(-t.jump(distance + t.lastBit()/2)), Right: -jump}
	seen := fmt.Sprintf("the closest points are %.3g apart, where about %.3g is usual", distance/(1<<32), t.radius(1)/(1<<32))
	return kit.Continuous("ClosePairs NP", -math.Expm1(-jump), tails, seen)
}

// uniformIfAny is [kit.Uniform], but passes an empty sample, which NJumps judges.
func uniformIfAny(name string, sample []float64, things string) tests.Statistic {
	if len(sample) == 0 {
		return kit.Discrete(name, 0, prob.Tails{}, "no pairs are close enough to be tested")
	}
	return kit.Uniform(name, sample, things)
}

// durbin turns a uniform sample into another, in which values that were close
// together become values near 0. It sorts the spacings, scales the steps between
// them so that they are again like uniform spacings, and adds them up.
func durbin(sample []float64) []float64 {
	spacings := append(slices.Sorted(slices.Values(sample)), 1)
	for i := len(sample); i > 0; i-- {
		spacings[i] -= spacings[i-1]
	}
	slices.Sort(spacings)
	var sum, before float64
	for i, spacing := range spacings {
		sum += float64(float64(len(spacings)-i) * (spacing - before))
		spacings[i], before = sum, spacing
	}
	return spacings[:len(sample)]
}
