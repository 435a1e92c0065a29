package kit

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
)

func TestFieldReadsExactlyItsBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	words := make([]uint32, 20000)
	for i := range words {
		words[i] = rng.Uint32()
	}
	rapid.Check(t, func(t *rapid.T) {
		f := Field{Bits: rapid.IntRange(1, 32).Draw(t, "bits")}
		f.Drop = rapid.IntRange(0, 32-f.Bits).Draw(t, "drop")
		n := rapid.IntRange(0, len(words)*f.Bits).Draw(t, "n")
		want := make([]uint64, (n+63)/64)
		for i := range n {
			want[i/64] |= uint64(words[i/f.Bits]>>(31-f.Drop-i%f.Bits)&1) << (63 - i%64)
		}
		in := tests.NewInput(t.Context(), bytes.NewReader(word.Cast[byte](words[:f.Words(int64(n))])))
		var got []uint64
		total, buf := 0, make([]uint64, rapid.IntRange(f.Bits, 5000).Draw(t, "buffer"))
		err := f.Blocks(in, buf, int64(n), func(block []uint64, bits int) { got, total = append(got, block...), total+bits })
		if err != nil || total != n || in.Used() != f.Words(int64(n)) || !slices.Equal(got, want) {
			t.Fatalf("%d bits from %d words, error %v:\n%x, want\n%x", total, in.Used(), err, got, want)
		}
	})
}
