package monitor

import (
	"encoding/binary"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/radix"
	"github.com/crush-rng/crush/tests/internal/kernel/sift"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

// RepeatedBlocks looks for a stretch of the stream that comes again, at any distance
// in bytes. It marks places by their content, one in about 290 bytes, and counts the
// repeats among the eight bytes that follow the marks. It also counts the words that
// equal a recent one, which is binomial.
type RepeatedBlocks struct{}

// About implements [tests.Monitor].
func (RepeatedBlocks) About() tests.About {
	return tests.About{Name: "RepeatedBlocks", Flaw: tests.UnevenPoints, Detects: "short cycles, reused buffers and values that are given twice"}
}

// Memory implements [tests.Monitor].
func (RepeatedBlocks) Memory(bytes int64) int64 { return tally.SieveMemory(bytes / (4 * sift.Block)) }

// Start implements [tests.Monitor].
func (RepeatedBlocks) Start(bits int) tests.Tally {
	r := &repeatedBlocks{packed: bits != 32 && bits != 64, sieve: tally.Sieve{Bits: 64}, pace: tally.Pace{Whole: 4 * tally.MiB, Sparsest: 128}}
	for slot := range r.recent {
		r.recent[slot] = uint32(slot) << slotShift
	}
	return tally.New(r)
}

const (
	markByte = 0xa7
	// slotShift leaves the bits of a scrambled word that choose its slot.
	slotShift = 20
)

type repeatedBlocks struct {
	// packed is set if the bytes of a word come from its top.
	packed  bool
	swapped []uint32
	places  []uint32
	marked  []uint64
	sieve   tally.Sieve

	pace tally.Pace
	// recent has the last word that fell in each slot.
	recent        [1 << (32 - slotShift)]uint32
	words, echoes int64
}

func (r *repeatedBlocks) State(codec *tally.Codec) {
	r.sieve.State(codec)
	r.pace.State(codec)
	tally.Array(codec, r.recent[:])
	tally.Numbers(codec, &r.words, &r.echoes)
}

func (r *repeatedBlocks) Observe(words []uint32) {
	if r.pace.Takes(words) {
		var echoes int64
		for _, w := range words {
			key := w * scramble32
			if r.recent[key>>slotShift] == key {
				echoes++
			}
			r.recent[key>>slotShift] = key
		}
		r.words, r.echoes = r.words+int64(len(words)), r.echoes+echoes
	}
	if r.packed {
		r.swapped = append(r.swapped[:0], words...)
		for i, w := range words {
			r.swapped[i] = bits.ReverseBytes32(w)
		}
		words = r.swapped
	}
	bytes := word.Cast[byte](words)
	r.places, r.marked = tally.Sized(r.places[:0], len(bytes)/sift.Block), r.marked[:0]
	free := 0 // keys that overlapped would not be independent
	for _, place := range r.places[:sift.Marks(r.places, bytes, markByte)] {
		if at := int(place) + 1; at > free && at+8 <= len(bytes) {
			r.marked, free = append(r.marked, binary.LittleEndian.Uint64(bytes[at:])*radix.Scramble), at+8
		}
	}
	r.sieve.Offer(r.marked, r.pace.Bytes)
}

func (r *repeatedBlocks) Statistics() []tests.Statistic {
	const chance = 1.0 / (1 << slotShift)
	far := r.sieve.Statistic("RepeatedBlocks far", "marked stretches of 9 bytes come a second time")
	if tally.Unlikely(far.LogRight) {
		far.Where = r.sieve.Where(r.pace.Bytes)
	}
	return []tests.Statistic{
		far,
		kit.Discrete("RepeatedBlocks near", float64(r.echoes), prob.Binomial(r.echoes, r.words, chance),
			kit.Counted(r.echoes, chance*float64(r.words), "32-bit words equal one of the last few thousand")),
	}
}
