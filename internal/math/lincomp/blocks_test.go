package lincomp

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/word"
)

func TestBlocksMatchProfile(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, size := range []int{1, 7, 64, 65, 500} {
		const count = 150
		s := make([]uint64, count*size/64+1)
		for i := range s {
			// Long gaps make for complexities far from the mean.
			if i%40 < 20 {
				s[i] = r.Uint64()
			}
		}
		var want []int
		for at := 0; at < count*size; at += size {
			var block []uint64
			for i := 0; i < size; i += 64 {
				block = append(block, word.Window(s, at+i))
			}
			complexity, _ := Profile(t.Context(), block, size, nil)
			want = append(want, complexity)
		}
		cputest.Each(t, func(path string) {
			var got []int
			err := Blocks(t.Context(), s, count, size, func(complexity int) { got = append(got, complexity) })
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("blocks of %d bits on path %s: %v, error %v; want %v", size, path, got, err, want)
			}
		})
	}
}
