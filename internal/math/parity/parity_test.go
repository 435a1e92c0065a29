package parity

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func randomWords(n int) []uint64 {
	rng, s := rand.NewPCG(1, uint64(n)), make([]uint64, n)
	for i := range s {
		s[i] = rng.Uint64()
	}
	return s
}

func TestColumns(t *testing.T) {
	for _, n := range []int{0, 1, 8, 511, 512, 2049, 8192, 40_003} {
		for _, s := range [][]uint64{randomWords(n), slices.Repeat([]uint64{^uint64(0)}, n)} {
			for _, stride := range []int{1, 3, 31} {
				var want [64]int64
				for i := 0; i < n; i += stride {
					for b := range want {
						want[b] += int64(s[i] >> b & 1)
					}
				}
				cputest.Each(t, func(path string) {
					var got [64]int64
					if Columns(&got, s, stride); got != want {
						t.Errorf("%s, %d words by %d: got %v, want %v", path, n, stride, got, want)
					}
				})
			}
		}
	}
}

func TestDistances(t *testing.T) {
	for _, size := range []int{0, 3, RowWords, 16 * RowWords} {
		s, rows, want := randomWords(size), randomWords(5*size), []int64{1, 1, 1, 1, 1}
		for i, w := range rows {
			want[i/size] += int64(bits.OnesCount64(w ^ s[i%size]))
		}
		cputest.Each(t, func(path string) {
			got := []int64{1, 1, 1, 1, 1}
			if Distances(got, s, rows); !slices.Equal(got, want) {
				t.Errorf("%s, rows of %d: got %v, want %v", path, size, got, want)
			}
		})
	}
}

func TestTranspose(t *testing.T) {
	before := [64]uint64(randomWords(64))
	after := before
	Transpose(&after)
	for row := range 64 {
		for column := range 64 {
			if before[row]>>(63-column)&1 != after[column]>>(63-row)&1 {
				t.Fatalf("row %d, column %d is misplaced", row, column)
			}
		}
	}
}

func TestCountAndWalsh(t *testing.T) {
	var patterns []uint16
	for _, w := range randomWords(1003) {
		patterns = append(patterns, uint16(w))
	}
	counts, got := make([]uint32, 256), make([]int64, 256)
	Count(counts, patterns)
	for i, count := range counts {
		got[i] = int64(count)
	}
	Walsh(got)
	for mask := range got {
		var want int64
		for _, pattern := range patterns {
			want += int64(1 - 2*(bits.OnesCount16(pattern&uint16(mask))%2))
		}
		if got[mask] != want {
			t.Errorf("mask %#x: got %d, want %d", mask, got[mask], want)
		}
	}
}
