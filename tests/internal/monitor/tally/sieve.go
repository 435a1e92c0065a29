package tally

import (
	"math/bits"

	"github.com/crush-rng/crush/tests"
)

// SieveKeys is the number of keys that a sieve aims not to pass.
const SieveKeys = 1 << 19

// leastKeptBits is the size of the smallest part of the range that a sieve follows.
const leastKeptBits = 12

// SieveMemory bounds a sieve that is offered so many keys, with the room for its slices to
// grow and to count its repeats.
func SieveMemory(keys int64) int64 {
	keys = min(keys, SieveKeys+SieveKeys/64)
	return 20*keys + SorterMemory(int(keys)) + 256*KiB
}

// A Sieve counts the repeats among ever more keys in bounded memory. It keeps only
// the keys in a part of their range, which shrinks as more come. Equal keys are kept
// or lost together, and those that are kept are uniform on that part.
type Sieve struct {
	// Bits is the size of a key, which is left-aligned and scrambled. Those that
	// are kept start with so many zeros.
	Bits, zeros int
	Keys        []uint64
	// ends has, for keys that came through Offer, the end of the piece that each was in.
	ends    []int64
	offered int64
	// A sample ends before it crowds its range. Repeats and moments are those of the
	// samples that have ended, and began is what had been offered by then.
	began, repeats int64
	moments        CollisionMoments
	sorter         Sorter
}

// State lists the state to a codec.
func (s *Sieve) State(codec *Codec) {
	codec.Bounded(&s.zeros, s.Bits-leastKeptBits)
	Slice(codec, &s.Keys, 2*SieveKeys)
	Slice(codec, &s.ends, 2*SieveKeys)
	Numbers(codec, &s.offered, &s.began, &s.repeats)
	s.moments.State(codec)
}

// Expect prepares for n more keys, and returns the greatest that is to be kept.
func (s *Sieve) Expect(n int) uint64 {
	if (s.offered-s.began+int64(n))>>(s.Bits-2) > 0 {
		s.repeats, s.moments = s.total()
		s.Keys, s.ends, s.began = s.Keys[:0], s.ends[:0], s.offered
	}
	s.offered += int64(n)
	if zeros := min(bits.Len64(uint64(max(s.offered-1, 0)/SieveKeys)), s.Bits-leastKeptBits); zeros > s.zeros {
		s.zeros = zeros
		kept := 0
		for i, key := range s.Keys {
			s.Keys[kept] = key
			if i < len(s.ends) {
				s.ends[kept] = s.ends[i]
			}
			if key>>(64-zeros) == 0 {
				kept++
			}
		}
		s.Keys = s.Keys[:kept]
	}
	// Only a flawed source has so many in the part.
	s.Keys = s.Keys[:min(len(s.Keys), SieveKeys*5/4)]
	s.ends = s.ends[:min(len(s.ends), len(s.Keys))]
	return ^uint64(0) >> s.zeros
}

// total returns the repeats of all the samples, the open one included.
func (s *Sieve) total() (int64, CollisionMoments) {
	repeats := s.sorter.Repeats(s.Keys)
	return s.repeats + repeats, s.moments.With(len(s.Keys), s.Bits-s.zeros)
}

// Statistic judges the repeats of all the samples. Things names them.
func (s *Sieve) Statistic(name, things string) tests.Statistic {
	repeats, moments := s.total()
	if s.zeros > 0 {
		things += " in a sample of their range"
	}
	return moments.Statistic(name, repeats, things)
}

// Offer keeps those of some keys that are in the part, with the length of the stream so far.
func (s *Sieve) Offer(keys []uint64, bytes int64) {
	greatest := s.Expect(len(keys))
	for _, key := range keys {
		if key <= greatest {
			s.Keys, s.ends = append(s.Keys, key), append(s.ends, bytes)
		}
	}
}

// Where returns the pieces of a stream in which offered keys came again, unless they
// are most of it. It adds what may have passed without a key being kept.
func (s *Sieve) Where(bytes int64) (span tests.Span) {
	seen := make(map[uint64]bool, len(s.Keys))
	for i, key := range s.Keys {
		if seen[key] {
			if span.To == 0 {
				span.From = s.ends[i] - 4*PieceWords
			}
			span.To = s.ends[i]
		}
		seen[key] = true
	}
	margin := 4 * bytes / int64(max(len(s.Keys), 1))
	if span.To == 0 || 2*(span.To-span.From+2*margin) >= bytes {
		return tests.Span{}
	}
	return tests.Span{From: max(span.From-margin, 0) &^ 3, To: min(span.To+margin, bytes) &^ 3}
}
