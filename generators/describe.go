package generators

import (
	"cmp"
	"strings"
)

// A Described source tells what is known of the algorithm behind it, as an [Entry]
// does. Views and interleavings are Described, and a source of your own may be.
// Profiles and certificates then use its period and structure.
type Described interface {
	Source
	// Describe returns what holds of the values that Open gives, or nil if nothing
	// is known. Any field may be left zero. Width, Bits and Seeds are taken from
	// Info. Start, if it is set, must give the same values as Open. Without it the
	// source cannot jump, and has no figures of linearity over GF(2).
	Describe() *Entry
}

// Describe returns what is known of a source that is an [Entry] or is [Described],
// and nil for any other. The result is the caller's own copy.
//
// A type that only embeds an Entry gives nil, as it may have changed the values.
func Describe(src Source) *Entry {
	var e Entry
	switch src := src.(type) {
	case *Entry:
		if src == nil {
			return nil
		}
		e = *src
	case Described:
		told := src.Describe()
		if told == nil {
			return nil
		}
		e = *told
		info := src.Info()
		e.Name = cmp.Or(e.Name, info.Name)
		e.Width, e.Bits, e.Seeds = info.Width, info.Bits, info.Seeds
		if info.Access != Seeded {
			e.Start = nil
		}
	default:
		return nil
	}
	e.migratePeriodBound()
	if e.Kind == "" && e.Structure != nil {
		e.Kind = KindLinear
	}
	return &e
}

// A Bound says whether a figure, such as the period of an [Entry], is exact, a lower
// bound or an upper bound.
type Bound string

// The bounds.
const (
	Exactly Bound = ""
	AtLeast Bound = "at least"
	AtMost  Bound = "at most"
)

// migratePeriodBound serves an entry that was written before there was a
// PeriodBound, and so has its bound only in the words of its Period.
func (e *Entry) migratePeriodBound() {
	if e.PeriodBound == Exactly && strings.HasPrefix(e.Period, "at least ") {
		e.PeriodBound = AtLeast
	}
}

func (e *Entry) forgetPeriod() {
	e.Period, e.PeriodLog2, e.PeriodBound = "", 0, Exactly
}
