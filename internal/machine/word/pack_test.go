package word

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func TestPack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for width := 1; width <= 32; width++ {
		for drop := range 33 - width {
			src := make([]uint32, rng.IntN(1400))
			want := make([]uint64, (len(src)*width+63)/64+1)
			for i := range src {
				src[i] = rng.Uint32()
				for b := range width {
					at := i*width + b
					want[at/64] |= uint64(src[i]>>(31-drop-b)&1) << (63 - at%64)
				}
			}
			cputest.Each(t, func(path string) {
				got := make([]uint64, len(want))
				if Pack(got, slices.Clone(src), drop, width); !slices.Equal(got, want) {
					t.Fatalf("%s, %d words, drop %d, width %d:\n%x, want\n%x", path, len(src), drop, width, got, want)
				}
			})
		}
	}
}

func BenchmarkPack(b *testing.B) {
	src, dst := Aligned[uint32](4096), Aligned[uint64](2048)
	for _, width := range []int{1, 3, 10, 30, 32} {
		cputest.Each(b, func(path string) {
			b.Run(fmt.Sprintf("%d/%s", width, path), func(b *testing.B) {
				b.SetBytes(int64(4 * len(src)))
				for b.Loop() {
					Pack(dst, src, 0, width)
				}
			})
		})
	}
}
