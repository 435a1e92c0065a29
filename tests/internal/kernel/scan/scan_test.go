package scan

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

// drawWords draws words that are random, or rich in the extremes and ties that a
// good source never shows.
func drawWords(t *rapid.T, most int) []uint32 {
	r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	edges := []uint32{0, 1, 1<<31 + 1, 1<<32 - 1, 1 << 31, 1<<31 - 1, 1 << 30}
	edges = edges[r.IntN(len(edges)):]
	edges = edges[:1+r.IntN(len(edges))]
	share := rapid.SampledFrom([]float64{0, 0.5, 1}).Draw(t, "share of edges")
	words := make([]uint32, r.IntN(most+1))
	for i := range words {
		words[i] = r.Uint32()
		if r.Float64() < share {
			words[i] = edges[r.IntN(len(edges))]
		}
	}
	return words
}

func drawDrop(t *rapid.T) uint { return rapid.UintRange(0, 31).Draw(t, "drop") }

// onEveryPath checks what a kernel returns.
func onEveryPath[T comparable](t *rapid.T, want []T, kernel func() []T) {
	t.Helper()
	cputest.Each(t, func(path string) {
		if got := kernel(); !slices.Equal(got, want) {
			t.Fatalf("path %s:\ngot  %v\nwant %v", path, got, want)
		}
	})
}

// where returns the indices below n at which the condition holds.
func where(n int, holds func(i int) bool) (indices []uint16) {
	for i := range n {
		if holds(i) {
			indices = append(indices, uint16(i))
		}
	}
	return indices
}

func TestMarks(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		words, drop := append(drawWords(t, 500), 7), drawDrop(t)
		first, size := rapid.OneOf(rapid.Just(uint32(0)), rapid.Uint32()).Draw(t, "first"), rapid.Uint32().Draw(t, "size")
		marks, places := make([]uint64, 8), make([]uint16, 512+Slack)
		inside := where(len(words), func(i int) bool { return words[i]<<drop-first < size })
		onEveryPath(t, inside, func() []uint16 { return Positions(places, Inside(marks, words, drop, first, size)) })

		from := rapid.IntRange(0, len(words)-1).Draw(t, "from")
		to := rapid.IntRange(from+1, len(words)).Draw(t, "to")
		between := slices.DeleteFunc(inside, func(i uint16) bool { return int(i) < from || int(i) >= to })
		if got := Count(marks, uint(from), uint(to)); got != len(between) {
			t.Fatalf("counted %d marks, want %d", got, len(between))
		}

		rising := where(len(words)-1, func(i int) bool { return words[i]<<drop <= words[i+1]<<drop })
		onEveryPath(t, rising, func() []uint16 { return Positions(places, AtMost(marks, words[:len(words)-1], words[1:], drop)) })
	})
}

func TestCellsAndHands(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		words, drop := drawWords(t, 500), drawDrop(t)
		n := rapid.OneOf(rapid.SampledFrom([]int{2, 8, 64, 128, 256}), rapid.IntRange(1, 256)).Draw(t, "cells")
		cells := make([]uint8, len(words))
		for i, w := range words {
			cells[i] = uint8(float64(w<<drop) / (1 << 32) * float64(n))
		}
		onEveryPath(t, cells, func() []uint8 { return Cells(make([]uint8, 500), words, drop, n) })

		if n > 64 {
			return
		}
		cards := rapid.IntRange(1, 9).Draw(t, "cards") * rapid.SampledFrom([]int{8, 1}).Draw(t, "unit")
		hands := make([]int64, 65)
		for ; len(cells) >= cards; cells = cells[cards:] {
			hands[len(slices.Compact(slices.Sorted(slices.Values(cells[:cards]))))]++
		}
		onEveryPath(t, hands, func() []int64 {
			var counts [65]int64
			Hands(&counts, words, cards, drop, n)
			return counts[:]
		})
	})
}

// feed gives a scanner the words in pieces, and returns how many it used.
func feed(scan func([]uint32, int) (used, finished int), words []uint32, piece, most int) (total int64) {
	for most > 0 && len(words) > 0 {
		used, finished := scan(words[:min(piece, len(words))], most)
		if used == 0 {
			break
		}
		words, most, total = words[used:], most-finished, total+int64(used)
	}
	return total
}

