package generators_test

import (
	"encoding/binary"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/generators"
)

func TestGoGeneratorsAsSources(t *testing.T) {
	start := func(seed uint64) *rand.PCG { return rand.NewPCG(seed, 2) }
	want := start(7).Uint64()
	for _, src := range []generators.Source{
		generators.FromSeed("seeded", start), generators.FromRand("value", start(7)), generators.FromFunc("func", start(7).Uint64),
	} {
		if got := binary.LittleEndian.Uint64(streamStart(t, src, 7, 8)); got != want || src.Info().Width != 64 {
			t.Errorf("%+v starts with %x, want %x", src.Info(), got, want)
		}
	}
	n := uint16(0)
	counter := generators.FromFunc("counter", func() uint16 { n++; return n })
	if got := streamStart(t, counter, 0, 4); string(got) != "\x01\x00\x02\x00" || counter.Info().Width != 16 {
		t.Errorf("%+v starts with %x", counter.Info(), got)
	}
}

func TestGoSourcesRefuseMisuse(t *testing.T) {
	single := generators.FromRand("single", rand.NewPCG(1, 2))
	if _, err := single.Open(t.Context(), 0); err != nil {
		t.Fatal(err)
	}
	for _, src := range []generators.Source{
		single, generators.FromRand("nil", nil), generators.FromFunc[uint32]("nil", nil), generators.FromSeed[rand.Source]("nil", nil),
		generators.FromSeed32[*lcg]("nil", nil),
	} {
		if _, err := src.Open(t.Context(), 0); err == nil {
			t.Errorf("%s opened", src.Info().Name)
		}
	}
}
