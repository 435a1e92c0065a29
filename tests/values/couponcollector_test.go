package values

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the coupon collector's test.
func (t CouponCollector) plain(next func() uint32) []float64 {
	dist := make([]float64, 63)
	for length := t.Cells; length < 62; length++ {
		dist[length] = exactlyDistinct(t.Cells-1, length-1, t.Cells) / float64(t.Cells)
	}
	dist[62] = 1 - exactlyDistinct(t.Cells, 61, t.Cells)
	return plainTally(t.Reps, t.Collections, dist, func() int {
		seen := map[int]bool{}
		for length := 1; length < 62; length++ {
			if seen[int(unit(next(), t.Drop)*float64(t.Cells))] = true; len(seen) == t.Cells {
				return length
			}
		}
		return 62
	})
}

func TestCouponCollectorMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := CouponCollector{
			Reps:        rapid.IntRange(0, 2).Draw(t, "reps"),
			Collections: 2*rapid.Int64Range(100, 200).Draw(t, "collections") + 1,
			Drop:        rapid.IntRange(0, 20).Draw(t, "drop"),
			Cells:       rapid.OneOf(rapid.SampledFrom([]int{4, 8, 16}), rapid.IntRange(2, 24)).Draw(t, "cells"),
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestCouponCollectorAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 5, CouponCollector{Collections: 5e5, Drop: 26, Cells: 16})
}

func TestCouponCollectorCatchesWeakLowBits(t *testing.T) {
	trial.Catches(t, CouponCollector{Collections: 1e3, Drop: 26, Cells: 16}, weakLowBits(t))
}

func TestCouponCollectorSurvives(t *testing.T) {
	trial.Survives(t, CouponCollector{Collections: 1e3, Cells: 8})
}

func TestCouponCollectorRefuses(t *testing.T) {
	trial.Refuses(t, "Collections", CouponCollector{Collections: 19, Cells: 8})
	trial.Refuses(t, "Collections", CouponCollector{Collections: 1e6, Cells: 60})
	trial.Refuses(t, "Cells", CouponCollector{Collections: 1e4, Cells: 62})
	trial.Refuses(t, "Drop", CouponCollector{Collections: 1e4, Drop: 30, Cells: 8})
}

func BenchmarkCouponCollector(b *testing.B) {
	benchmarkWords(b, "8", CouponCollector{Collections: 1e6, Cells: 8})
	benchmarkWords(b, "16", CouponCollector{Collections: 5e5, Drop: 26, Cells: 16})
}
