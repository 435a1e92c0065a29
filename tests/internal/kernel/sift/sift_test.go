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
