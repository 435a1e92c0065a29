package bitstring

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of one replication.
func (t AutoCor) plain(next func() uint32) []float64 {
	pairs := (int(t.Length) - t.Lag) / t.Bits * t.Bits
	s := plainBits(next, t.Drop, t.Bits, pairs+t.Lag+1)
	unlike := 0
	for i := range pairs {
		unlike += s[i] ^ s[i+t.Lag]
	}
	return []float64{float64(2*unlike-pairs) / math.Sqrt(float64(pairs)) / scaled(t.Reps)}
}

func TestAutoCorMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := AutoCor{Length: rapid.Int64Range(300, 9000).Draw(t, "length") + 60000*rapid.SampledFrom([]int64{0, 0, 0, 1, 3}).Draw(t, "blocks")}
		test.Reps, test.Drop, test.Bits = drawCommon(t)
		test.Lag = int(test.Length/2) - rapid.IntRange(0, 140).Draw(t, "gap")
		if rapid.Bool().Draw(t, "near") {
			test.Lag = rapid.IntRange(1, 140).Draw(t, "lag")
		}
		trial.Twin(t, test, summed(test.Reps, test.plain))
	})
}

func TestAutoCorAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "rabbit-30", 19, AutoCor{Reps: 2, Length: 536870880, Bits: 32, Lag: 2})
}

func TestAutoCorCatchesStickyBits(t *testing.T) {
	trial.Catches(t, AutoCor{Length: 1e6, Bits: 32, Lag: 1}, sticky(1, 0.505))
}

func TestAutoCorSurvives(t *testing.T) {
	trial.Survives(t, AutoCor{Length: 1e4, Bits: 3, Lag: 3})
	trial.Refuses(t, "Length", AutoCor{Length: 110, Bits: 32, Lag: 1})
	trial.Refuses(t, "Lag", AutoCor{Length: 1000, Bits: 32, Lag: 501})
}
