package counter

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/enginetest"
)

func TestOutsideImplementations(t *testing.T) {
	enginetest.Package{Entries: Entries}.MatchesOutside(t, chaCha8)
}

func TestChaCha8IsGos(t *testing.T) {
	enginetest.SameAs(t, chaCha8, func(seed uint64) func() uint64 {
		var key [32]byte
		binary.LittleEndian.PutUint64(key[:], seed)
		return rand.NewChaCha8(key).Uint64
	})
}

func TestPositionOutOfRangeIsRefused(t *testing.T) {
	for _, e := range []*generators.Entry{philox4x32, philox4x64, threefry4x64, aesCTR, chaCha8, chaCha20} {
		g := e.Start(1)
		state, err := g.MarshalBinary()
		if err != nil {
			t.Fatal(err)
		}
		state[len(state)-1] = 124
		if g.UnmarshalBinary(state) == nil {
			t.Errorf("%s took it", e.Name)
		}
	}
}
