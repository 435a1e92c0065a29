package seeding

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery/internal/probe"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

const (
	// longestShift leaves half of two streams to compare.
	longestShift = length / 2
	// smallCycle is the log of the shortest period that is allowed for, where none is known.
	// Streams meet by chance on a short cycle, which is the engine's fault and not the seeding's.
	smallCycle = 31
)

// Overlaps are the streams that are equal to another or run into its start, among some sets.
type overlaps struct {
	equal, shifted overlap
	// pairs is the number of pairs of streams that were compared.
	pairs float64
}

type overlap struct {
	count int64
	first *tests.Twins
}

func (o *overlap) add(a, b stream, shift int) {
	o.count++
	if o.first == nil {
		o.first = &tests.Twins{First: a.seed, Second: b.seed, Shift: shift}
	}
}

// add compares the streams of a set with each other. It returns those that equal no earlier one.
func (o *overlaps) add(set []stream, bits int) (distinct []stream) {
	o.pairs += float64(len(set) * (len(set) - 1) / 2)
	window := (128 + bits - 1) / bits
	starts := map[uint64][]stream{}
	for _, s := range set {
		key := keys(s.values[:window], window)[0]
		if i := slices.IndexFunc(starts[key], func(earlier stream) bool { return slices.Equal(earlier.values, s.values) }); i >= 0 {
			o.equal.add(starts[key][i], s, 0)
			continue
		}
		starts[key], distinct = append(starts[key], s), append(distinct, s)
	}
	for _, s := range distinct {
		if other, shift := runsInto(s, starts, window); shift > 0 {
			o.shifted.add(s, other, shift)
		}
	}
	return distinct
}

// runsInto returns the first of some streams whose start a stream reaches, and after how many values.
func runsInto(s stream, starts map[uint64][]stream, window int) (stream, int) {
	// Streams that are mostly zeros share their keys without being alike.
	misses := 64
	for shift, key := range keys(s.values[:longestShift+window], window) {
		for _, other := range starts[key] {
			if shift == 0 || other.seed == s.seed {
				continue
			}
			if slices.Equal(s.values[shift:], other.values[:length-shift]) {
				return other, shift
			}
			if misses--; misses == 0 {
				return stream{}, 0
			}
		}
	}
	return stream{}, 0
}

// keys returns a rolling hash of each window of values.
func keys(values []uint64, window int) []uint64 {
	const multiplier = 0x9e3779b97f4a7c15
	all, key, oldest := make([]uint64, 0, len(values)), uint64(0), uint64(1)
	for i, v := range values {
		key = key*multiplier + v
		if i < window {
			oldest *= multiplier
		} else {
			key -= oldest * values[i-window]
		}
		all = append(all, key)
	}
	return all[window-1:]
}

// cycle returns the log of the number of states among which a good seeding chooses.
func (s *subject) cycle() float64 {
	if e := generators.Describe(s.src); e != nil && e.PeriodLog2 > 0 {
		return min(e.PeriodLog2, 64)
	}
	return smallCycle
}

// statistics judge the counts against those of streams that start at random: on a cycle
// of 2^cycle values, and from one of 2^states states. Noun is "seed" or "stream".
func (o *overlaps) statistics(test, noun string, cycle, states float64) []tests.Statistic {
	judge := func(name string, found overlap, mean float64, flaw tests.Flaw, seen string) tests.Statistic {
		// The mean is only a bound, so too few are no flaw.
		s := probe.Statistic(test+" "+name, float64(found.count), prob.Tails{Right: prob.Poisson(found.count, mean).Right}, seen)
		s.Inexact = -math.Expm1(-mean)
		return statistic(s, flaw, tests.SeedEvidence{Twins: found.first})
	}
	equal, shifted := "no two streams are equal", "no stream runs into the start of another"
	if t := o.equal.first; t != nil {
		equal = fmt.Sprintf("%ss %d and %d give the same values%s", noun, t.First, t.Second, others(o.equal))
	}
	if t := o.shifted.first; t != nil {
		shifted = fmt.Sprintf("from its value %d on, %s %d gives the values of %[2]s %[4]d%s", t.Shift+1, noun, t.First, t.Second, others(o.shifted))
	}
	return []tests.Statistic{
		judge("equal", o.equal, o.pairs*math.Exp2(-states), tests.EqualStreams, equal),
		judge("shifted", o.shifted, 2*o.pairs*longestShift*math.Exp2(-cycle), tests.ShiftedStreams, shifted),
	}
}

func others(o overlap) string {
	if o.count == 1 {
		return ""
	}
	return fmt.Sprintf(", and there are %d such pairs", o.count)
}
