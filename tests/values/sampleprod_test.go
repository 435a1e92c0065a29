package values

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the test of products.
func (t SampleProd) plain(next func() uint32) []float64 {
	dist := distuv.Gamma{Alpha: float64(t.Size), Beta: 1}
	return []float64{plainSecondLevel(plainSamples(next, t.Reps, t.Groups, t.Size, t.Drop, func(group []float64) float64 {
		return dist.Survival(-math.Log(floats.Prod(group)))
	}))}
}

func TestSampleProdMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := SampleProd{
			Reps:   rapid.IntRange(0, 3).Draw(t, "reps"),
			Groups: rapid.Int64Range(100, 600).Draw(t, "groups"),
			Drop:   rapid.IntRange(0, 6).Draw(t, "drop"),
			Size:   rapid.IntRange(1, 40).Draw(t, "size"),
		}
		// Only a large sample pays for the cubics.
		if rapid.IntRange(0, 19).Draw(t, "large") == 7 {
			test.Reps, test.Groups = 1, 40000
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestSampleProdAgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 1e8 words")
	}
	trial.Reference(t, "crush", 45, SampleProd{Groups: 1e7, Size: 10})
}

func TestSampleProdCatchesRepeatedWords(t *testing.T) {
	trial.Catches(t, SampleProd{Groups: 1e5, Size: 10}, trial.Func(echoing()))
}

func TestSampleProdSurvives(t *testing.T) {
	trial.Survives(t, SampleProd{Reps: 2, Groups: 1e4, Size: 8})
}
