package border

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func TestOf(t *testing.T) {
	if got := Of(0b1011011, 7); got != 1<<0|1<<3 {
		t.Errorf("1011011 has borders %d, want 1 and 4", got.Lengths())
	}
}

func TestPopulationsMatchAnEnumeration(t *testing.T) {
	for n := 1; n <= 17; n++ {
		want := map[Set]int64{}
		for x := range uint32(1) << n {
			want[Of(x, n)]++
		}
		got := map[Set]int64{}
		for _, p := range Populations(n) {
			got[p.Set] = p.Strings
		}
		if !maps.Equal(got, want) {
			t.Errorf("%d bits: got %v, want %v", n, got, want)
		}
	}
}

// The strings without a border obey u(2n+1) = 2u(2n) and u(2n) = 2u(2n-1) - u(n)
// (Nielsen, "A note on bifix-free sequences", 1973).
func TestPopulationsOfLongStrings(t *testing.T) {
	unbordered := []int64{1, 2}
	for n := 2; n <= 32; n++ {
		unbordered = append(unbordered, 2*unbordered[n-1]-int64(1-n%2)*unbordered[n/2])
		all := Populations(n)
		if all[0].Strings != unbordered[n] {
			t.Errorf("%d strings of %d bits have no border, want %d", all[0].Strings, n, unbordered[n])
		}
		for _, p := range all {
			if p.Strings < 2 {
				t.Errorf("%d bits: %+v", n, p)
			}
		}
	}
}

func TestCensus(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 160 {
		width := 1 + round%32
		drop := rng.IntN(33 - width)
		words, want := make([]uint32, rng.IntN(20000>>(round%5))), map[Set]int64{}
		for i := range words {
			w := rng.Uint32()
			if period := 1 + rng.IntN(64); period < 32 { // give it long borders, or nearly
				for w &= 1<<period - 1; period < 32; period *= 2 {
					w |= w << period
				}
				w ^= 1 << rng.IntN(64)
			}
			words[i] = w
			want[Of(w<<drop>>(32-width), width)]++
		}
		census := NewCensus(drop, width)
		cputest.Each(t, func(path string) {
			cut := rng.IntN(len(words) + 1)
			census.Add(words[:cut])
			census.Add(words[cut:])
			if got := census.Take(); !maps.Equal(got, want) {
				t.Fatalf("%s, drop %d, width %d: got %v, want %v", path, drop, width, got, want)
			}
		})
	}
}
