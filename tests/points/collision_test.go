package points

import (
	"io"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

func (t Collision) plain(next func() uint32) []float64 {
	return summed(t.Reps, func() float64 { return plainRepeats(plainCube(next, t.Points, t.Drop, t.Cells, t.Dims)) })
}

func (t CollisionOver) plain(next func() uint32) []float64 {
	return summed(t.Reps, func() float64 {
		return plainRepeats(plainTuples(plainLetters(next, t.Points, t.Drop, t.Cells), t.Cells, t.Dims, 1))
	})
}

func (t CollisionPermut) plain(next func() uint32) []float64 {
	return summed(t.Reps, func() float64 { return plainRepeats(plainOrderings(next, t.Points, t.Drop, t.Dims)) })
}

func TestCollisionsMatchTheirDefinitions(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := Collision{
			Reps: rapid.IntRange(0, 2).Draw(t, "reps"), Points: 3000 + rapid.Int64Range(0, 3000).Draw(t, "points"),
			Drop: rapid.IntRange(0, 12).Draw(t, "drop"), Dims: rapid.IntRange(2, 7).Draw(t, "dims"),
		}
		test.Cells = drawSide(t, rapid.SampledFrom([]int{12, 16, 21, 24, 64}).Draw(t, "cell bits"), test.Dims)
		if over := CollisionOver(test); rapid.Bool().Draw(t, "overlap") {
			skipRefused(t, over)
			trial.Twin(t, over, over.plain)
		} else {
			skipRefused(t, test)
			trial.Twin(t, test, test.plain)
		}
	})
}

func TestCollisionPermutMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := CollisionPermut{
			Reps: rapid.IntRange(0, 2).Draw(t, "reps"), Points: 1000 + rapid.Int64Range(0, 500).Draw(t, "points"),
			Drop: rapid.IntRange(0, 1).Draw(t, "drop"), Dims: rapid.IntRange(6, 20).Draw(t, "dims"),
		}
		twinWithoutTies(t, test, test.plain)
	})
}

func TestCollisionAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 2, Collision{Points: 5e6, Cells: 1 << 16, Dims: 2})
}

// With a good source the p-values must be uniform, under each of the distributions. Their
// normal scores then have mean 0 and variance 1.
func TestCollisionDistributionsFitASimulation(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates thousands of samples")
	}
	const runs = 600
	for _, test := range []tests.Test{
		Collision{Points: 300, Cells: 20, Dims: 2},
		Collision{Reps: 4, Points: 30000, Cells: 256, Dims: 2},
		CollisionOver{Points: 8192, Cells: 4, Dims: 10},
		CollisionOver{Points: 8192, Cells: 2, Dims: 12},
		MultinomialBitsOver{Points: 1 << 14, Bits: 32, Length: 20, Measure: Collisions},
		MultinomialBitsOver{Points: 1 << 17, Bits: 32, Length: 16, Measure: Collisions},
	} {
		var sum, squares float64
		for seed := range uint64(runs) {
			stats, _ := trial.Run(t, test, trial.Good(t, 1+seed))
			z := math.Sqrt2 * math.Erfinv(math.Exp(stats[0].LogLeft)-math.Exp(stats[0].LogRight))
			sum, squares = sum+z, squares+z*z
		}
		if mean, variance := sum/runs, squares/runs; math.Abs(mean) > 4/math.Sqrt(runs) || math.Abs(variance-1) > 4*math.Sqrt(2.0/runs) {
			t.Errorf("%T%+v: the scores have mean %.3f and variance %.3f", test, test, mean, variance)
		}
	}
}

func TestCollisionsCatchSmallGenerators(t *testing.T) {
	weak := func() io.Reader { return trial.Open(t, "lcg:m=2^32,a=69069,c=1", generators.All, 1) }
	trial.Catches(t, Collision{Points: 1e6, Cells: 1 << 32, Dims: 1}, weak())
	trial.Catches(t, CollisionOver{Points: 1e5, Drop: 16, Cells: 16, Dims: 7}, weak())
	trial.Catches(t, CollisionPermut{Points: 1e5, Drop: 14, Dims: 11}, weak())
	trial.Catches(t, OPSO{Drop: 22, Size: 1}, weak())
}

func TestCollisionsSurvive(t *testing.T) {
	trial.Survives(t, Collision{Points: 20000, Cells: 1 << 12, Dims: 2})
	trial.Survives(t, Collision{Points: 2000, Cells: 30, Dims: 2})
	trial.Survives(t, CollisionOver{Reps: 2, Points: 20000, Cells: 4, Dims: 12})
	trial.Survives(t, CollisionOver{Points: 3000, Cells: 10, Dims: 3})
	trial.Survives(t, CollisionPermut{Points: 5000, Dims: 10})
	trial.Survives(t, OPSO{Size: 1})
}
