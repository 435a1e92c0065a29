package lz78

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
)

const (
	// tierLevels is the height of the subtree that one word holds. Its root is
	// bit 1, and the children of bit i are bits 2i and 2i+1.
	tierLevels = 6
	rootNode   = 1 << 1
	branches   = 1 << (tierLevels - 1)
)

// paths has the nodes along each branch of a subtree.
var paths = func() (paths [branches]uint64) {
	for branch := range paths {
		for node := branches + branch; node > 0; node /= 2 {
			paths[branch] |= 1 << node
		}
	}
	return paths
}()

// A trie has a bit for each possible phrase, up to a depth. It needs no pointers: a
// tier is an array of subtrees, indexed by the phrase at their root, so one cache
// miss settles six levels.
type trie struct {
	depth int
	tiers [][]uint64
	// top is the depth of the first tier's root. It is negative where the levels
	// do not fill the tiers, as if all phrases began with that many more zeros.
	top int
}

func trieTop(depth int) int { return (depth % tierLevels) - (tierLevels - 1) }

// trieWords bounds the size of all tiers, each a 64th of the next.
func trieWords(depth int) int { return 1<<depth/(branches-1) + 64 }

func newTrie(ctx context.Context, depth int) trie {
	t := trie{depth: depth, top: trieTop(depth)}
	for root := t.top; root < depth; root += tierLevels {
		t.tiers = append(t.tiers, mem.Dirty[uint64](ctx, 1<<max(root, 0)))
	}
	return t
}

// reset leaves only the empty phrase.
func (t *trie) reset() {
	for _, tier := range t.tiers {
		clear(tier)
	}
	for length := t.top; length <= 0; length++ {
		t.add(0, length)
	}
}

// locate returns the subtree of a tier through which the bits of w lead, and their
// branch of it.
func (t *trie) locate(w uint64, tier int) (cell *uint64, branch uint64) {
	prefix := w >> uint(64-t.top-tierLevels*tier-(tierLevels-1))
	return &t.tiers[tier][prefix/branches], prefix % branches
}

// longest returns the length of the longest phrase with which w begins.
func (t *trie) longest(w uint64) int {
	for tier := len(t.tiers) - 1; ; tier-- {
		if cell, branch := t.locate(w, tier); *cell != 0 {
			return t.top + tierLevels*tier + bits.OnesCount64(*cell&paths[branch]) - 1
		}
	}
}

// add adds the first bits of w as a phrase.
func (t *trie) add(w uint64, length int) {
	tier, level := (length-t.top)/tierLevels, (length-t.top)%tierLevels
	cell, branch := t.locate(w, tier)
	*cell |= 1 << ((branches + branch) >> (tierLevels - 1 - level))
}
