package certify

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/generators"
)

// unseen says which flaws the use might feel, though the tests were too short for them.
func (c *Certificate) unseen() []string {
	// A statistic fails about seven standard deviations out, and a use feels one.
	const deviations = 7
	u, p, longest := *c.Use, c.Profile, c.longestStream()
	var notes []string
	add := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	if longest != CountNone && !longest.reaches(u.DrawsLog2()) {
		add("A flaw that shows only after more than %s, the longest stream that was tested. The use draws %s from a stream.", longest.of("value"), u.DrawsLog2())
	}
	if longest != CountNone {
		add("A bit whose chance of being one is within about %.1g of a half. The use could feel %.1g.",
			deviations*math.Exp2(-float64(longest)/2-1), math.Exp2(-float64(u.total())/2-1))
	}
	if q := p.Period; longest != CountNone && !longest.reaches(u.DrawsLog2()) && (q == nil || q.Bound == profile.AtMost) {
		add("A period longer than that stream and shorter than the use needs, or a short cycle from a rare seed.")
	}
	// Birthday spacings show the lattice of a linear generator near 16 times the cube root of its period.
	if p.Lattice != nil && p.Period != nil {
		if shows := Count(p.Period.Log2/3 + 4); shows < u.total() {
			add("The lattice, which a test of birthday spacings may show from about %s.", shows.of("value"))
		}
	}
	between := slices.ContainsFunc(c.Steps, func(s Step) bool { return s.Interleave > 0 && s.Split != generators.SplitLeapfrog })
	if between && u.Parallel > streamCount {
		add("Correlation that shows only among more than %d streams. The use has %s.", streamCount, u.ParallelLog2())
	}
	if s := c.acrossSeeds(); s != nil {
		strength := "a weak"
		if s.Few {
			strength = "any but a strong"
		}
		add("A rare bad seed, or %s correlation between seeds: the starts of %s were compared.", strength, countOf(float64(s.Streams)).of("stream"))
	}
	return notes
}
