package nonlinear

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/generators/internal/enginetest"
)

func TestOutsideImplementations(t *testing.T) {
	enginetest.Package{Entries: Entries}.MatchesOutside(t, goPCG, operatingSystem)
}

func TestPCGIsGos(t *testing.T) {
	enginetest.SameAs(t, goPCG, func(seed uint64) func() uint64 { return rand.NewPCG(seed, 0).Uint64 })
}

func TestSystemNeverRepeats(t *testing.T) {
	var a, b [8]uint32
	operatingSystem.Start(1).Fill(a[:])
	operatingSystem.Start(1).Fill(b[:])
	if a == b {
		t.Errorf("two streams both begin %x", a)
	}
}

func TestMiddleSquareDrawsLastingSeeds(t *testing.T) {
	words := make([]uint32, lastingValues)
	for random := range uint64(20) {
		middleSquare.Start(middleSquare.Seeds.Draw(random << random)).Fill(words)
		slices.Sort(words)
		if len(slices.Compact(words)) < lastingValues-1 {
			t.Errorf("the seed drawn from %d repeats itself", random<<random)
		}
	}
}

func TestInversiveRefusesTheModulus(t *testing.T) {
	if inversive.Start(1).UnmarshalBinary([]byte{0xff, 0xff, 0xff, 0x7f}) == nil {
		t.Error("it took 2^31 - 1 as its state")
	}
}
