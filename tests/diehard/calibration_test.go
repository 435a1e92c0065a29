package diehard

import (
	"flag"
	"math"
	"testing"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/trial"
)

var budget = flag.Duration("calibrate", 0, "repeat each kind for about this long, by its own estimate, and test its p-values")

// TestCalibration holds the p-values of many small runs to the uniform distribution, and
// counts those in the tails. It runs only with -calibrate.
func TestCalibration(t *testing.T) {
	if *budget == 0 {
		t.Skip("needs -calibrate")
	}
	eachKind(t, func(t *testing.T, k kind) {
		needs, _ := k.small.Needs()
		runs := int(*budget / (needs.Time + time.Millisecond))
		in := tests.NewInput(t.Context(), trial.Open(t, "aes-ctr", generators.All, 1))
		var stats []tests.Statistic
		for range runs {
			own, err := k.small.Run(t.Context(), in)
			if err != nil {
				t.Fatal(err)
			}
			stats = append(stats, own...)
		}
		var left, right int64
		samples := map[string][]float64{}
		for _, s := range stats {
			left, right = left+int64(bit(s.LogLeft < math.Log(0.01))), right+int64(bit(s.LogRight < math.Log(0.01)))
			// This is the middle of a discrete value's share of the p-values.
			p := math.Exp(s.LogRight)
			if s.Discrete {
				p = (p + 1 - math.Exp(s.LogLeft)) / 2
			}
			samples[s.Name] = append(samples[s.Name], p)
		}
		least := 1.0
		for _, ps := range samples {
			least = min(least, kit.Uniform("", ps, "").P())
		}
		t.Logf("%d runs, %d statistics each: least uniformity p %.2g; %d and %d tails below 0.01, where %.0f are expected",
			runs, len(samples), least, left, right, 0.01*float64(len(stats)))
		if least < 1e-4 || prob.Binomial(max(left, right), int64(len(stats)), 0.01).Right < math.Log(1e-4) {
			t.Error("the p-values are not uniform")
		}
	})
}

// BenchmarkParkingMoments measures the constants of ParkingLot, with -benchtime 200000x.
func BenchmarkParkingMoments(b *testing.B) {
	in, cars := tests.NewInput(b.Context(), trial.Open(b, "philox4x32", generators.All, 1)), new(lot)
	var parked scores
	for b.Loop() {
		count, err := cars.fill(in)
		if err != nil {
			b.Fatal(err)
		}
		parked.add(float64(count) - parkedMean)
	}
	shift := parked.sum / parked.count
	b.Logf("mean %.3f, deviation %.3f", parkedMean+shift, math.Sqrt(parked.squares/parked.count-shift*shift))
}
