package relation

import (
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/tests/internal/monitor/tally/tallytest"
)

// drawSize draws the bits of a value, from least to 64.
func drawSize(t *rapid.T, least int) int {
	return rapid.OneOf(rapid.SampledFrom([]int{16, 31, 32, 64}), rapid.IntRange(least, 64)).Draw(t, "bits")
}

// drawValues draws the values that fill from 1 KiB to the given bytes. They are
// good, or have one of the flaws that the monitors look for.
func drawValues(t *rapid.T, bits, mostBytes int) (values []uint64, words []uint32) {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	pairs := 128 + rng.IntN(mostBytes/8-127)
	values = make([]uint64, 64*pairs/bits+1)
	kind := rapid.SampledFrom([]string{"good", "congruential", "sum", "difference", "xor", "cycle", "few values"}).Draw(t, "kind")
	long := 2 + rng.IntN(60)
	short := 1 + rng.IntN(long-1)
	state := rng.Uint64()
	for i := range values {
		x := rng.Uint64()
		switch {
		case kind == "congruential":
			state = 6364136223846793005*state + 1
			x = state >> (64 - bits)
		case kind == "few values":
			x %= 40
		case i < long:
		case kind == "sum":
			x = values[i-long] + values[i-short]
		case kind == "difference":
			x = values[i-long] - values[i-short] - x%6 // the borrow is at times too large
		case kind == "xor":
			x = tallytest.WithBit(x, 0, values[i-long]^values[i-short]>>(bits-1))
		case kind == "cycle":
			x = values[i-long]
		}
		values[i] = x & (1<<bits - 1)
	}
	return values, tallytest.WordsOf(values, bits)[:2*pairs]
}

// wholeValues returns those of the values that end within some words.
func wholeValues(values []uint64, bits int, words []uint32) []uint64 {
	return values[:32*len(words)/bits]
}

// near reports whether x, modulo 2^bits, is from -radius to radius-1.
func near(x uint64, bits int, radius uint64) bool { return (x+radius)%(1<<bits) < 2*radius }
