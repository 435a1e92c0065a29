package kit

import (
	"fmt"
	"math"
	"strconv"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// Continuous returns a statistic with a continuous distribution.
func Continuous(name string, value float64, t prob.Tails, seen string) tests.Statistic {
	return tests.Statistic{Name: name, Value: value, LogLeft: t.Left, LogRight: t.Right, Seen: seen}
}

// Discrete returns a statistic with a discrete distribution.
func Discrete(name string, value float64, t prob.Tails, seen string) tests.Statistic {
	s := Continuous(name, value, t, seen)
	s.Discrete = true
	return s
}

// NotApplicable returns a statistic that has a value, but for the given reason no tails.
func NotApplicable(name string, value float64, reason string) tests.Statistic {
	return tests.Statistic{Name: name, Value: value, Discrete: true, Moot: true, Seen: reason}
}

// Poisson returns a count of things, such as "collisions", that has a Poisson distribution.
func Poisson(name string, count int64, mean float64, things string) tests.Statistic {
	return Discrete(name, float64(count), prob.Poisson(count, mean), Counted(count, mean, things))
}

// Normal returns a standard normal statistic. The subject, such as "the mean",
// is what z measures.
func Normal(name string, z float64, subject string) tests.Statistic {
	side := "high"
	if z < 0 {
		side = "low"
	}
	seen := fmt.Sprintf("%s is %s standard deviations too %s", subject, Round(math.Abs(z)), side)
	return Continuous(name, z, prob.Normal(z), seen)
}

// Corrected returns the right statistic with the original tool's beside it.
func Corrected(right, original tests.Statistic) tests.Statistic {
	right.Original = &tests.Original{Value: original.Value, P: original.P()}
	return right
}

// Lengthened corrects a continuous statistic to the given log of its right tail, if
// that is longer by more than 1%.
func Lengthened(s tests.Statistic, right float64) tests.Statistic {
	if right > s.LogRight+0.01 {
		longer := Continuous(s.Name, s.Value, prob.FromRight(right), s.Seen)
		longer.FirstLevel = s.FirstLevel
		return Approximate(Corrected(longer, s), s.Inexact)
	}
	return s
}

// Counted words a count of things beside its mean. The things are in the plural, so a count
// of 1 comes after them.
func Counted(count int64, mean float64, things string) string {
	if count == 1 {
		return fmt.Sprintf("%s: 1, where %s are expected", things, Round(mean))
	}
	return fmt.Sprintf("%d %s, where %s are expected", count, things, Round(mean))
}

// Round writes a number to three digits, or to the unit if it has more.
func Round(x float64) string {
	if math.Abs(x) >= 100 && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}
