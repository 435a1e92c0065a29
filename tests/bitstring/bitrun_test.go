package bitstring

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication.
func (t BitRun) plain(next func() uint32) []float64 {
	var s []int
	for begun := int64(0); begun < t.Runs && int64(len(s)) < 8*t.Runs+8192; {
		for _, bit := range plainBits(next, t.Drop, t.Bits, t.Bits) {
			if bit == 1 && (s == nil || s[len(s)-1] == 0) {
				begun++
			}
			s = append(s, bit)
		}
	}
	n, classes, sum := float64(t.Runs), t.classes(), 0.0
	for _, lengths := range plainRuns(s) {
		counts := make([]float64, classes+1)
		for _, length := range lengths {
			counts[min(length, classes)]++
		}
		for length := 1; length <= classes; length++ {
			expected := n * math.Pow(0.5, float64(min(length, classes-1)))
			sum += squared(counts[length]-expected) / expected
		}
	}
	return []float64{sum, (float64(len(s)) - 4*n) / math.Sqrt(4*n) / scaled(t.Reps)}
}

func TestBitRunMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := BitRun{Runs: rapid.Int64Range(100, 30000).Draw(t, "runs")}
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		twinOnRuns(t, test, summed(test.Reps, test.plain))
	})
}

func TestBitRunAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-25", 20, BitRun{Runs: 6710886, Bits: 32})
}

func TestBitRunHasTestU01sClasses(t *testing.T) {
	// The powers at which TestU01 1.2.3's logarithm, built by GCC 12, falls short.
	short := []int{3, 6, 7, 12, 13, 14, 24, 26, 28}
	for k := 1; k <= 40; k++ {
		want := k + 1
		if slices.Contains(short, k) {
			want--
		}
		got := []int{BitRun{Runs: 10<<k - 1}.classes(), BitRun{Runs: 10 << k}.classes(), BitRun{Runs: 10<<k + 1}.classes()}
		if !slices.Equal(got, []int{k, want, k + 1}) {
			t.Errorf("around 10·2^%d runs: %d classes", k, got)
		}
	}
}

// The corrected statistics have the moments of their distributions, and the originals do not.
func TestBitRunIsCalibrated(t *testing.T) {
	if testing.Short() {
		t.Skip("simulates many samples")
	}
	const samples, df = 2000, 2 * 8
	var chi, originalChi, square, originalSquare float64
	for seed := range uint64(samples) {
		stats, _ := trial.Run(t, BitRun{Runs: 3000, Bits: 8}, trial.Good(t, seed))
		chi, originalChi = chi+stats[0].Value/samples, originalChi+stats[0].Original.Value/samples
		square += squared(stats[1].Value) / samples
		originalSquare += squared(stats[1].Original.Value) / samples
	}
	// The standard errors are 0.13 and 0.03.
	if math.Abs(chi-df) > 0.5 || math.Abs(square-1) > 0.12 || originalChi < df+1.5 || originalSquare > 0.6 {
		t.Errorf("mean chi-square %g, originally %g; variance of the bits %g, originally %g", chi, originalChi, square, originalSquare)
	}
}

func TestBitRunHasExactTails(t *testing.T) {
	// The 20th run of ones begins in the 7th word. Seven words or more are needed
	// when 48 bits have fewer than 39 changes, and seven do when 56 bits have 39.
	stats, used := trial.Run(t, BitRun{Runs: 20, Bits: 8}, trial.Cycle(0b01010100<<24))
	var left, right float64
	for _, p := range binomial(56)[39:] {
		left += p
	}
	for _, p := range binomial(48)[:39] {
		right += p
	}
	if s := stats[1]; used != 7 || math.Abs(s.LogLeft-math.Log(left)) > 1e-9 || math.Abs(s.LogRight-math.Log(right)) > 1e-9 {
		t.Errorf("got %+v from %d words, want tails %g and %g", s, used, left, right)
	}
}

func TestBitRunCatchesStickyBits(t *testing.T) {
	trial.Catches(t, BitRun{Runs: 1e5, Bits: 32}, sticky(1, 0.51))
}

func TestBitRunSurvives(t *testing.T) {
	trial.Survives(t, BitRun{Runs: 1e4, Bits: 3})
	trial.Survives(t, BitRun{Runs: 96, Bits: 32})
	trial.Refuses(t, "Runs", BitRun{Reps: 1000, Runs: 100, Bits: 32})
	trial.Refuses(t, "Bits", BitRun{Runs: 100})
}
