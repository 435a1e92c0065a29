package lincomp

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// plainJumps is Berlekamp and Massey's algorithm, with a byte for a bit.
func plainJumps(s []byte) (jumps [][2]int, complexity int) {
	current, previous := make([]byte, len(s)+1), make([]byte, len(s)+1)
	current[0], previous[0] = 1, 1
	failed := -1
	for at := range s {
		var discrepancy byte
		for i := 0; i <= complexity; i++ {
			discrepancy ^= current[i] & s[at-i]
		}
		if discrepancy == 0 {
			continue
		}
		old := slices.Clone(current)
		for i := at - failed; i < len(current); i++ {
			current[i] ^= previous[i-(at-failed)]
		}
		if 2*complexity <= at {
			jumps = append(jumps, [2]int{at, at + 1 - 2*complexity})
			complexity, previous, failed = at+1-complexity, old, at
		}
	}
	return jumps, complexity
}

func TestProfileMatchesBerlekampMassey(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		r := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		// A recurrence with rare faults has long flat stretches and large jumps.
		lag, faults := 2+r.IntN(300), rapid.SampledFrom([]int{2, 100, 1000}).Draw(t, "faults")
		s := make([]byte, r.IntN(rapid.SampledFrom([]int{130, 3000}).Draw(t, "length")))
		packed := make([]uint64, len(s)/64+1)
		packed[len(s)/64] = r.Uint64() >> (len(s) % 64)
		for i := range s {
			if i >= lag {
				s[i] = s[i-lag] ^ s[i-lag/2]
			}
			if r.IntN(faults) == 0 {
				s[i] ^= 1
			}
			packed[i/64] |= uint64(s[i]) << (63 - i%64)
		}
		var jumps [][2]int
		got, err := Profile(t.Context(), packed, len(s), func(at, size int) { jumps = append(jumps, [2]int{at, size}) })
		if wantJumps, want := plainJumps(s); err != nil || got != want || !slices.Equal(jumps, wantJumps) {
			t.Fatalf("complexity %d by %v, error %v; want %d by %v", got, jumps, err, want, wantJumps)
		}
	})
}

// The example is that of NIST SP 800-22, section 2.10.4.
func TestProfileOfNISTExample(t *testing.T) {
	if got, err := Profile(t.Context(), []uint64{0b1101011110001 << 51}, 13, nil); got != 4 || err != nil {
		t.Errorf("complexity %d, error %v; want 4", got, err)
	}
}

func BenchmarkProfile(b *testing.B) {
	const n = 400_000
	r, s := rand.NewPCG(1, 2), make([]uint64, n/64)
	for i := range s {
		s[i] = r.Uint64()
	}
	for b.Loop() {
		if _, err := Profile(b.Context(), s, n, nil); err != nil {
			b.Fatal(err)
		}
	}
}

func TestProfileHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := slices.Repeat([]uint64{1}, 1000)
	s[500] = 3
	if got, err := Profile(ctx, s, 64*len(s), func(int, int) { cancel() }); got != 64 || !errors.Is(err, context.Canceled) {
		t.Errorf("complexity %d, error %v", got, err)
	}
}
