package values

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of Savir's test.
func (t Savir2) plain(next func() uint32) []float64 {
	dist := make([]float64, t.Start+1)
	dist[t.Start] = 1
	for range t.Steps {
		after := make([]float64, len(dist))
		for from, p := range dist {
			for to := 1; to <= from; to++ {
				after[to] += p / float64(from)
			}
		}
		dist = after
	}
	return plainTally(t.Reps, t.Chains, dist, func() int {
		end := t.Start
		for range t.Steps {
			end = 1 + int(unit(next(), t.Drop)*float64(end))
		}
		return end
	})
}

func TestSavir2MatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := Savir2{
			Reps:   rapid.IntRange(0, 2).Draw(t, "reps"),
			Chains: rapid.SampledFrom([]int64{1009, 1013, 2003}).Draw(t, "chains"),
			Drop:   rapid.IntRange(0, 16).Draw(t, "drop"),
			Start:  rapid.IntRange(2, 300).Draw(t, "start"),
			Steps:  rapid.IntRange(1, 12).Draw(t, "steps"),
		}
		if _, err := test.Needs(); err != nil {
			t.Skip(err)
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestSavir2KnowsTheChanceOfOne(t *testing.T) {
	for _, test := range []Savir2{{Start: 2, Steps: 1}, {Start: 2, Steps: 100}, {Start: 1000, Steps: 9}, {Start: 1001, Steps: 40}, {Start: 90000, Steps: 18}} {
		if dist, err := test.distribution(t.Context()); err != nil || math.Abs(dist[1]-test.chanceOfOne()) > 1e-13 {
			t.Errorf("%+v: %.15g, and the distribution has %.15g; error %v", test, test.chanceOfOne(), dist[1], err)
		}
	}
}

func TestSavir2AgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 6e8 words")
	}
	trial.Reference(t, "crush", 62, Savir2{Chains: 2e7, Start: 1 << 20, Steps: 30})
}

func TestSavir2CatchesAFibonacciGenerator(t *testing.T) {
	trial.Catches(t, Savir2{Chains: 1e5, Start: 1024, Steps: 10}, fibonacci())
}

func TestSavir2Survives(t *testing.T) { trial.Survives(t, Savir2{Chains: 1e3, Start: 1024, Steps: 10}) }

func TestSavir2Refuses(t *testing.T) {
	trial.Refuses(t, "Chains", Savir2{Chains: 29, Start: 1024, Steps: 10})
	trial.Refuses(t, "Start", Savir2{Chains: 1e4, Start: 1 << 30, Steps: 30})
	trial.Refuses(t, "Steps", Savir2{Chains: 1e4, Start: 1024, Steps: 30})
	trial.Refuses(t, "Drop", Savir2{Chains: 1e6, Drop: 20, Start: 1e4, Steps: 2})
}

func BenchmarkSavir2(b *testing.B) {
	benchmarkWords(b, "30", Savir2{Chains: 1e6, Start: 1 << 16, Steps: 30})
}
