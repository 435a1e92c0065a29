package bitstring

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/kernel/border"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication. Package border's tests check the populations.
func (t PeriodsInStrings) plain(next func() uint32) []float64 {
	var dist []float64
	place := map[border.Set]int{}
	for i, p := range border.Populations(t.Bits) {
		dist, place[p.Set] = append(dist, float64(p.Strings)/float64(int64(1)<<t.Bits)), i
	}
	var outcomes []int
	for range t.Strings {
		s, set := plainBits(next, t.Drop, t.Bits, t.Bits), border.Set(0)
		for period := 1; period < t.Bits; period++ {
			set <<= 1
			if slices.Equal(s[period:], s[:t.Bits-period]) {
				set++
			}
		}
		outcomes = append(outcomes, place[set])
	}
	return []float64{plainFit(dist, outcomes)}
}

func TestPeriodsInStringsMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := PeriodsInStrings{Strings: rapid.Int64Range(30, 1500).Draw(t, "strings")}
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		test.Drop, test.Bits = min(test.Drop, 30), max(test.Bits, 2)
		twinOnRuns(t, test, summed(test.Reps, test.plain))
	})
}

func TestPeriodsInStringsAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-25", 10, PeriodsInStrings{Strings: 1 << 20, Bits: 31})
}

func TestPeriodsInStringsHasTwoClassesAtItsSmallest(t *testing.T) {
	for bits := 2; bits <= 32; bits++ {
		trial.Run(t, PeriodsInStrings{Strings: 30, Bits: bits}, trial.Good(t, 1))
	}
}

func TestPeriodsInStringsCatchesAnOddLastBit(t *testing.T) {
	trial.Catches(t, PeriodsInStrings{Strings: 1e4, Bits: 31}, trial.Open(t, "randu", generators.All, 1))
}

func TestPeriodsInStringsSurvives(t *testing.T) {
	trial.Survives(t, PeriodsInStrings{Strings: 1e3, Bits: 30})
	trial.Survives(t, PeriodsInStrings{Strings: 1e3, Bits: 10})
	trial.Refuses(t, "Strings", PeriodsInStrings{Strings: 29, Bits: 30})
	trial.Refuses(t, "Bits", PeriodsInStrings{Strings: 100, Bits: 1})
}
