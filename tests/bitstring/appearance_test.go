package bitstring

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication.
func (t AppearanceSpacings) plain(next func() uint32) []float64 {
	perWord := int64(max(t.Bits/t.Length, 1))
	warmup, k := t.Warmup/perWord*perWord, t.Blocks/perWord*perWord
	last, sum := map[int]int{}, 0.0
	for i, block := range plainBlocks(next, t.Drop, t.Bits, t.Length, warmup+k) {
		value := 0
		for _, bit := range block {
			value = 2*value + bit
		}
		if int64(i) >= warmup {
			sum += math.Log2(float64(i - last[value]))
		}
		last[value] = i
	}
	dist, _ := spacingDists(t.Length)
	variance := (dist.d + dist.e*math.Pow(2, float64(t.Length))/float64(k)) * dist.variance / float64(k)
	return []float64{(sum/float64(k) - dist.mean) / math.Sqrt(variance) / scaled(t.Reps)}
}

func TestAppearanceSpacingsMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := AppearanceSpacings{Blocks: rapid.Int64Range(256, 4000).Draw(t, "blocks"), Length: rapid.IntRange(1, 8).Draw(t, "length")}
		test.Warmup = 10<<test.Length + rapid.Int64Range(30, 100).Draw(t, "more")
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		if test.Bits > test.Length {
			test.Bits = test.Length * min(test.Bits/test.Length, rapid.SampledFrom([]int{2, 32}).Draw(t, "parts"))
		}
		trial.Twin(t, test, summed(test.Reps, test.plain))
	})
}

func TestAppearanceSpacingsAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-25", 4, AppearanceSpacings{Warmup: 1 << 20, Blocks: 1 << 20, Bits: 30, Length: 15})
}

func TestSpacingDistributionsMatchTheirSeries(t *testing.T) {
	for length := 1; length <= 17; length++ {
		p := math.Ldexp(1, -length)
		var mean, square float64
		for spacing, chance := 1.0, p; spacing < 25/p; spacing, chance = spacing+1, chance*(1-p) {
			log := math.Log2(spacing)
			mean, square = mean+chance*log, square+chance*log*log
		}
		dist, _ := spacingDists(length)
		if math.Abs(dist.mean-mean) > 6e-8 || math.Abs(dist.variance/(square-mean*mean)-1) > 5e-4 {
			t.Errorf("length %d: %+v, want mean %.9f and variance %.6f", length, dist, mean, square-mean*mean)
		}
	}
}

// Where the statistic is corrected it is standard, and the original is not.
func TestAppearanceSpacingsIsCalibrated(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates many samples")
	}
	for _, test := range []AppearanceSpacings{
		{Warmup: 100, Blocks: 100, Bits: 1, Length: 1},
		{Warmup: 120, Blocks: 120, Bits: 30, Length: 2},
		{Warmup: 321, Blocks: 321, Bits: 30, Length: 5},
	} {
		const samples = 2000
		var square, originalSquare float64
		for seed := range uint64(samples) {
			stats, _ := trial.Run(t, test, trial.Good(t, seed))
			square += squared(stats[0].Value) / samples
			originalSquare += squared(stats[0].Original.Value) / samples
		}
		// The standard error is 0.03.
		if math.Abs(square-1) > 0.12 || math.Abs(originalSquare-1) < 0.3 {
			t.Errorf("%+v: mean square %g, originally %g", test, square, originalSquare)
		}
	}
}

func TestAppearanceSpacingsCatchesAShortPeriod(t *testing.T) {
	test := AppearanceSpacings{Warmup: 1e4, Blocks: 1e5, Drop: 24, Bits: 8, Length: 8}
	trial.Catches(t, test, trial.Open(t, "lcg:m=2^32,a=69069,c=1", generators.All, 1))
}

func TestAppearanceSpacingsSurvives(t *testing.T) {
	trial.Survives(t, AppearanceSpacings{Warmup: 1e3, Blocks: 1e4, Bits: 3, Length: 6})
	trial.Survives(t, AppearanceSpacings{Warmup: 100, Blocks: 100, Bits: 30, Length: 2})
	trial.Refuses(t, "Warmup", AppearanceSpacings{Warmup: 1e4, Blocks: 1e6, Bits: 30, Length: 15})
	trial.Refuses(t, "Blocks", AppearanceSpacings{Warmup: 1e6, Blocks: 1 << 32, Bits: 30, Length: 15})
	trial.Refuses(t, "Length", AppearanceSpacings{Warmup: 1e6, Blocks: 1e6, Bits: 30, Length: 7})
}
