package complexity

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/math/lincomp"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plainJumps returns the sizes of the jumps, by Berlekamp and Massey's algorithm.
func plainJumps(s []byte) (sizes []int) {
	current, previous := make([]byte, len(s)+1), make([]byte, len(s)+1)
	current[0], previous[0] = 1, 1
	complexity, failed := 0, -1
	for at := range s {
		var discrepancy byte
		for i := range complexity + 1 {
			discrepancy ^= current[i] & s[at-i]
		}
		if discrepancy == 0 {
			continue
		}
		old := slices.Clone(current)
		for i := at - failed; i < len(current); i++ {
			current[i] ^= previous[i-(at-failed)]
		}
		if size := at + 1 - 2*complexity; size > 0 {
			sizes = append(sizes, size)
			complexity, previous, failed = complexity+size, old, at
		}
	}
	return sizes
}

// plain is the definition of the linear complexity test.
func (t LinearComp) plain(next func() uint32) []float64 {
	n, reps := t.Length/t.Bits*t.Bits, max(t.Reps, 1)
	mean, variance := jumpDist(n)
	large := int(math.Log2(mean / 10))
	var z, chi float64
	for range reps {
		sizes := plainJumps(plainBits(next, t.Drop, t.Bits, n))
		z += (float64(len(sizes)) - mean) / math.Sqrt(variance*float64(reps))
		counts := make([]float64, large+1)
		for _, size := range sizes {
			counts[min(size, large)]++
		}
		for size := 1; size <= large; size++ {
			expected := math.Ldexp(float64(len(sizes)), -min(size, large-1))
			chi += (counts[size] - expected) * (counts[size] - expected) / expected
		}
	}
	if t.SizesFirst {
		return []float64{chi, z}
	}
	return []float64{z, chi}
}

func TestLinearCompMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := LinearComp{
			Reps:       rapid.IntRange(0, 3).Draw(t, "reps"),
			Length:     rapid.IntRange(192, 2000).Draw(t, "length"),
			SizesFirst: rapid.Bool().Draw(t, "sizesFirst"),
		}
		test.Drop, test.Bits = drawField(t)
		trial.Twin(t, test, test.plain)
	})
}

func TestJumpDistributionMatchesEnumeration(t *testing.T) {
	for _, n := range []int{14, 15} {
		var first, second float64
		for str := range uint64(1) << n {
			jumps := 0.0
			if _, err := lincomp.Profile(t.Context(), []uint64{str << (64 - n)}, n, func(int, int) { jumps++ }); err != nil {
				t.Fatal(err)
			}
			first, second = first+math.Ldexp(jumps, -n), second+math.Ldexp(jumps*jumps, -n)
		}
		if mean, variance := jumpDist(n); math.Abs(mean-first) > 1e-3 || math.Abs(variance-(second-first*first)) > 1e-3 {
			t.Errorf("%d bits: mean %g and variance %g, want %g and %g", n, mean, variance, first, second-first*first)
		}
	}
}

func TestLinearCompAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "crush", 72, LinearComp{Length: 120_000, Drop: 29, Bits: 1})
	trial.Reference(t, "rabbit-20", 5, LinearComp{Length: 12048, Bits: 32, SizesFirst: true})
}

func TestLinearCompCatchesTheMersenneTwister(t *testing.T) {
	stats, _ := trial.Run(t, LinearComp{Length: 120_000, Drop: 29, Bits: 1}, trial.Open(t, "mt19937", generators.All, 1))
	if !trial.Fails(stats[0]) || !strings.Contains(stats[0].Seen, "register of 19937 bits") {
		t.Errorf("%+v", stats[0])
	}
	trial.Catches(t, LinearComp{Length: 2000, Bits: 1}, trial.Open(t, "xorshift128plus", generators.LowReversed, 1))
}

func TestLinearCompSurvives(t *testing.T) {
	trial.Survives(t, LinearComp{Reps: 2, Length: 5000, Bits: 7})
}

func TestLinearCompRefuses(t *testing.T) {
	trial.Refuses(t, "Length", LinearComp{Length: 100, Bits: 1})
	trial.Refuses(t, "Length", LinearComp{Length: 1e9, Bits: 1})
	trial.Refuses(t, "Bits", LinearComp{Length: 1000})
}
