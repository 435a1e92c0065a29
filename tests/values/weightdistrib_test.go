package values

import (
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the weight distribution test.
func (t WeightDistrib) plain(next func() uint32) []float64 {
	dist := make([]float64, t.Size+1)
	for weight := range dist {
		dist[weight] = distuv.Binomial{N: float64(t.Size), P: t.High - t.Low}.Prob(float64(weight))
	}
	return plainTally(t.Reps, t.Groups, dist, func() (weight int) {
		for range t.Size {
			if u := unit(next(), t.Drop); u >= t.Low && u < t.High {
				weight++
			}
		}
		return weight
	})
}

func TestWeightDistribMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		low := rapid.IntRange(0, 15).Draw(t, "low")
		test := WeightDistrib{
			Reps:   rapid.IntRange(0, 2).Draw(t, "reps"),
			Groups: 2*rapid.Int64Range(45, 70).Draw(t, "groups") + 1,
			Drop:   rapid.IntRange(0, 27).Draw(t, "drop"),
			Size:   rapid.OneOf(rapid.IntRange(1, 150), rapid.Just(256)).Draw(t, "size"),
			Low:    float64(low) / 32,
			High:   float64(low+rapid.IntRange(4, 17).Draw(t, "width")) / 32,
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestWeightDistribAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 7, WeightDistrib{Groups: 2e5, Drop: 27, Size: 256, High: 1.0 / 8})
}

func TestWeightDistribCatchesWeakLowBits(t *testing.T) {
	trial.Catches(t, WeightDistrib{Groups: 1e3, Drop: 24, Size: 256, High: 1.0 / 8}, weakLowBits(t))
}

func TestWeightDistribSurvives(t *testing.T) {
	trial.Survives(t, WeightDistrib{Groups: 60, Size: 5000, High: 1.0 / 8})
}

func TestWeightDistribRefuses(t *testing.T) {
	trial.Refuses(t, "Groups", WeightDistrib{Groups: 19, Size: 256, High: 0.5})
	trial.Refuses(t, "Groups", WeightDistrib{Groups: 1 << 48, Size: 256, High: 0.5})
	trial.Refuses(t, "Size", WeightDistrib{Groups: 1e4, Size: 1 << 20, High: 0.5})
	trial.Refuses(t, "High", WeightDistrib{Groups: 1e4, Size: 256})
	trial.Refuses(t, "Drop", WeightDistrib{Groups: 1e4, Drop: 30, Size: 256, High: 1.0 / 8})
}

func BenchmarkWeightDistrib(b *testing.B) {
	benchmarkWords(b, "256", WeightDistrib{Groups: 2e5, Drop: 27, Size: 256, High: 1.0 / 8})
}
