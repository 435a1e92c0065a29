package points

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/trial"
)

func (t SerialOver) plain(next func() uint32) []float64 {
	return summed(t.Reps, func() float64 {
		value, df := plainGood(plainLetters(next, t.Points, t.Drop, t.Cells), t.Cells, t.Dims)
		return rescale(value, df, t.Points)
	})
}

func (t Permutation) plain(next func() uint32) []float64 {
	cells := math.Round(math.Gamma(float64(t.Dims + 1)))
	return summed(t.Reps, func() float64 {
		return rescale(plainPearson(plainOrderings(next, t.Points, t.Drop, t.Dims), cells), cells-1, t.Points)
	})
}

func TestSerialOverMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := SerialOver{
			Reps: rapid.IntRange(0, 2).Draw(t, "reps"), Points: 6000 + rapid.Int64Range(0, 9000).Draw(t, "points"),
			Drop: rapid.IntRange(0, 16).Draw(t, "drop"), Dims: rapid.IntRange(2, 5).Draw(t, "dims"),
		}
		test.Cells = drawSide(t, rapid.IntRange(2, 14).Draw(t, "cell bits"), test.Dims)
		skipRefused(t, test)
		trial.Twin(t, test, test.plain)
	})
}

func TestPermutationMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := Permutation{
			Reps: rapid.IntRange(0, 2).Draw(t, "reps"), Points: 2600 + rapid.Int64Range(0, 999).Draw(t, "points"),
			Drop: rapid.IntRange(0, 1).Draw(t, "drop"), Dims: rapid.SampledFrom([]int{2, 3, 4, 5, 7}).Draw(t, "dims"),
		}
		twinWithoutTies(t, test, test.plain)
	})
}

func TestSerialTestsCatchCoarseLattices(t *testing.T) {
	trial.Catches(t, SerialOver{Points: 1e5, Cells: 16, Dims: 3}, trial.Open(t, "randu", generators.All, 1))
	trial.Catches(t, Permutation{Points: 1e5, Dims: 5}, trial.Open(t, "lcg:m=2^32,a=13,c=1", generators.All, 1))
}

func TestPermutationNamesTheFavouredOrdering(t *testing.T) {
	stats, _ := trial.Run(t, Permutation{Points: 1000, Dims: 4}, trial.Cycle(20, 40, 10, 30))
	if !strings.Contains(stats[0].Seen, "[2 4 1 3]") {
		t.Error(stats[0].Seen)
	}
}

func TestPerfectCountsInASmallSamplePass(t *testing.T) {
	if stats, _ := trial.Run(t, Permutation{Points: 1000, Dims: 2}, trial.Cycle(1, 2, 2, 1)); math.Abs(math.Exp(stats[0].LogLeft)-0.025225) > 1e-4 {
		t.Errorf("500 heads in 1,000 tosses have the chance 0.025225: %+v", stats[0])
	}
}

func TestSerialTestsSurvive(t *testing.T) {
	trial.Survives(t, SerialOver{Reps: 2, Points: 10000, Cells: 8, Dims: 3})
	trial.Survives(t, SerialOver{Points: 10000, Cells: 7, Dims: 3})
	trial.Survives(t, Permutation{Points: 5001, Dims: 5})
}

// Of 60 triples, 35 or more have the same ordering with a chance of 6·P(X ≥ 35), where
// X is binomial with p = 1/6. Any such sample has a chi-square of at least this one's.
func TestPermutationAllowsForThinCells(t *testing.T) {
	words := slices.Repeat([]uint32{1, 2, 3}, 35)
	words = append(words, slices.Repeat([]uint32{1, 3, 2, 2, 1, 3, 2, 3, 1, 3, 1, 2, 3, 2, 1}, 5)...)
	stats, _ := trial.Run(t, Permutation{Points: 60, Dims: 3}, trial.Cycle(words...))
	least := 0.0
	for k := 35.0; k <= 60; k++ {
		least += 6 * distuv.Binomial{N: 60, P: 1.0 / 6}.Prob(k)
	}
	if s := stats[0]; s.P() < least || s.Original == nil || s.Original.P > least/10 {
		t.Errorf("got %+v with the original %+v, want p of at least %g", s, s.Original, least)
	}
}

// The figures are quantiles of 3e6 to 1e7 simulated samples of each size. The
// chi-square distribution gives them tails that are from 2 to 1e8 times too small.
func TestSerialOverAllowsForRuns(t *testing.T) {
	for _, c := range []struct {
		test        SerialOver
		value, tail float64
	}{
		{SerialOver{Points: 256, Cells: 2, Dims: 8}, 195.1, 1e-3},
		{SerialOver{Points: 256, Cells: 2, Dims: 8}, 282.3, 1e-5},
		{SerialOver{Points: 512, Cells: 2, Dims: 8}, 237.1, 1e-5},
		{SerialOver{Points: 512, Cells: 2, Dims: 4}, 33.6, 1e-4},
		{SerialOver{Points: 640, Cells: 4, Dims: 3}, 104.1, 1e-5},
	} {
		plan, _ := c.test.plan()
		hits := plan.(hitTest)
		s := hits.byRuns(hits.statistic("", kit.Fit{Value: c.value, DF: int64(hits.df())}, 1), 1)
		if !(s.P() > c.tail/2 && s.P() < 2*c.tail) || s.Original == nil {
			t.Errorf("%+v: the tail at %g is %.2g with the original %v, want about %g", c.test, c.value, s.P(), s.Original, c.tail)
		}
	}
}
