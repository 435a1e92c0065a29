package recency

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func TestTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	// Starting late gives the blocks that have not appeared the longest spacings.
	for _, start := range []uint32{1, math.MaxUint32 - 3000} {
		blocks, last, want := make([]uint32, 2999), map[uint32]uint32{}, 0.0
		for i := range blocks {
			blocks[i] = rng.Uint32N(1 << 14)
			now := start + uint32(i)
			want += math.Log2(float64(now - last[blocks[i]]))
			last[blocks[i]] = now
		}
		var sums []float64
		cputest.Each(t, func(string) {
			table := New(make([]uint32, 1<<14))
			table.now = start
			table.Measure(slices.Clone(blocks))
			sums = append(sums, table.SumLog2())
		})
		if slices.Min(sums) != slices.Max(sums) || math.Abs(sums[0]/want-1) > 1e-12 {
			t.Errorf("from %d: the paths give %v, want %v", start, sums, want)
		}
	}
}

func TestSplit(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 200 {
		perWord := 2 + round%3
		length := 1 + rng.IntN(32/perWord)
		low, words := rng.IntN(33-length*perWord), make([]uint32, rng.IntN(30))
		var want []uint32
		for i := range words {
			words[i] = rng.Uint32()
			for part := range perWord {
				want = append(want, words[i]>>(low+part*length)%(1<<length))
			}
		}
		cputest.Each(t, func(path string) {
			got := make([]uint32, len(want))
			if Split(got, words, low, length, perWord); !slices.Equal(got, want) {
				t.Fatalf("%s, %d blocks of %d bits from bit %d: got %x, want %x", path, perWord, length, low, got, want)
			}
		})
	}
}

func TestUnpack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 400 {
		stride := 1 + round%40
		length, want := max(1, min(stride, 32)-rng.IntN(3)), make([]uint32, rng.IntN(300))
		s := make([]uint64, len(want)*stride/64+1+rng.IntN(6))
		for i := range s {
			s[i] = rng.Uint64()
		}
		for i := range want {
			for at := i * stride; at < i*stride+length; at++ {
				want[i] = want[i]<<1 | uint32(s[at/64]<<(at%64)>>63)
			}
		}
		cputest.Each(t, func(path string) {
			got := make([]uint32, len(want))
			if Unpack(got, s, length, stride); !slices.Equal(got, want) {
				t.Fatalf("%s, %d bits in every %d: got %x, want %x", path, length, stride, got, want)
			}
		})
	}
}
