package tally

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

func shapeOf(kind symbolic.Kind, n, size int) *symbolic.Shape {
	s := &symbolic.Shape{Kind: kind, Labels: placeNames(n), Numeric: true, Size: size}
	for i := 0; i < size && kind == symbolic.Tokens; i++ {
		s.Places = append(s.Places, symbolic.Place{Number: i + 1})
	}
	return s
}

func weighted(chances ...float64) *symbolic.Shape {
	s := shapeOf(symbolic.Outcomes, len(chances), 1)
	s.Chances = chances
	return s
}

// fairRow returns one from Go's own generator.
func fairRow(s *symbolic.Shape, r *rand.Rand) []int {
	switch {
	case s.Kind == symbolic.Shuffles || s.Kind == symbolic.Draws:
		return r.Perm(len(s.Labels))[:s.Size]
	case s.Chances != nil:
		x, u := 0, r.Float64()
		for ; x < len(s.Chances)-1 && u >= s.Chances[x]; x++ {
			u -= s.Chances[x]
		}
		return []int{x}
	}
	row := make([]int, s.Size)
	for i := range row {
		row[i] = r.IntN(len(s.Labels))
	}
	return row
}

func collect(rows int, next func(i int) []int) [][]int {
	all := make([][]int, rows)
	for i := range all {
		all[i] = slices.Clone(next(i))
	}
	return all
}

func encode(s *symbolic.Shape, rows [][]int) (words []uint32) {
	for line, row := range rows {
		if s.Kind != symbolic.Outcomes {
			words = append(words, uint32(line+1))
		}
		for _, x := range row {
			words = append(words, uint32(x))
		}
	}
	return words
}

// judged returns the statistics of all the tests, by the names of both.
func judged(t *testing.T, s *symbolic.Shape, rows [][]int) map[string]tests.Statistic {
	t.Helper()
	words, all := encode(s, rows), map[string]tests.Statistic{}
	for _, test := range Tests(s, int64(len(rows)), 1<<20) {
		statistics, err := test.Run(t.Context(), tests.NewInput(t.Context(), bytes.NewReader(word.Cast[byte](words))))
		if err != nil {
			t.Fatal(err)
		}
		for _, s := range statistics {
			all[test.About().Name+" "+s.Name] = s
		}
	}
	return all
}
