// Package fit has the tests that hold numbers to their distribution: of fit, of moments and
// of the far tails. They read the numbers as [uniform.Fraction]s, two words each,
// so their null distributions do not depend on the one under test.
package fit

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"sync"
	"time"

	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// LeastValues is the least sample that is judged.
const LeastValues = 100

// Tests returns the tests for up to so many values of a distribution. Those that do not
// apply to it are nil. The first only sees that the values arrive: one outside the
// support ends the input with an error.
func Tests(t *uniform.Transform, values int64) []tests.Test {
	s := sample{t.Distribution, values, t.Grain}
	list := []tests.Test{support{s}, fit{s}, nil, tails{s}}
	if m := (moments{s, new(sync.Map)}); m.order() > 0 {
		list[2] = m
	}
	return list
}

// A sample is what each test reads.
type sample struct {
	dist   *law.Law
	values int64
	// grain is [uniform.Transform.Grain].
	grain float64
}

func (s sample) String() string { return fmt.Sprintf("law=%s values=%d", s.dist.Name(), s.values) }

// Needs implements [tests.Test].
func (s sample) Needs() (tests.Needs, error) {
	if s.values < LeastValues {
		return tests.Needs{}, &tests.ParamError{Field: "values", Problem: fmt.Sprintf("is %d, and must be at least %d", s.values, LeastValues)}
	}
	return tests.Needs{Words: 2 * s.values, Time: time.Duration(s.values) * 20 * time.Nanosecond}, nil
}

// read gives the values to use, a block at a time, and returns their number. The
// length of a command's output is not known beforehand, so it may end sooner.
func (s sample) read(in *tests.Input, use func([]uniform.Fraction)) (n int64, err error) {
	err = in.Records(s.values, 2, func(words []uint32) {
		n += int64(len(words) / 2)
		use(word.Cast[uniform.Fraction](words))
	})
	if errors.Is(err, tests.ErrShort) && n >= LeastValues {
		err = nil
	}
	return n, err
}

// quantile returns the value that leaves a tail on one side.
func (s sample) quantile(side int, tail float64) float64 {
	if side == 0 {
		return s.dist.Quantile(tail)
	}
	return s.dist.UpperQuantile(tail)
}

// show writes a value of the distribution, with enough digits to tell it from others.
func (s sample) show(x float64) string {
	if s.dist.Discrete() && x == math.Floor(x) {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	digits := 5.0
	if spread := s.dist.Quantile(0.75) - s.dist.Quantile(0.25); spread > 0 && math.Abs(s.dist.Quantile(0.5)) > spread {
		digits += math.Ceil(math.Log10(math.Abs(s.dist.Quantile(0.5)) / spread))
	}
	return strconv.FormatFloat(x, 'g', int(min(digits, 17)), 64)
}

func statistic(name string, value float64, t prob.Tails, seen string) tests.Statistic {
	return tests.Statistic{Name: name, Value: value, LogLeft: t.Left, LogRight: t.Right, Seen: seen}
}

func notApplicable(name, reason string) tests.Statistic {
	return tests.Statistic{Name: name, Discrete: true, Moot: true, Seen: reason}
}
