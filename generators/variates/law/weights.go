package law

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/table"
)

// maxSpan bounds the range of the values in a file of values and weights.
const maxSpan = 1 << 24

// Weights returns the distribution that gives first+i a chance in proportion to weights[i].
func Weights(first int, weights []float64) (*Law, error) {
	if math.Abs(float64(first)) > maxWhole {
		return nil, fmt.Errorf("the first value is %d, and must be within 1e15 of 0", first)
	}
	l, err := weighted(float64(first), weights)
	if err != nil {
		return nil, err
	}
	return l.named("weights"), nil
}

func weighted(first float64, weights []float64) (Law, error) {
	var total float64
	for i, w := range weights {
		if !(w >= 0) {
			return Law{}, fmt.Errorf("the weight of %.0f is %g, and must be at least 0", first+float64(i), w)
		}
		total += w
	}
	switch {
	case total == 0:
		return Law{}, errors.New("no weight is above 0")
	case math.IsInf(total, 1):
		return Law{}, errors.New("the weights are too large to add up")
	}
	for weights[0] == 0 {
		first, weights = first+1, weights[1:]
	}
	for weights[len(weights)-1] == 0 {
		weights = weights[:len(weights)-1]
	}
	weights = slices.Clone(weights)
	// Each tail is summed from its own end, so that a small one keeps its digits.
	n := len(weights)
	atMost, above := make([]float64, n), make([]float64, n)
	var left, right float64
	for i, w := range weights {
		left += w
		atMost[i], above[n-1-i] = left/total, right/total
		right += weights[n-1-i]
	}
	return Law{
		discrete: true, low: first, high: first + float64(n-1), moments: weightedMoments(first, weights, total),
		logProb: func(k float64) float64 { return math.Log(weights[int(k-first)] / total) },
		tails:   func(k float64) prob.Tails { return tailsOf(atMost[int(k-first)], above[int(k-first)]) },
		quantile: func(p, q float64) float64 {
			if p <= q {
				return first + float64(sort.SearchFloat64s(atMost, p))
			}
			return first + float64(sort.Search(n, func(i int) bool { return above[i] <= q }))
		},
	}, nil
}

func weightedMoments(first float64, weights []float64, total float64) Moments {
	var mean, second, third, fourth float64
	for i, w := range weights {
		mean += w / total * float64(i)
	}
	for i, w := range weights {
		d := float64(i) - mean
		term := w / total * d * d
		second, third, fourth = second+term, third+term*d, fourth+term*d*d
	}
	return Moments{first + mean, second, third / math.Pow(second, 1.5), fourth/(second*second) - 3}
}

func parseWeights(a *args.Args) Law {
	key := "file"
	if a.Has("w") {
		key = "w"
	}
	return ofRows(a, a.ListRows(key))
}

// ofFile returns the distribution of a file of weights.
func ofFile(name string) (*Law, error) {
	rows, err := table.List(name)
	if err != nil {
		return nil, err
	}
	a := args.Split("weights")
	l := ofRows(a, rows)
	if err := a.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return l.named(name), nil
}

// ofRows takes weights alone, or rows of a value and its weight.
func ofRows(a *args.Args, rows [][]float64) Law {
	first := a.Whole("first", 0, -maxWhole, maxWhole)
	weights := slices.Concat(rows...)
	switch columns := len(rows[0]); {
	case len(rows) == 1 || columns == 1:
	case columns > 2:
		a.Fail("there are %d columns: give weights alone, or a value and its weight on each line", columns)
	case a.Has("first"):
		a.Fail("the file gives the values, so first does not apply")
	default:
		var err error
		first, weights, err = spread(rows)
		a.Check(err)
	}
	l, err := weighted(first, weights)
	a.Check(err)
	return l
}

// spread turns rows of a value and its weight into weights of successive values.
func spread(rows [][]float64) (first float64, weights []float64, err error) {
	first, last := rows[0][0], rows[0][0]
	seen := map[float64]bool{}
	for _, row := range rows {
		switch value := row[0]; {
		case value != math.Floor(value) || math.Abs(value) > maxWhole:
			return 0, nil, fmt.Errorf("the first of two columns has the values, and %g is not a whole number within 1e15 of 0", value)
		case seen[value]:
			return 0, nil, fmt.Errorf("the first of two columns has the values, and %.0f comes twice (is the comma a decimal one?)", value)
		default:
			seen[value] = true
			first, last = min(first, value), max(last, value)
		}
	}
	if last-first >= maxSpan {
		return 0, nil, fmt.Errorf("the values run from %.0f to %.0f, and may span at most 2^24", first, last)
	}
	weights = make([]float64, int(last-first)+1)
	for _, row := range rows {
		weights[int(row[0]-first)] = row[1]
	}
	return first, weights, nil
}
