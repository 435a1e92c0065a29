package euclid

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

// The two greatest Fibonacci numbers that fit in a word.
const fibonacci46, fibonacci47 = 1836311903, 2971215073

func TestKnownPairs(t *testing.T) {
	// The second is the example of Marsaglia and Tsang's paper.
	for _, c := range []struct {
		a, b uint32
		want Result
	}{{fibonacci46, fibonacci47, Result{1, MaxSteps}}, {366, 297, Result{3, 5}}, {0, 7, Result{7, 0}}, {7, 0, Result{7, 0}}} {
		if got := pair(c.a, c.b); got != c.want {
			t.Errorf("%d and %d: got %+v, want %+v", c.a, c.b, got, c.want)
		}
	}
}

func TestEveryPath(t *testing.T) {
	var words []uint32
	edges := []uint32{0, 1, 2, 3, 1<<31 - 1, 1 << 31, 1<<32 - 2, 1<<32 - 1, fibonacci46, fibonacci47}
	for _, a := range edges {
		for _, b := range edges {
			words = append(words, a, b)
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 20001 {
		words = append(words, random.Uint32(), random.Uint32(), random.Uint32()>>random.IntN(32), random.Uint32()>>random.IntN(32))
	}
	cputest.Each(t, func(path string) {
		for i, got := range Run(make([]Result, len(words)), words) {
			a, b := words[2*i], words[2*i+1]
			divisor := new(big.Int).GCD(nil, nil, big.NewInt(int64(a)), big.NewInt(int64(b)))
			if got != pair(a, b) || uint64(got.Divisor) != divisor.Uint64() {
				t.Fatalf("path %s, %d and %d: got %+v, want %+v with divisor %v", path, a, b, got, pair(a, b), divisor)
			}
		}
	})
}
