package monitor

import (
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/radix"
	"github.com/crush-rng/crush/tests/internal/kernel/sift"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

// RepeatedValues counts the values that have come before, anywhere in the stream.
// Too few are a flaw as well: they show a generator that permutes a small state. It
// takes the top 32 bits of wide values, and whole words of those under 24 bits.
type RepeatedValues struct {
	// Low takes the low 32 bits. It has no statistic unless the values are wider.
	Low bool
}

// About implements [tests.Monitor].
func (RepeatedValues) About() tests.About {
	return tests.About{Name: "RepeatedValues", Flaw: tests.UnevenPoints, Detects: "values that repeat too often, or never"}
}

// Memory implements [tests.Monitor].
func (RepeatedValues) Memory(bytes int64) int64 { return tally.SieveMemory(bytes / (narrowestKey / 8)) }

// Start implements [tests.Monitor].
func (m RepeatedValues) Start(bits int) tests.Tally {
	r := &repeatedValues{reader: tally.Reader{Bits: bits}, low: m.Low, things: "repeated values"}
	switch {
	case bits > 32:
		r.things = "repeats of " + tally.FieldName(m.Low, 32)
	case m.Low:
		return tally.Idle()
	case bits < narrowestKey:
		r.reader.Bits, r.things = 32, "repeated 32-bit words"
	}
	r.sieve.Bits = r.reader.Width()
	return tally.New(r)
}

// narrowestKey is the fewest bits of a value that is a key by itself.
const narrowestKey = 24

type repeatedValues struct {
	reader tally.Reader
	low    bool
	things string
	sieve  tally.Sieve
	kept   []uint32
}

// scramble32 is odd, so it keeps words distinct, and it spreads them evenly.
const scramble32 = radix.Scramble >> 32

func (r *repeatedValues) State(codec *tally.Codec) {
	r.reader.State(codec)
	r.sieve.State(codec)
}

func (r *repeatedValues) Observe(words []uint32) {
	r.reader.Next(words)
	words, lanes := r.reader.InLanes(r.low)
	greatest := uint32(r.sieve.Expect(int(r.reader.End-r.reader.First)) >> 32)
	r.kept = tally.Sized(r.kept[:0], len(words))
	kept, had := r.kept[:sift.UpTo(r.kept, words, lanes, scramble32, greatest)], len(r.sieve.Keys)
	r.sieve.Keys = tally.Sized(r.sieve.Keys, had+len(kept))
	for i, key := range kept {
		r.sieve.Keys[had+i] = uint64(key) << 32
	}
}

func (r *repeatedValues) Statistics() []tests.Statistic {
	s := r.sieve.Statistic("RepeatedValues "+tally.EndName(r.low), r.things)
	s.Evidence.LowBits = r.low
	return []tests.Statistic{s}
}