func TestCoupons(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		words, drop := drawWords(t, 2*Block), drawDrop(t)
		kinds, most := rapid.IntRange(2, MaxDraws).Draw(t, "kinds"), rapid.IntRange(1, 1000).Draw(t, "most")
		want := make([]int64, 65) // the counts, then the words used
		seen, length, left := map[uint64]bool{}, 0, most
		for i := 0; i < len(words) && left > 0; i++ {
			want[64]++
			length++
			seen[uint64(words[i]<<drop)*uint64(kinds)>>32] = true
			if len(seen) < kinds && length == MaxDraws {
				length++
			}
			if len(seen) == kinds || length > MaxDraws {
				want[length]++
				seen, length, left = map[uint64]bool{}, 0, left-1
			}
		}
		piece := rapid.IntRange(1, 2*Block).Draw(t, "piece")
		onEveryPath(t, want, func() []int64 {
			c := NewCoupons(drop, kinds)
			used := feed(c.Scan, words, piece, most)
			return append(c.Counts[:], used)
		})
	})
}

func TestSums(t *testing.T) {
	const longest = 70
	cputest.Check(t, func(t *rapid.T) {
		words, drop := drawWords(t, 2*Block), drawDrop(t)
		limit := rapid.Uint64Range(2, 32).Draw(t, "halves")<<31 - rapid.Uint64Range(0, 1<<23).Draw(t, "less")
		most := rapid.IntRange(1, 1000).Draw(t, "most")
		want := make([]int64, longest+2) // the counts, then the words used
		sum, length, left := uint64(0), 0, most
		for i := 0; i < len(words) && left > 0 && length < longest; i++ {
			want[longest+1]++
			length++
			if sum += uint64(words[i] << drop); sum > limit {
				want[length]++
				sum, length, left = 0, 0, left-1
			}
		}
		piece := rapid.SampledFrom([]int{1, 33, 100, 1000, 2 * Block}).Draw(t, "piece")
		onEveryPath(t, want, func() []int64 {
			s := NewSums(drop, limit, longest)
			used := feed(s.Scan, words, piece, most)
			if s.Stalled() != (length == longest) {
				t.Fatalf("stalled is %t at length %d", s.Stalled(), length)
			}
			return append(s.Counts, used)
		})
	})
}

func TestProducts(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		words, drop := drawWords(t, 500), drawDrop(t)
		a, b := words[:len(words)/2], words[len(words)/2:]
		want := make([]uint64, 2)
		for i := range a {
			product := uint64(a[i]<<drop) * uint64(b[i]<<drop)
			want[0] += product / (1 << 32)
			want[1] += product % (1 << 32)
		}
		onEveryPath(t, want, func() []uint64 {
			high, low := Products(a, b, drop)
			return []uint64{high, low}
		})
	})
}

func TestChainEnds(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		words, drop := drawWords(t, 1500), drawDrop(t)
		steps, start := rapid.IntRange(1, 33).Draw(t, "steps"), rapid.Uint32Range(1, 1<<32-1).Draw(t, "start")
		want := slices.Repeat([]uint64{uint64(start)}, len(words)/steps)
		for i, w := range words[:len(want)*steps] {
			want[i/steps] = 1 + want[i/steps]*uint64(w<<drop)/(1<<32)
		}
		onEveryPath(t, want, func() []uint64 { return ChainEnds(make([]uint64, 1500), words, drop, steps, start) })
	})
}

func TestGCDs(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		words, drop := drawWords(t, 1000), drawDrop(t)
		width := 32 - drop - rapid.UintRange(0, 31-drop).Draw(t, "unused bits")
		integer := func(i int) *big.Int { return big.NewInt(int64(words[i] << drop >> (32 - width))) }
		want := make([]uint32, len(words)/2)
		for i := range want {
			if a, b := integer(2*i), integer(2*i+1); a.Sign() != 0 && b.Sign() != 0 {
				want[i] = uint32(new(big.Int).GCD(nil, nil, a, b).Uint64())
			}
		}
		onEveryPath(t, want, func() []uint32 { return GCDs(make([]uint32, 500), words, drop, width) })
	})
}
