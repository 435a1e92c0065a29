package fit

import (
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/tests"
)

const supportName = "Support"

// support counts the values outside the support. The first of them stops the run,
// whose caller then gives the test the statistic of [Outside].
type support struct{ sample }

// About implements [tests.Test].
func (support) About() tests.About {
	return tests.About{Name: supportName, Flaw: tests.WrongDistribution, Detects: "values that the distribution cannot give"}
}

// Run implements [tests.Test].
func (t support) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	n, err := t.read(in, func([]uniform.Fraction) {})
	return []tests.Statistic{{Name: supportName, Discrete: true, Seen: fmt.Sprintf("all %d values are in the support", n)}}, err
}

// Outside returns the statistic of a value outside the support, which seen names.
func Outside(seen string) tests.Statistic {
	return tests.Statistic{Name: supportName, Value: 1, LogRight: math.Inf(-1), Discrete: true, Seen: seen}
}
