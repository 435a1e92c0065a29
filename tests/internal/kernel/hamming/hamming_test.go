package hamming

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func randomWords(rng *rand.Rand, n int) []uint32 {
	words := make([]uint32, n, n+rng.IntN(20))
	for i := range cap(words) {
		words[:cap(words)][i] = rng.Uint32()
	}
	return words
}

func TestRecords(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 600 {
		size, mask, last := 1+round%70, rng.Uint32(), rng.Uint32()
		want := make([]uint16, rng.IntN(50))
		words := randomWords(rng, len(want)*size)
		for i, w := range words {
			if i%size == size-1 {
				w &= last
			} else {
				w &= mask
			}
			want[i/size] += uint16(bits.OnesCount32(w))
		}
		cputest.Each(t, func(path string) {
			got := make([]uint16, len(want), len(want)+rng.IntN(5))
			if Records(got, words, size, mask, last); !slices.Equal(got, want) {
				t.Fatalf("%s, records of %d: got %d, want %d", path, size, got, want)
			}
		})
	}
}

func TestRecordsReachMaxWeight(t *testing.T) {
	const size, ones = 2048, 1<<32 - 1
	words := slices.Repeat([]uint32{ones}, 6*size)
	cputest.Each(t, func(path string) {
		got := make([]uint16, 5, 8)
		if Records(got, words, size, ones, ones>>1); slices.Min(got) != MaxWeight {
			t.Errorf("%s: got %d", path, got)
		}
	})
}

func TestParts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		words, masks := randomWords(rng, rng.IntN(50)), randomWords(rng, 2+round%3)
		var want []uint16
		for _, w := range words {
			for _, mask := range masks {
				want = append(want, uint16(bits.OnesCount32(w&mask)))
			}
		}
		cputest.Each(t, func(path string) {
			got := make([]uint16, len(want))
			if Parts(got, words, masks); !slices.Equal(got, want) {
				t.Fatalf("%s, %d parts: got %d, want %d", path, len(masks), got, want)
			}
		})
	}
}

func TestNeighbours(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 200 {
		length := []int{1, 30, 1<<15 - 1, 1 << 15, MaxWeight}[round%5]
		weights := make([]uint16, rng.IntN(80))
		var want, before int64
		for i := range weights {
			weights[i] = uint16([]int{0, length, rng.IntN(length)}[rng.IntN(3)])
			excess := 2*int64(weights[i]) - int64(length)
			want, before = want+before*excess, excess
		}
		cputest.Each(t, func(path string) {
			if got := Neighbours(weights, length); got != want {
				t.Fatalf("%s, length %d: got %d, want %d", path, length, got, want)
			}
		})
	}
}

func TestLagged(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for lag := range 200 {
		n := rng.IntN(20)
		s := make([]uint64, n+lag/64+1)
		for i := range s {
			s[i] = rng.Uint64()
		}
		var want int64
		for i := range 64 * n {
			want += int64((s[i/64]<<(i%64) ^ s[(i+lag)/64]<<((i+lag)%64)) >> 63)
		}
		cputest.Each(t, func(path string) {
			if got := Lagged(s, n, lag); got != want {
				t.Fatalf("%s, lag %d: got %d, want %d", path, lag, got, want)
			}
		})
	}
}
