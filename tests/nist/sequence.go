package nist

import (
	"math/bits"
	"math/rand/v2"

	"github.com/crush-rng/crush/internal/machine/word"
)

// A sequence is n bits, most significant first, with zeros after them.
type sequence struct {
	bits   []uint64
	n      int
	dither *rand.PCG
	// groups is room for countGroups, for the one size of pattern that a test has.
	groups []uint32
}

// bufferSize leaves room to read a window anywhere in a sequence, and to wrap it.
func bufferSize(length int) int { return length/64 + 6 }

// uniform returns the next number on (0, 1) with which a discrete distribution is smoothed.
func (s *sequence) uniform() float64 { return (float64(s.dither.Uint64()>>12) + 0.5) / (1 << 52) }

// window returns the 64 bits from a position on.
func (s *sequence) window(at int) uint64 { return word.Window(s.bits, at) }

// ones counts the ones among n bits from a position on.
func (s *sequence) ones(at, n int) int {
	count := 0
	for ; n >= 64; at, n = at+64, n-64 {
		count += bits.OnesCount64(s.window(at))
	}
	return count + bits.OnesCount64(s.window(at)>>(64-n))
}

// countPatterns counts the patterns that start at each of n positions. The length of
// counts is the number of patterns, a power of two up to 2^32.
func (s *sequence) countPatterns(counts []uint32, at, n int) {
	clear(counts)
	size := bits.Len(uint(len(counts) - 1))
	if size <= maxGrouped && n >= 64<<size {
		done := s.countGroups(counts, size, at, n)
		at, n = at+done, n-done
	}
	shift := (64 - size) & 63
	for ; n > 0; at, n = at+32, n-32 {
		w := s.window(at)
		for range min(n, 32) {
			counts[w>>shift]++
			w <<= 1
		}
	}
}

// maxGrouped is the longest pattern whose groups can be counted in cache.
const maxGrouped = 11

// countGroups does most of the work of countPatterns, and returns how many positions
// it took. Four patterns in a row make one that is three bits longer, and it counts
// those.
func (s *sequence) countGroups(counts []uint32, size, at, n int) int {
	if s.groups == nil {
		s.groups = make([]uint32, 8<<size)
	}
	groups, shift := s.groups, (61-size)&63
	for end := at + n&^31; at < end; at += 32 {
		w := s.window(at)
		for range 2 {
			groups[w>>shift]++
			groups[w<<4>>shift]++
			groups[w<<8>>shift]++
			groups[w<<12>>shift]++
			w <<= 16
		}
	}
	mask := len(counts) - 1
	for group, count := range groups {
		counts[group>>3] += count
		counts[group>>2&mask] += count
		counts[group>>1&mask] += count
		counts[group&mask] += count
	}
	clear(groups)
	return n &^ 31
}

// countCircular counts the patterns at every position, with the end of the sequence
// joined to its start. It overwrites the zeros after it.
func (s *sequence) countCircular(counts []uint32) {
	s.bits[s.n/64] |= s.bits[0] >> (s.n % 64)
	s.bits[s.n/64+1] = s.bits[0] << (64 - s.n%64)
	s.countPatterns(counts, 0, s.n)
}

// walk takes the sequence as steps of ±1 from zero, and returns where they end. It
// gives visit each point on the way, but for those of any 64 steps whose start it
// is told is dull.
func (s *sequence) walk(dull func(position int) bool, visit func(position int)) int {
	position := 0
	for at := 0; at < s.n; at += 64 {
		w, steps := s.bits[at/64], min(64, s.n-at)
		if dull(position) {
			position += 2*bits.OnesCount64(w) - steps
			continue
		}
		for range steps {
			position += int(w>>63)*2 - 1
			visit(position)
			w <<= 1
		}
	}
	return position
}
