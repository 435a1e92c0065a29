package symbols

import (
	"bytes"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/io/symbolic"
)

// A census counts the symbols of outcomes, shuffles or draws.
type census struct {
	*dictionary
	rower
	seen []sighting // by id
	// total counts the symbols, and changes the outcomes that differ from the one before.
	total, changes int64
	last           id
}

// A sighting says how often a symbol comes, and on which lines first and last.
type sighting struct {
	count, first, last int64
	// away is the most lines that it has stayed away, up to the line back.
	away, back int64
}

func (s *sighting) add(line int64) {
	if s.count == 0 {
		s.first = line
	}
	if line-s.last > s.away {
		s.away, s.back = line-s.last, line
	}
	s.count, s.last = s.count+1, line
}

func newCensus(s *scanner, lines int64, plan rowPlan) *census {
	c := &census{dictionary: s.dictionary, rower: rower{rowPlan: plan, lines: lines}, last: nothing}
	if plan.kind == symbolic.Shuffles && s.unit <= byCharacter && s.unit != byCell && !plan.flat && !s.nested {
		s.skim = func(text []byte) bool { return c.skim(text, &s.classes) }
	}
	return c
}

// skim only counts the decks on some lines, once the first decks have shown every card. A
// bad line is left for the stream to find.
func (c *census) skim(text []byte, classes *[256]class) bool {
	const enough = 100
	if c.total < enough*int64(c.size) || c.short != nil || len(c.row) > 0 || text[len(text)-1] != '\n' {
		return false
	}
	for line := range bytes.Lines(text) {
		c.lines++
		if slices.ContainsFunc(line, func(b byte) bool { return classes[b] == inSymbol }) {
			c.total += int64(c.size)
		}
	}
	return true
}

func (c *census) add(ids []id) error {
	c.seen = append(c.seen, make([]sighting, len(c.names)-len(c.seen))...)
	if c.kind != symbolic.Outcomes {
		return c.each(ids, func(row []id, line int64) error {
			for _, x := range row {
				c.seen[x].add(line)
			}
			c.total += int64(len(row))
			return nil
		})
	}
	for _, x := range ids {
		if x == lineEnd {
			c.lines++
			continue
		}
		c.seen[x].add(c.lines + 1)
		var changed int64
		if x != c.last {
			changed = 1
		}
		c.total, c.changes, c.last = c.total+1, c.changes+changed, x
	}
	return nil
}

// settle gives a reading its shape.
func (c *census) settle(r *Reading, whole bool) error {
	s := &r.Shape
	s.Kind, s.Size = c.kind, max(c.size, 1)
	if s.Rows = c.total / int64(s.Size); s.Rows == 0 {
		return undecided{fmt.Errorf("it holds no whole row of %d symbols", s.Size)}
	}
	entries := c.entries()
	if err := c.checkPlain(r, entries, whole); err != nil {
		return err
	}
	if err := r.findLabels(entries, c.total); err != nil {
		return err
	}
	if c.size < c.width {
		r.note("The first %d numbers of each row are sorted, and the rest is left out as a bonus. To test it apart, pick its column.", c.size)
	}
	if whole && (c.short != nil || len(c.row) > 0) {
		r.note("The last row is cut short, and is left out.")
	}
	if c.other != "" && c.kind == symbolic.Outcomes {
		r.note("%s", c.other)
	} else if c.other != "" {
		r.doubt("%s", c.other)
	}
	if c.kind == symbolic.Outcomes {
		distinct := int64(len(entries))
		s.Sorted = c.sorted || distinct > 1 && c.changes == distinct && c.total >= max(20, 3*distinct)
	}
	if c.kind == symbolic.Draws && s.Numeric {
		c.doubtRules(r, entries)
	}
	return nil
}

// checkPlain returns ErrPlain for what has more to gain from a battery of bits.
func (c *census) checkPlain(r *Reading, entries []entry, whole bool) error {
	if r.stated.Kind != "" {
		return nil
	}
	const (
		leastValues = 10
		// The battery fails a source that is stuck, once it has so much of it.
		leastBytes = 1 << 10
		// With more bits than this, the battery has the tests of a coin and many others.
		mostFlips = 1 << 15
	)
	low, high, numeric := bounds(entries)
	switch {
	case c.total < leastValues, len(entries) < 2 && (c.total >= leastBytes || !whole), !numeric && len(entries) > mostInferred:
	case !numeric || c.kind != symbolic.Outcomes && uint64(high-low) < symbolic.MaxLabels:
		return nil
	case !IsNarrow(low, high), low == 0 && high == 1 && (c.total > mostFlips || !whole):
	default:
		return nil
	}
	return ErrPlain
}

// IsNarrow reports whether integers in a range are taken for outcomes without --dist.
// Bytes are not.
func IsNarrow(low, high int64) bool {
	span := uint64(high - low)
	bytes := span > math.MaxUint8-8 && span <= math.MaxUint8 && (high == math.MaxUint8 || low == math.MinInt8)
	return span < mostInferred && !bytes
}

// doubtRules says if the highest ball is missing for longer than chance allows, as it
// is where a lottery has changed its rules.
func (c *census) doubtRules(r *Reading, entries []entry) {
	top := entries[len(entries)-1]
	top.add(c.lines + 1)
	draws := float64(top.away-r.headingLines-1) * float64(r.Shape.Rows) / float64(c.lines-r.headingLines)
	if draws*math.Log1p(-r.Shape.Chance(0)) < -20 {
		r.doubt("Ball %s is not on lines %d to %d. If the rules have changed, test the draws under each set of rules apart.",
			top.name, max(top.back-top.away, r.headingLines)+1, top.back-1)
	}
}
