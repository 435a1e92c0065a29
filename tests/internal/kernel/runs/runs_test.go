package runs

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

// A sample is a string that was built from its runs, and then cut into pieces.
type sample struct {
	first   int   // the bit of the first run
	lengths []int // of the runs
	pieces  [][]uint64
	sizes   []int
}

func newSample(rng *rand.Rand) sample {
	s := sample{first: rng.IntN(2)}
	var all []uint64
	rare, long := 1+rng.IntN(500), 1+rng.IntN(200)
	for i := range 1 + rng.IntN(1<<rng.IntN(16)) {
		length := 1 + rng.IntN(4)
		if rng.IntN(rare) == 0 {
			length = 1 + rng.IntN(long)
		}
		s.lengths = append(s.lengths, length)
		all = append(all, slices.Repeat([]uint64{uint64(s.first+i) & 1}, length)...)
	}
	for len(all) > 0 {
		n := min(len(all), rng.IntN(2<<rng.IntN(17)))
		piece := make([]uint64, n/64+1)
		piece[n/64] = rng.Uint64() >> (n % 64) // the bits past the end must not count
		for i, bit := range all[:n] {
			piece[i/64] |= bit << (63 - i%64)
		}
		s.pieces, s.sizes, all = append(s.pieces, piece), append(s.sizes, n), all[n:]
	}
	return s
}

func TestTally(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		s := newSample(rng)
		last := len(s.lengths) - 1
		var want [2][Long]int64
		for i, length := range s.lengths[:last] {
			want[(s.first+i)&1][min(length, Long)-1]++
		}
		cputest.Each(t, func(path string) {
			var tally Tally
			for i, piece := range s.pieces {
				tally.Add(piece, s.sizes[i])
			}
			for bit := range want {
				if got := tally.Lengths(bit, Long); !slices.Equal(got, want[bit][:]) {
					t.Fatalf("%s, round %d: runs of %d are\n%d, want\n%d", path, round, bit, got, want[bit])
				}
			}
			if bit, length := tally.Open(); bit != (s.first+last)&1 || length != min(s.lengths[last], Long) {
				t.Fatalf("%s, round %d: the open run is %d of %d", path, round, length, bit)
			}
		})
	}
}

func TestRecord(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for round := range 300 {
		s := newSample(rng)
		want := Record{First: int64(s.first * s.lengths[0])}
		for i, length := range s.lengths {
			want.Open = int64((s.first + i) & 1 * length)
			want.Longest, want.Bits = max(want.Longest, want.Open), want.Bits+int64(length)
		}
		cputest.Each(t, func(path string) {
			var added, joined Record
			for i, piece := range s.pieces {
				var alone Record
				alone.Add(piece, s.sizes[i])
				joined.Join(alone)
				added.Add(piece, s.sizes[i])
			}
			if added != want || joined != want {
				t.Fatalf("%s, round %d: %+v added and %+v joined, want %+v", path, round, added, joined, want)
			}
		})
	}
}
