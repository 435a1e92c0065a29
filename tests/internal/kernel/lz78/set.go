package lz78

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/word"
)

// A phraseSet is a hash table of the phrases that are too long for the trie. They
// are rare in a random string, and nearly all of a repetitive one.
type phraseSet struct {
	text []uint64
	// A slot is zero, or has part of a phrase's hash, its length and its start.
	slots []uint64
	count int
	// The slots are the small table until that is half full. A random string thus
	// never touches the large one.
	small, large []uint64
}

// smallShare is the ratio of the two tables' sizes.
const smallShare = 32

func setWords(most int) int { return (most + most/4 + smallShare) * (smallShare + 1) / smallShare }

// newPhraseSet returns a set with room for the most phrases that the text can have.
func newPhraseSet(ctx context.Context, text []uint64, most int) phraseSet {
	room := mem.Dirty[uint64](ctx, setWords(most))
	small := len(room) / (smallShare + 1)
	return phraseSet{text: text, small: room[:small], large: room[small:]}
}

func (s *phraseSet) reset() {
	s.slots, s.count = s.small, 0
	clear(s.slots)
}

const (
	startBits = MaxLogLength
	startMask = 1<<startBits - 1
	// A phrase of length k comes after one of each shorter length, so k² < 2n.
	lengthBits = MaxLogLength/2 + 1
)

// find returns the slot of a piece of the text, or the free slot where it belongs.
// The label is the slot's value without the start.
func (s *phraseSet) find(at, length int) (slot *uint64, label uint64) {
	hash := uint64(length)
	for i := 0; i < length; i += 64 {
		high, low := bits.Mul64(hash^s.piece(at, i, length)^0x243f6a8885a308d3, 0x9e3779b97f4a7c15)
		hash = high ^ low
	}
	label = (hash<<lengthBits | uint64(length)) << startBits
	i, _ := bits.Mul64(hash*0x9e3779b97f4a7c15, uint64(len(s.slots)))
	for {
		slot = &s.slots[i]
		if *slot == 0 || *slot&^startMask == label && s.equal(at, int(*slot&startMask), length) {
			return slot, label
		}
		if i++; i == uint64(len(s.slots)) {
			i = 0
		}
	}
}

// piece returns up to 64 bits of a phrase, from bit i of it.
func (s *phraseSet) piece(at, i, length int) uint64 {
	return word.Window(s.text, at+i) &^ (^uint64(0) >> uint(length-i))
}

func (s *phraseSet) equal(a, b, length int) bool {
	for i := 0; i < length; i += 64 {
		if s.piece(a, i, length) != s.piece(b, i, length) {
			return false
		}
	}
	return true
}

func (s *phraseSet) add(at, length int) {
	if s.count == len(s.small)/2 {
		s.slots = s.large
		clear(s.slots)
		for _, slot := range s.small {
			if slot != 0 {
				s.put(int(slot&startMask), int(slot>>startBits&(1<<lengthBits-1)))
			}
		}
	}
	s.count++
	s.put(at, length)
}

func (s *phraseSet) put(at, length int) {
	slot, label := s.find(at, length)
	*slot = label | uint64(at)
}

// longest returns the length, up to a limit, of the longest phrase with which the
// text goes on from at, given that one has the known length. Every prefix of a
// phrase is a phrase, so it can gallop and then bisect.
func (s *phraseSet) longest(at, known, limit int) int {
	extend := func(step int) bool {
		if known+step > limit {
			return false
		}
		slot, _ := s.find(at, known+step)
		if *slot != 0 {
			known += step
		}
		return *slot != 0
	}
	step := 1
	for extend(step) {
		step *= 2
	}
	for step /= 2; step > 0; step /= 2 {
		extend(step)
	}
	return known
}
