package external

import (
	"bytes"
	"io"
	"maps"
	"math"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/word"
)

func TestCompiledStartsAreThoseOfItsStreams(t *testing.T) {
	inFolder(t, map[string]string{
		"plain.c":  splitMix,
		"narrow.c": "static unsigned long x;\nvoid seed(int s) { x = s; }\nlong next(void) { x = x * 69069 + 1; return x >> 1 & 0x7fffffff; }",
		"stale.c":  mixer + "static uint64_t key, count;\nvoid seed(uint64_t s) { key = s; }\nuint64_t next(void) { return mix(key ^ mix(count++)); }",
		"mix.c":    "uint32_t f(uint32_t x) { return x * 0x9e3779b9 ^ x >> 7; }",
		"std.cpp":  "#include <random>",
	})
	type facts struct {
		seeds      generators.Seeds
		oneProcess bool
	}
	of32 := generators.SeedRange{Max: math.MaxUint32}
	cases := map[string]facts{"c:narrow.c": {of32, true}}
	if !testing.Short() {
		maps.Copy(cases, map[string]facts{
			"c:plain.c": {nil, true}, "c:plain.c,seedbits=32": {of32, true}, "c:stale.c": {nil, false}, "c:mix.c,mix=f": {of32, true},
			"c:std.cpp,class=std::mt19937": {of32, true},
		})
	}
	for name, want := range cases {
		src, err := Compiled(t.Context(), name, Format{})
		if err != nil {
			t.Fatal(err)
		}
		own, err := src.(*compiled).OpenStarts(t.Context())
		if got := (facts{src.Info().Seeds, own != nil}); err != nil || got != want || src.Info().Mixer != strings.Contains(name, "mix=") {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
		if own != nil {
			own.Close()
		}
		reversed, _ := generators.Reversed.Of(src)
		holdStartsToStreams(t, src)
		holdStartsToStreams(t, reversed)
	}
}

func holdStartsToStreams(t *testing.T, src generators.Source) {
	t.Helper()
	starts, err := generators.OpenStarts(t.Context(), src)
	if err != nil {
		t.Fatal(err)
	}
	defer starts.Close()
	const size = 24
	seeds := []uint64{5, 0, 1 << 31}
	got, want := word.Aligned[byte](len(seeds)*size), make([]byte, size)
	if err := starts.Fill(got, seeds); err != nil {
		t.Fatal(err)
	}
	for i, seed := range seeds {
		r, err := src.Open(t.Context(), seed)
		if err == nil {
			_, err = io.ReadFull(r, want)
			r.Close()
		}
		if err != nil || !bytes.Equal(got[i*size:][:size], want) {
			t.Errorf("%s, seed %d: %x, want %x, %v", src.Info().Name, seed, got[i*size:][:size], want, err)
		}
	}
}

func TestCompiledTakesMacros(t *testing.T) {
	inFolder(t, map[string]string{
		"f.c":    "#include \"step.h\"\n#define FIXED 0\n#ifdef TWICE\n#define K 2\n#else\n#define K 1\n#endif\nuint8_t f(uint8_t x) { return x + K * STEP + FIXED; }",
		"step.h": "#ifndef STEP\n#define STEP 1\n#endif\n",
	})
	sums := map[string]byte{"STEP=3/TWICE": 6}
	if !testing.Short() {
		sums["STEP=1"], sums["STEP=0x10"] = 1, 16
	}
	for define, want := range sums {
		src, err := Compiled(t.Context(), "c:f.c,mix=f,define="+define, Format{})
		if err != nil {
			t.Fatal(err)
		}
		if got := firstBytes(t, src, 1)[0] - 12345%256; got != want {
			t.Errorf("%s adds %d, want %d", define, got, want)
		}
	}
	for define, want := range map[string]string{
		"FIXED=2": "#ifndef FIXED", "FIXED=0": "#ifndef FIXED", "STEP=2/STPE=2": "never uses STPE", "STEP=1/STEP=2": "twice", "=3": "defines no macro", "STEP=": "defines no macro",
	} {
		if _, err := Compiled(t.Context(), "c:f.c,mix=f,define="+define, Format{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", define, err, want)
		}
	}
}
