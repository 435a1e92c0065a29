package points

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the bit-match test.
func (t ClosePairsBitMatch) plain(next func() uint32) []float64 {
	longest := 0
	for range max(t.Reps, 1) {
		points := make([][]uint32, t.Points)
		for i := range points {
			for range t.Dims {
				points[i] = append(points[i], next()<<t.Drop)
			}
			for _, other := range points[:i] {
				shared := 32 - t.Drop
				for axis, x := range other {
					shared = min(shared, bits.LeadingZeros32(x^points[i][axis]))
				}
				longest = max(longest, shared)
			}
		}
	}
	return []float64{float64(longest)}
}

func TestBitMatchMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := ClosePairsBitMatch{
			Reps:   rapid.IntRange(0, 3).Draw(t, "reps"),
			Points: rapid.Int64Range(2, 300).Draw(t, "points"),
			Drop:   rapid.IntRange(0, 24).Draw(t, "drop"),
			Dims:   rapid.IntRange(1, 12).Draw(t, "dims"),
		}
		skipRefused(t, test)
		trial.Twin(t, test, test.plain)
	})
}

func TestBitMatchAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-25", 2, ClosePairsBitMatch{Points: 524288, Dims: 2})
	trial.Reference(t, "rabbit-20", 3, ClosePairsBitMatch{Points: 8192, Dims: 4})
}

// The right tail must count the value itself, which TestU01's does not.
func TestBitMatchTailsFitASimulation(t *testing.T) {
	const samples = 2000
	test, source := ClosePairsBitMatch{Reps: 2, Points: 7, Dims: 2}, rand.New(rand.NewPCG(1, 2))
	var counts [33]float64
	for range samples {
		counts[int(test.plain(source.Uint32)[0])]++
	}
	for bits := 1; bits < 7; bits++ {
		s := test.statistic(bitMatch{bits: bits})
		left, right := floats.Sum(counts[:bits+1])/samples, floats.Sum(counts[bits:])/samples
		if limit := 2 / math.Sqrt(samples); math.Abs(left-math.Exp(s.LogLeft)) > limit || math.Abs(right-math.Exp(s.LogRight)) > limit {
			t.Errorf("%d bits: tails %g and %g, and %g and %g by simulation", bits, math.Exp(s.LogLeft), math.Exp(s.LogRight), left, right)
		}
	}
}

// Crush sees one repeated point once in 600,000 runs.
func TestBitMatchPassesOneRepeatedPoint(t *testing.T) {
	test := ClosePairsBitMatch{Reps: 4, Points: 4e6, Dims: 2}
	if one, two := test.statistic(bitMatch{32, 1}), test.statistic(bitMatch{32, 2}); trial.Fails(one) || !trial.Fails(two) {
		t.Errorf("one repeat gives %+v, and two %+v", one, two)
	}
}

func TestBitMatchCatchesALattice(t *testing.T) {
	trial.Catches(t, ClosePairsBitMatch{Reps: 2, Points: 8e5, Dims: 2}, trial.Open(t, "minstd", generators.All, 1))
}

func TestBitMatchSurvives(t *testing.T) {
	trial.Survives(t, ClosePairsBitMatch{Reps: 2, Points: 1e4, Dims: 2})
	trial.Survives(t, ClosePairsBitMatch{Points: 3, Dims: 4})
}

func BenchmarkBitMatch(b *testing.B) {
	trial.Time(b, ClosePairsBitMatch{Reps: 2, Points: 4e6, Dims: 4})
}
