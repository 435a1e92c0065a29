package tally

import (
	"fmt"
	"strings"

	"github.com/crush-rng/crush/tests"
)

// drift counts the symbols in each part of a sample.
type drift struct {
	sample
	// perRow is how many symbols a row has, all different.
	perRow int
	counts []int64 // by part, and then by group
	groups groups
	seen   int64
}

const driftParts = 16

func newDrift(s sample, perRow int) *drift {
	// The two halves have counts enough.
	g := groupsOf(s.Labels, s.chances(), 2*devianceLeast/(float64(s.rows)*float64(perRow)))
	return &drift{sample: s, perRow: perRow, groups: g, counts: make([]int64, driftParts*g.size())}
}

func (d *drift) add(symbols []uint32) {
	for len(symbols) > 0 {
		part := d.seen / int64(d.perRow) * driftParts / d.rows
		end := ((part+1)*d.rows + driftParts - 1) / driftParts * int64(d.perRow)
		n := min(int64(len(symbols)), end-d.seen)
		counts := d.counts[int(part)*d.groups.size():]
		for _, x := range symbols[:n] {
			counts[d.groups.of[x]]++
		}
		symbols, d.seen = symbols[n:], d.seen+n
	}
}

func (d *drift) statistics() []tests.Statistic {
	return []tests.Statistic{d.judge("halves", 2, "half"), d.judge("sixteenths", driftParts, "sixteenth")}
}

func (d *drift) judge(name string, parts int, noun string) tests.Statistic {
	if 2*d.perRow > len(d.Labels) {
		return notApplicable(name, "a draw has more than half of the balls")
	}
	// Smaller parts need larger groups.
	g := groupsOf(d.groups.names, d.groups.chances, float64(parts)*devianceLeast/float64(d.seen))
	table := make([]int64, parts*g.size())
	for i, count := range d.counts {
		table[i/d.groups.size()*parts/driftParts*g.size()+int(g.of[i%d.groups.size()])] += count
	}
	n := float64(len(d.Labels))
	s, c := independence(name, table, g.size(), (n-float64(d.perRow))/(n-1))
	if !s.Moot {
		label := spans(d.Labels, func(label int) uint16 { return g.of[d.groups.of[label]] })[c.index%g.size()]
		s.Seen = fmt.Sprintf("in %s %d of %d, %s came %s", noun, c.index/g.size()+1, parts, label, strings.Replace(c.howOften(), "expected", "and in the whole", 1))
		s.Evidence.Outcomes = []string{label}
	}
	return s
}
