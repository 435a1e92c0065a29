package kit

import (
	"fmt"
	"math"
)

// MinExpected is the least expected count of a class in a chi-square test.
const MinExpected = 10

// A Class is the outcomes from First to Last, and how often they are expected.
type Class struct {
	First, Last int
	Expected    float64
}

// Classes divide the outcomes 0, 1, 2, … of a test into runs.
type Classes []Class

// Merge makes classes for n draws from a distribution, as TestU01 does: going up, a class
// takes outcomes until it expects MinExpected, and those left over join the last
// class. It returns fewer than two classes if n is too small for a test.
func Merge(dist []float64, n int64) Classes {
	var classes Classes
	var open Class
	for outcome, p := range dist {
		open.Last = outcome
		if open.Expected += float64(p * float64(n)); open.Expected >= MinExpected {
			classes = append(classes, open)
			open = Class{First: outcome + 1}
		}
	}
	if len(classes) > 0 {
		last := &classes[len(classes)-1]
		last.Last, last.Expected = len(dist)-1, last.Expected+open.Expected
	}
	return classes
}

// Each makes a class of each outcome, for n draws from a distribution.
func Each(dist []float64, n int64) Classes {
	classes := make(Classes, len(dist))
	for outcome, p := range dist {
		classes[outcome] = Class{outcome, outcome, p * float64(n)}
	}
	return classes
}

// Enough refuses the named sample size if it leaves no degree of freedom.
func (c Classes) Enough(sizeField string) error {
	if len(c) < 2 {
		return Refuse(sizeField, fmt.Sprintf("is too small: a chi-square test needs two classes that each expect %d", MinExpected))
	}
	return nil
}

// Span returns a namer of classes whose outcomes are numbers. The format has one
// %s, which becomes "3" or "3 to 7".
func Span(format string) func(Class) string {
	return func(c Class) string {
		if c.First == c.Last {
			return fmt.Sprintf(format, fmt.Sprint(c.First))
		}
		return fmt.Sprintf(format, fmt.Sprintf("%d to %d", c.First, c.Last))
	}
}

// OpenEnded is [Span] for classes of which the last has no upper end.
func (c Classes) OpenEnded(format string) func(Class) string {
	return func(class Class) string {
		if class.First == c[len(c)-1].First {
			return fmt.Sprintf(format, fmt.Sprintf("%d or more", class.First))
		}
		return Span(format)(class)
	}
}

// Halving returns the distribution of so many outcomes, each half as likely as the one before.
// The last stands for all later ones too.
func Halving(outcomes int) []float64 {
	dist := make([]float64, outcomes)
	for i := range dist {
		dist[i] = math.Ldexp(1, -min(i+1, outcomes-1))
	}
	return dist
}
