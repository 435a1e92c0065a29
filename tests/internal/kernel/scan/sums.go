package scan

import "github.com/crush-rng/crush/internal/machine/word"

const (
	// roughBits is how many leading bits of each number the vector path adds, and
	// window how many numbers it looks ahead. Their sum then fits an int16.
	roughBits = 10
	window    = 32
)

// Sums cuts a stream into collections, each of which ends with the word that takes
// its sum past a limit.
type Sums struct {
	// Counts has the number of collections of each length.
	Counts []int64

	drop  uint
	limit uint64
	// sum and length are those of the unfinished collection.
	sum    uint64
	length int
	// rough has the running sums of the block's leading bits, modulo 2^16.
	rough []uint16
}

// NewSums returns a scanner for collections of at most longest words, which must
// be 32 or more.
func NewSums(drop uint, limit uint64, longest int) *Sums {
	return &Sums{Counts: make([]int64, longest+1), drop: drop, limit: limit, rough: word.Aligned[uint16](window + Block)}
}

// Stalled reports whether a collection has the greatest length and is unfinished.
// Scan uses no more words after that.
func (s *Sums) Stalled() bool { return s.length == len(s.Counts)-1 }

// Scan counts at most the given number of collections. It returns how many words
// it used, and how many collections it finished.
func (s *Sums) Scan(words []uint32, most int) (used, finished int) {
	words = words[:min(len(words), Block)]
	covered := s.roughSums(words)
	for finished < most && used < len(words) && !s.Stalled() {
		if s.length == 0 && used+window <= covered {
			next, n := s.walk(used, covered, most-finished)
			used, finished = next, finished+n
			if finished == most {
				break
			}
		}
		used += s.add(words[used:min(len(words), used+len(s.Counts)-1-s.length)])
		if s.sum > s.limit {
			s.Counts[s.length]++
			s.sum, s.length = 0, 0
			finished++
		}
	}
	return used, finished
}

// add adds words to the collection until it passes the limit, and returns how many.
func (s *Sums) add(words []uint32) int {
	sum, limit, scale := s.sum, s.limit, uint32(1)<<s.drop
	n := len(words)
	for i, w := range words {
		if sum += uint64(w * scale); sum > limit {
			n = i + 1
			break
		}
	}
	s.sum, s.length = sum, s.length+n
	return n
}
