package grid

import (
	"math"
	"slices"
)

// Find returns the coarsest grid that holds a whole sample.
//
// Only grids that people round to are tried. The numbers k/32767 of a poor generator
// are on none of them, so its want of resolution stays a flaw. A fine binary step is
// the fixed-point format of some samplers, but among uniform numbers it is that same
// flaw, so it counts only if fixedPoint is set. One number alone shows no grid.
func Find(sample []float64, fixedPoint bool) Grid {
	s := newSurvey(sample)
	if len(s.values) < 2 {
		return Grid{}
	}
	s.consider(Grid{})
	for _, format := range formats {
		s.consider(Grid{first: format})
	}
	var printed []rounding
	for _, slack := range []float64{doubleSlack, singleSlack} {
		outer := Grid{slack: slack}
		places, digits := s.leastDecimals(outer), s.leastDigits(outer)
		s.considerAll(outer, places, s.widened(outer, places), digits, s.fraction(outer, fixedPoint))
		if slack == doubleSlack {
			printed = slices.DeleteFunc([]rounding{places, digits}, func(r rounding) bool { return r == nil })
		}
	}
	for _, format := range formats {
		s.consider(Grid{first: format, brief: true})
		if outer := (Grid{second: format}); s.holds(Grid{first: format}) {
			places := s.leastDecimals(outer)
			s.considerAll(outer, places, s.widened(outer, places), s.leastDigits(outer))
		}
	}
	narrow := s.holds(Grid{first: single, brief: true})
	for _, print := range printed {
		outer := Grid{second: print, slack: doubleSlack}
		s.considerAll(outer, s.fraction(outer, fixedPoint), single, formats[1], formats[2])
		narrow = narrow || s.holds(outer.under(single))
	}
	s.coverOtherMagnitudes()
	s.best.narrow = s.best.Rounded() && (narrow || s.best.slack == singleSlack || s.best.Largest() <= single.largest)
	return s.best
}

// coverOtherMagnitudes widens the best grid, if the sample cannot tell its decimals
// from significant digits.
func (s *survey) coverOtherMagnitudes() {
	fixed, isStep := s.best.first.(step)
	digits, isDigits := s.leastDigits(s.best).(significant)
	if isStep && isDigits && !slices.Contains(s.values, 0) && digits.step(s.least) == fixed && digits.step(s.most) == fixed {
		s.best.first = coarser{fixed, digits}
	}
}

// under returns the grid with another first rounding.
func (g Grid) under(first rounding) Grid {
	g.first = first
	return g
}

// mostDigits is the most significant digits that a float64 always keeps.
const mostDigits = 15

// leastDecimals returns the fewest decimals that hold the sample, or nil.
func (s *survey) leastDecimals(outer Grid) rounding {
	const reach = 300
	first := -int(math.Floor(math.Log10(s.most))) - 1
	last := mostDigits - int(math.Floor(math.Log10(s.least)))
	for n := max(first, -reach); n <= min(last, reach); n++ {
		if s.holds(outer.under(decimals(n))) {
			return decimals(n)
		}
	}
	return nil
}

// leastDigits returns the fewest significant digits that hold the sample, or nil.
func (s *survey) leastDigits(outer Grid) rounding {
	for digits := significant(1); digits <= mostDigits; digits++ {
		if s.holds(outer.under(digits)) {
			return digits
		}
	}
	return nil
}

// widened returns the widest multiple of some decimals that holds the sample, such
// as halves or fives, or nil.
func (s *survey) widened(outer Grid, places rounding) rounding {
	base, ok := places.(step)
	if !ok || base.index(s.most) >= mostSteps {
		return nil
	}
	var common, apart int64
	origin := int64(base.index(s.values[0]))
	for _, x := range s.values {
		k := int64(base.index(x))
		common, apart = gcd(common, k), gcd(apart, k-origin)
	}
	wide := step{top: base.top * float64(common), bottom: base.bottom}
	if apart == 2*common {
		// All are odd multiples: the middles of bins that are twice as wide.
		wide.top, wide.offset = 2*wide.top, 0.5
	}
	const mostMultiple = 1000
	if common > mostMultiple || !s.holds(outer.under(wide)) {
		return nil
	}
	return wide
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// fraction returns the widest step of the form 1/n that holds the sample, or nil.
func (s *survey) fraction(outer Grid, fixedPoint bool) rounding {
	const mostParts, mostBinary = 64, 1 << 32
	for n := 3.0; n <= mostParts || fixedPoint && n <= mostBinary; {
		if parts := (step{top: 1, bottom: n}); s.holds(outer.under(parts)) {
			return parts
		}
		if n < mostParts {
			n++
		} else {
			n *= 2
		}
	}
	return nil
}
