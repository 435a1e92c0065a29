package bitstring

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

var fipsTests = []tests.Test{FIPSMonobit{}, FIPSPoker{}, FIPSRuns{}, FIPSLongestRun{}}

// plainFIPS is the definition of the four tests.
func plainFIPS(next func() uint32) [4][]float64 {
	s := plainBits(next, 0, 32, 20000)
	var nibbles [16]float64
	for i := 0; i < len(s); i += 4 {
		nibbles[8*s[i]+4*s[i+1]+2*s[i+2]+s[i+3]]++
	}
	poker := -5000.0
	for _, count := range nibbles {
		poker += 16.0 / 5000 * count * count
	}
	counts := make([]float64, 12)
	for bit, lengths := range plainRuns(s) {
		for _, length := range lengths {
			counts[6*bit+min(length, 6)-1]++
		}
	}
	flipped := slices.Clone(s)
	for i := range flipped {
		flipped[i] ^= 1
	}
	return [4][]float64{{float64(ones(s))}, {poker}, counts, {float64(plainLongest(flipped)), float64(plainLongest(s))}}
}

func TestFIPSMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		i := rapid.IntRange(0, 3).Draw(t, "test")
		twinOnRuns(t, fipsTests[i], func(next func() uint32) []float64 { return plainFIPS(next)[i] })
	})
}

func TestFIPSAgreesWithTestU01(t *testing.T) {
	// What bbattery_FIPS_140_2 of TestU01 1.2.3 prints for splitmix64 with seed 1. It
	// passes them all, and gives no p-value for the runs.
	values := [][]float64{{9966}, {15.10}, {2531, 1240, 574, 344, 156, 165, 2523, 1266, 619, 316, 129, 157}, {14, 12}}
	ps := [][]float64{{0.68}, {0.44}, nil, {0.46, 0.70}}
	for i, test := range fipsTests {
		stats, _ := trial.Run(t, test, trial.Good(t, 1))
		for j, want := range values[i] {
			s := stats[j]
			if math.Abs(s.Value-want) > 0.005 || ps[i] != nil && math.Abs(s.P()-ps[i][j]) > 0.007 || !strings.Contains(s.Seen, "within") {
				t.Errorf("got %+v with p = %g, want %g", s, s.P(), want)
			}
		}
	}
}

func TestFIPSLongestRunSeesTheLastRun(t *testing.T) {
	for last, side := range map[uint32]string{1<<25 - 1: "within", 1<<26 - 1: "outside"} {
		words := append(slices.Repeat([]uint32{0x33333333}, 624), last)
		stats, _ := trial.Run(t, FIPSLongestRun{}, trial.Cycle(words...))
		if s := stats[1]; s.Value != math.Log2(float64(last+1)) || s.Original.Value != 2 || !strings.Contains(s.Seen, side) {
			t.Errorf("got %+v, originally %+v", s, s.Original)
		}
	}
}

func TestFIPSCatchesFlaws(t *testing.T) {
	trial.Catches(t, FIPSMonobit{}, trial.Cycle(0xffff8000))
	for _, test := range fipsTests[1:] {
		trial.Catches(t, test, sticky(1, 0.9))
	}
}

func TestFIPSSurvives(t *testing.T) {
	trial.Survives(t, FIPSMonobit{})
	trial.Survives(t, FIPSPoker{})
	trial.Survives(t, FIPSRuns{})
	trial.Survives(t, FIPSLongestRun{})
}
