package sift

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func TestUpTo(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 200).Draw(t, "n")
		words := rapid.SliceOfN(rapid.Uint32(), n, n).Draw(t, "words")
		lanes, factor := rapid.SampledFrom([]Lanes{All, Even, Odd}).Draw(t, "lanes"), rapid.Uint32().Draw(t, "factor")
		greatest := uint32(math.MaxUint32) >> rapid.IntRange(0, 32).Draw(t, "zeros")
		var want []uint32
		for i, w := range words {
			if w*factor <= greatest && (lanes == All || (lanes == Odd) == (i%2 == 1)) {
				want = append(want, w*factor)
			}
		}
		cputest.Each(t, func(path string) {
			dst := make([]uint32, n+16)
			got := dst[:UpTo(dst, words, lanes, factor, greatest)]
			if !slices.Equal(got, want) || slices.Max(dst[n:]) != 0 {
				t.Fatalf("%s: got %v in %v, want %v", path, got, dst, want)
			}
		})
	})
}

func TestMarks(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		s := make([]byte, rapid.IntRange(1, 1000).Draw(t, "n"))
		for _, at := range rapid.SliceOf(rapid.IntRange(0, len(s)-1)).Draw(t, "marks") {
			s[at] = 0xa7
		}
		var want []uint32
		for from := 0; from+Block <= len(s); from += Block {
			if at := bytes.IndexByte(s[from:from+Block], 0xa7); at >= 0 {
				want = append(want, uint32(from+at))
			}
		}
		cputest.Each(t, func(path string) {
			dst := make([]uint32, len(s)/Block)
			if got := dst[:Marks(dst, s, 0xa7)]; !slices.Equal(got, want) {
				t.Fatalf("%s: got %v, want %v", path, got, want)
			}
		})
	})
}

func TestPlacesAndLowest(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		// A slice of free length is hardly ever long enough for the kernels.
		n := rapid.IntRange(0, 200).Draw(t, "n")
		words := rapid.SliceOfN(rapid.Uint32(), n, n).Draw(t, "words")
		lanes, add := Lanes(rapid.Uint32().Draw(t, "lanes")), rapid.Uint32().Draw(t, "add")
		mask := uint32(3) << rapid.IntRange(0, 31).Draw(t, "shift")
		places, lowest := []uint32{}, make([]uint32, len(words)/32)
		for i, w := range words {
			if (w+add)&mask == 0 && lanes>>(i%32)&1 == 1 {
				places = append(places, uint32(i))
			}
			if i/32 < len(lowest) {
				lowest[i/32] |= w % 2 << (i % 32)
			}
		}
		cputest.Each(t, func(path string) {
			got := make([]uint32, len(words))
			if got = got[:Places(got, words, lanes, add, mask)]; !slices.Equal(got, places) {
				t.Fatalf("%s: places %v, want %v", path, got, places)
			}
			got = make([]uint32, len(lowest))
			if Lowest(got, words); !slices.Equal(got, lowest) {
				t.Fatalf("%s: lowest bits %x, want %x", path, got, lowest)
			}
		})
	})
}
