package monitor

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/crush-rng/crush/tests"
)

// randomValues returns n values of some bits.
func randomValues(n, bits int) []uint64 {
	rng, values := rand.NewPCG(uint64(n), uint64(bits)), make([]uint64, n)
	for i := range values {
		values[i] = rng.Uint64() >> (64 - bits)
	}
	return values
}

// wordsOf is the plain definition of the words that values make.
func wordsOf(values []uint64, bits int) (words []uint32) {
	var open uint32
	for i, value := range values {
		if bits == 64 {
			words = append(words, uint32(value), uint32(value>>32))
			continue
		}
		for b := range bits {
			open = open<<1 | uint32(value>>(bits-1-b)&1)
			if (i*bits+b)%32 == 31 {
				words = append(words, open)
			}
		}
	}
	return words
}

// pieces cuts words as a battery does.
func pieces(words []uint32) (all [][]uint32) {
	for at := 0; at < len(words); {
		end := min(at+min(max(at, 256), pieceWords), len(words))
		all, at = append(all, words[at:end]), end
	}
	return all
}

// watch shows a monitor some words, cut as a battery cuts them. It returns the
// tally as its own type.
func watch(m tests.Monitor, bits int, words []uint32) tests.Tally {
	tally := m.Start(bits).(resumable).stateful
	for _, piece := range pieces(words) {
		tally.Observe(piece)
	}
	return tally
}

// atOnce shows a monitor some values in one piece.
func atOnce(m tests.Monitor, bits int, values []uint64) tests.Tally {
	tally := m.Start(bits).(resumable).stateful
	tally.Observe(wordsOf(values, bits))
	return tally
}

func TestReaderFindsValues(t *testing.T) {
	for bits := 1; bits <= 64; bits++ {
		values, width := randomValues(40_001/bits, bits), min(bits, 32)
		words := wordsOf(values, bits)
		values = values[:32*len(words)/bits]
		for _, step := range []int64{1, 7} {
			var top, low, wantTop, wantLow []uint32
			var whole []uint64
			for i := 0; i < len(values); i += int(step) {
				wantTop, wantLow = append(wantTop, uint32(values[i]>>(bits-width))<<(32-width)), append(wantLow, uint32(values[i]))
			}
			r := reader{bits: bits}
			for _, piece := range pieces(words) {
				r.next(piece)
				top = append(top, r.take(false, step, len(values))...)
				low = append(low, r.take(true, step, len(values))...)
				whole = append(whole, r.whole(nil, len(values))...)
			}
			if !slices.Equal(top, wantTop) || !slices.Equal(low, wantLow) || !slices.Equal(whole, values) {
				t.Errorf("values of %d bits, by %d, are misread", bits, step)
			}
		}
	}
}

func TestPaceSpreadsItsShare(t *testing.T) {
	p, piece := pace{whole: mib, sparsest: 16}, make([]uint32, pieceWords)
	taken, waited := 0, 0
	for i := range 1 << 16 {
		waited++
		if p.takes(piece) {
			taken, waited = taken+1, 0
		}
		if i < 16 && waited > 0 || waited > 3*16*runPieces {
			t.Fatalf("piece %d is the %dth in a row that is left", i, waited)
		}
	}
	if taken < 1<<12 || taken > 1<<12+1<<7 {
		t.Errorf("took %d pieces, want a few more than %d", taken, 1<<12)
	}
}
