package values

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the maximum-of-t test.
func (t MaxOft) plain(next func() uint32) []float64 {
	samples := plainSamples(next, t.Reps, t.Groups, t.Size, t.Drop, func(group []float64) float64 {
		return math.Pow(slices.Max(group), float64(t.Size))
	})
	chiSquare, expected := 0.0, float64(t.Groups)/float64(t.Cells)
	for _, sample := range samples {
		counts := make([]float64, t.Cells)
		for _, u := range sample {
			counts[int(u*float64(t.Cells))]++
		}
		for _, count := range counts {
			chiSquare += (count - expected) * (count - expected) / expected
		}
	}
	return []float64{chiSquare, plainSecondLevel(samples)}
}

func TestMaxOftMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := MaxOft{
			Reps:   rapid.IntRange(0, 3).Draw(t, "reps"),
			Groups: rapid.Int64Range(300, 1500).Draw(t, "groups"),
			Drop:   rapid.IntRange(0, 12).Draw(t, "drop"),
			Cells:  rapid.IntRange(2, 30).Draw(t, "cells"),
			Size:   rapid.IntRange(1, 33).Draw(t, "size"),
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestMaxOftAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 6, MaxOft{Groups: 2e6, Cells: 1e5, Size: 6})
}

func TestMaxOftCatchesRANDU(t *testing.T) {
	trial.Catches(t, MaxOft{Groups: 1e6, Cells: 1e5, Size: 6}, trial.Open(t, "randu", generators.All, 1))
}

func TestMaxOftSurvives(t *testing.T) {
	trial.Survives(t, MaxOft{Groups: 2e4, Cells: 100, Size: 6})
	trial.Survives(t, MaxOft{Reps: 2, Groups: 100, Cells: 10, Size: 3})
}
