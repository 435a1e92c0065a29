package kit

import (
	"context"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// mostParts is the most fits of which a sum keeps the first level.
const mostParts = 1 << 16

// FirstLevel returns the p-value that judge gives each replication, if there are several and
// the context asks for them.
func FirstLevel[R any](ctx context.Context, replications []R, judge func(R) tests.Statistic) *tests.FirstLevel {
	if len(replications) < 2 || !tests.WantsFirstLevel(ctx) {
		return nil
	}
	first := &tests.FirstLevel{P: make([]float64, len(replications))}
	for i, r := range replications {
		first.P[i] = judge(r).P()
	}
	return first
}

// Score is the statistic of a replication that is standard normal.
func Score(z float64) tests.Statistic { return Continuous("", z, prob.Normal(z), "") }

// ChiSquare is the statistic of a replication that is chi-square.
func ChiSquare(value, df float64) tests.Statistic {
	return Continuous("", value, prob.ChiSquare(value, df), "")
}

// SecondLevel is [Uniform] for the p-values of some replications, which it keeps.
func SecondLevel(name string, ps []float64, things string) tests.Statistic {
	s := Uniform(name, ps, things)
	s.FirstLevel = &tests.FirstLevel{P: ps}
	return s
}

// RightTails returns the first level of replications with the given left tails.
func RightTails(below []float64) *tests.FirstLevel {
	first := &tests.FirstLevel{P: make([]float64, len(below))}
	for i, left := range below {
		first.P[i] = 1 - left
	}
	return first
}

// A part is one of the fits in a sum.
type part struct {
	value float64
	df    int64
}

// addParts notes a fit, or those that it sums, as parts of f.
func (f *Fit) addParts(other Fit) {
	switch {
	case len(f.parts) > mostParts:
	case f.parts == nil && other.parts != nil:
		f.parts = other.parts // a running total is not copied each time
	case other.parts != nil:
		f.parts = append(f.parts, other.parts...)
	case other.DF > 0:
		f.parts = append(f.parts, part{other.Value, other.DF})
	}
}

// firstLevel returns the right tail of each part of a sum, by the chi-square distribution.
func (f Fit) firstLevel() *tests.FirstLevel {
	if len(f.parts) < 2 || len(f.parts) > mostParts {
		return nil
	}
	first := &tests.FirstLevel{P: make([]float64, len(f.parts))}
	for i, p := range f.parts {
		first.P[i] = ChiSquare(p.value, float64(p.df)).P()
	}
	return first
}
