// Package tally has the tests of outcomes, shuffles, draws and tokens. Each counts
// something as the rows go by, in memory that their number does not change, and then
// judges its counts.
//
// Samples are often tiny, so a tail is exact where it can be, and else errs towards a
// pass. A statistic that a sample is too small for does not apply.
package tally

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/tests"
)

// A tally is what one test has counted.
type tally interface {
	// add counts some whole rows, which it neither changes nor keeps.
	add(rows []uint32)
	statistics() []tests.Statistic
}

// An estimator is a tally that also measures figures.
type estimator interface{ estimates() []tests.Estimate }

// A sample is the rows that a test reads.
type sample struct {
	*symbolic.Shape
	rows int64
	// memory is what a test may take to remember rows.
	memory int64
}

// A test runs a tally over a sample.
type test struct {
	sample
	name, detects string
	// bytes bounds the tally's tables, where they can pass smallTables.
	bytes int64
	// ordered is set if the test looks at the order of the rows.
	ordered bool
	start   func(sample) tally
}

const smallTables = 1 << 20

// Tests returns those of so many rows of a shape. The first has the textbook statistic.
// The search for repeated tokens may take so much memory.
func Tests(shape *symbolic.Shape, rows, memory int64) []tests.Test {
	s := sample{shape, rows, memory}
	list := map[symbolic.Kind]func(sample) []test{
		symbolic.Outcomes: outcomeTests, symbolic.Shuffles: shuffleTests, symbolic.Draws: drawTests, symbolic.Tokens: tokenTests,
	}[shape.Kind](s)
	all := make([]tests.Test, len(list))
	for i, t := range list {
		t.sample = s
		all[i] = t
	}
	return all
}

func (t test) About() tests.About {
	return tests.About{Name: t.name, Detects: t.detects, Flaw: tests.WrongDistribution}
}

func (t test) Needs() (tests.Needs, error) {
	words := t.rows * int64(t.Words())
	return tests.Needs{Words: words, Memory: smallTables + 64*int64(len(t.Labels)) + t.bytes, Time: time.Duration(3 * words)}, nil
}

func (t test) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	statistics, _, err := t.Estimate(ctx, in)
	return statistics, err
}

func (t test) Estimate(_ context.Context, in *tests.Input) ([]tests.Statistic, []tests.Estimate, error) {
	counts := t.start(t.sample)
	if err := in.Records(t.rows, t.Words(), counts.add); err != nil {
		return nil, nil, err
	}
	statistics := counts.statistics()
	if t.ordered && t.Sorted {
		for i, s := range statistics {
			statistics[i] = notApplicable(s.Name, sortedData)
		}
	}
	if e, ok := counts.(estimator); ok {
		return statistics, e.estimates(), nil
	}
	return statistics, nil, nil
}

// each calls a function for the symbols of each row that is possible.
func (s sample) each(rows []uint32, use func(row []uint32)) {
	for size := s.Words(); len(rows) > 0; rows = rows[size:] {
		if symbolic.Head(rows[0]).Possible() {
			use(rows[1:size])
		}
	}
}

// Noun returns what a user calls one symbol of a shape.
func Noun(s *symbolic.Shape) string {
	switch {
	case s.Kind == symbolic.Shuffles:
		return "card"
	case s.Kind == symbolic.Draws:
		return "ball"
	case s.Kind == symbolic.Tokens:
		return "character"
	case s.Numeric && s.Labels[0] == "1" && len(s.Labels) > 2 && len(s.Labels) <= 30:
		return "face"
	}
	return "outcome"
}

// symbol names one, as in "face 6".
func (s sample) symbol(label int) string { return Noun(s.Shape) + " " + s.Labels[label] }

// chances returns that of each label.
func (s sample) chances() []float64 {
	chances := make([]float64, len(s.Labels))
	for i := range chances {
		chances[i] = s.Chance(i)
	}
	return chances
}

// howOften compares a count with its chance, as in "27% of the time, expected 16.7%".
func howOften(count, trials int64, chance float64) string {
	share, expected := number.Percents(float64(count)/float64(max(trials, 1)), chance)
	return fmt.Sprintf("%s of the time, expected %s", share, expected)
}

// amount writes a number that need not be whole, such as an expected count.
func amount(x float64) string {
	if x >= 100 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

func sum(counts []int64) (total int64) {
	for _, c := range counts {
		total += c
	}
	return total
}
