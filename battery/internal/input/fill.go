package input

import (
	"io"
	"math/rand/v2"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// filled returns the words of a left-aligned source of 30 bits, with their last two
// bits from a good generator. Two tests of birthday spacings read 31 bits, and the
// run tests of BigCrush would see the ties between numbers that lack two. The bits
// depend only on the place in the stream.
func filled(words io.ReadCloser) io.ReadCloser {
	// Stored results replay only while this key stays as it is.
	noise := rand.NewChaCha8([32]byte([]byte("the bits that a source is short.")))
	var pairs uint64
	left := 0
	return units.Map(words, 4, 4, func(dst, src []byte) {
		out := word.Cast[uint32](dst)
		for i, w := range word.Cast[uint32](src) {
			if left == 0 {
				pairs, left = noise.Uint64(), 32
			}
			out[i] = w&^3 | uint32(pairs&3)
			pairs, left = pairs>>2, left-1
		}
	})
}
