package tally

import (
	"math"
	"slices"

	"github.com/crush-rng/crush/tests"
)

// groups are runs of successive labels, which stand in for them where a table would have
// too many cells for its counts.
type groups struct {
	// of has the group of each label.
	of      []uint16
	names   []string
	chances []float64
}

// mostGroups is the most that a table of pairs has on a side, or a report draws.
const mostGroups = 64

// group returns up to so many groups of about the same chance. The chances add up to any total.
func group(labels []string, chances []float64, most int) groups {
	g := groups{of: make([]uint16, len(labels))}
	var total, before float64
	for _, p := range chances {
		total += p
	}
	last := -1
	for i, p := range chances {
		slot := i
		if len(labels) > most {
			slot = int((before + p/2) / total * float64(most))
		}
		before += p
		if slot != last {
			last, g.chances = slot, append(g.chances, 0)
		}
		g.of[i] = uint16(len(g.chances) - 1)
		g.chances[g.of[i]] += p / total
	}
	g.names = spans(labels, func(label int) uint16 { return g.of[label] })
	return g
}

// spans names the runs of labels that have one group, as in "1 to 8".
func spans(labels []string, of func(label int) uint16) (names []string) {
	first := 0
	for i, label := range labels {
		if int(of(i)) == len(names) {
			names, first = append(names, label), i
		} else {
			names[of(i)] = labels[first] + " to " + label
		}
	}
	return names
}

// groupsOf returns as many groups as can each have some chance, or else one.
func groupsOf(labels []string, chances []float64, least float64) groups {
	for most := min(len(labels), mostGroups); ; most-- {
		if g := group(labels, chances, most); most == 1 || slices.Min(g.chances) >= least {
			return g
		}
	}
}

func (g groups) size() int { return len(g.names) }

// fold adds up the counts of each group.
func (g groups) fold(counts []int64) []int64 {
	folded := make([]int64, g.size())
	for i, count := range counts {
		folded[g.of[i]] += count
	}
	return folded
}

// drawn returns some counts for a report to draw. They vary less than those of
// independent trials, by a factor.
func drawn(labels []string, counts []int64, chances []float64, factor float64) *tests.Counts {
	const mostBars = 128
	g, n := group(labels, chances, mostBars), float64(sum(counts))
	c := &tests.Counts{Labels: g.names, Observed: g.fold(counts)}
	for _, p := range g.chances {
		c.Expected, c.Deviation = append(c.Expected, n*p), append(c.Deviation, math.Sqrt(n*p*(1-p)*factor))
	}
	return c
}
