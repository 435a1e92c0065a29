package diehard

import (
	"context"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// OverlappingOrderings counts how often five successive words, from any start, fall
// in each of their 120 orderings (Marsaglia's OPERM5; diehard_operm5). Tuples that
// overlap are not independent, so the statistic is the quadratic form of the counts
// in a generalised inverse of their covariance. It is chi-square with 5! - 4! = 96
// degrees of freedom. The covariance is exact: it is counted, not simulated.
type OverlappingOrderings struct {
	// Tuples is how many tuples are counted, from 10^5 to 10^12.
	Tuples int64
}

const tupleSize, orderings, orderingsDF = 5, 120, 96

// About implements [tests.Test].
func (OverlappingOrderings) About() tests.About {
	return tests.About{Name: "OverlappingOrderings", Flaw: tests.UnevenValues, Detects: "orderings of five successive words that are favoured"}
}

// Needs implements [tests.Test].
func (t OverlappingOrderings) Needs() (tests.Needs, error) {
	if err := kit.Within("Tuples", t.Tuples, 1e5, 1e12); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.Tuples + tupleSize - 1), Nanos: 4}.Times(1, "Tuples")
}

// Run implements [tests.Test].
func (t OverlappingOrderings) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	var counts [orderings]int64
	for left := t.Tuples; left > 0; {
		words, err := in.Peek(tupleSize)
		if err != nil {
			return nil, err
		}
		n := int(min(left, int64(len(words)-tupleSize+1)))
		for i := range n {
			counts[ordering((*[tupleSize]uint32)(words[i:]))]++
		}
		in.Discard(n)
		left -= int64(n)
	}
	in.Discard(tupleSize - 1)

	var excess [orderings]float64
	for i, count := range counts {
		excess[i] = float64(count) - float64(t.Tuples)/orderings
	}
	value := inverseForm(orderingCovariance(), excess) / float64(t.Tuples)
	return []tests.Statistic{chiSquare("OverlappingOrderings", value, orderingsDF, 0, "the orderings of five words")}, nil
}

// ordering numbers the ordering of a tuple by its Lehmer code.
func ordering(w *[tupleSize]uint32) uint {
	return 24*(bit(w[1] < w[0])+bit(w[2] < w[0])+bit(w[3] < w[0])+bit(w[4] < w[0])) +
		6*(bit(w[2] < w[1])+bit(w[3] < w[1])+bit(w[4] < w[1])) +
		2*(bit(w[3] < w[2])+bit(w[4] < w[2])) +
		bit(w[4] < w[3])
}

// orderingCovariance returns the covariance of the counts, for each tuple. Two
// tuples that overlap lie within nine words, so it goes through all their orderings.
func orderingCovariance() *[orderings][orderings]float64 {
	const span, arrangements = 2*tupleSize - 1, 362880
	var together [orderings][orderings]int32
	words := [span]uint32{0, 1, 2, 3, 4, 5, 6, 7, 8}
	var arrange func(from int)
	arrange = func(from int) {
		for i := from; i < span; i++ {
			words[from], words[i] = words[i], words[from]
			arrange(from + 1)
			words[from], words[i] = words[i], words[from]
		}
		if from == span {
			first := ordering((*[tupleSize]uint32)(words[:]))
			for lag := 1; lag < tupleSize; lag++ {
				together[first][ordering((*[tupleSize]uint32)(words[lag:]))]++
			}
		}
	}
	arrange(0)

	var covariance [orderings][orderings]float64
	for i := range covariance {
		for j := range covariance {
			covariance[i][j] = float64(together[i][j]+together[j][i])/arrangements - float64(span)/(orderings*orderings)
		}
		covariance[i][i] += 1.0 / orderings
	}
	return &covariance
}

// inverseForm returns the quadratic form of x in a generalised inverse of its
// covariance, which it overwrites. Each element adds the square of what those
// before it leave unexplained, unless they fix it.
func inverseForm(covariance *[orderings][orderings]float64, x [orderings]float64) (sum float64) {
	const fixedBelow = 1e-9
	for i := range x {
		row := &covariance[i]
		if row[i] < fixedBelow {
			continue
		}
		sum += x[i] * x[i] / row[i]
		for j := i + 1; j < orderings; j++ {
			slope := row[j] / row[i]
			x[j] -= float64(slope * x[i])
			for k := j; k < orderings; k++ {
				covariance[j][k] -= float64(slope * row[k])
			}
		}
	}
	return sum
}
