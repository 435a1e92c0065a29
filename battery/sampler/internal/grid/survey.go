package grid

import (
	"math"
	"slices"
)

// A survey weighs grids against a sample.
type survey struct {
	// values are the distinct finite numbers, in the order in which they came, and
	// weights say how much each counts.
	values, weights []float64
	// least and most bound the sizes of those that are not 0.
	least, most float64

	best  Grid
	score float64
}

func newSurvey(sample []float64) *survey {
	s := &survey{least: math.MaxFloat64, score: math.Inf(-1)}
	places := map[float64]int{}
	for _, x := range sample {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			continue
		}
		if i, met := places[x]; met {
			s.weights[i]++
			continue
		}
		places[x] = len(s.values)
		s.values, s.weights = append(s.values, x), append(s.weights, 1)
		if x != 0 {
			s.least, s.most = min(s.least, math.Abs(x)), max(s.most, math.Abs(x))
		}
	}
	// Counts show the widths of cells only if the density is flat from each to the next.
	const mostShare = 1.0 / 64
	if len(s.values) > 0 && slices.Max(s.weights) > mostShare*float64(len(sample)) {
		s.weights = slices.Repeat([]float64{1}, len(s.values))
	}
	return s
}

// holds reports whether the sample is on a grid. Arithmetic may spell a point in a few
// ways, but numbers that merely lie close together are not all one point.
func (s *survey) holds(g Grid) bool {
	if slices.ContainsFunc(s.values, func(x float64) bool { return !g.Holds(x) }) {
		return false
	}
	const mostSpellings = 4
	points := map[float64]bool{}
	for _, x := range s.values {
		points[g.Round(x)] = true
		if len(points) > 1 && mostSpellings*len(points) >= len(s.values) {
			return true
		}
	}
	return false
}

// consider makes a grid the best, if it holds the sample and makes it the likeliest.
// The chance of a number goes as the width of its cell.
func (s *survey) consider(g Grid) {
	if !s.holds(g) {
		return
	}
	score := 0.0
	for i, x := range s.values {
		low, high := g.Cell(g.Round(x))
		previous, next := adjacent(x)
		score += float64(s.weights[i] * math.Log(max(high-low, min(x-previous, next-x))))
	}
	// Two roundings can fit a little better than one by chance, and must fit far better.
	const tie, twice = 0.01, 12
	if g.second != nil || g.brief {
		score -= twice
	}
	if score > s.score+tie {
		s.best, s.score = g, score
	}
}

// considerAll considers a grid under each first rounding that is not nil.
func (s *survey) considerAll(outer Grid, firsts ...rounding) {
	for _, first := range firsts {
		if first != nil {
			s.consider(outer.under(first))
		}
	}
}
