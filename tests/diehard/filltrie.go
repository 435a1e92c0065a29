package diehard

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// FillTrie lets bits choose a way down a binary tree of six levels below its root,
// and marks the first node on the way that has no mark (Bauer's test;
// dab_filltree2). A tree ends when a way has none. One chi-square test compares the
// numbers of marks with their exact distribution, and one checks that each of the 64 ways is
// the last as often.
//
// The bits of a word are used from the least significant on, and a word is read
// when fewer than six bits are left.
type FillTrie struct {
	// Trees is how many trees are filled, from 10,000 to 10^12.
	Trees int64
}

const trieLevels, trieWays = 6, 1 << 6

// About implements [tests.Test].
func (FillTrie) About() tests.About {
	return tests.About{Name: "FillTrie", Flaw: tests.DependentBits, Detects: "short patterns of bits that come again too soon or too late"}
}

// Needs implements [tests.Test].
func (t FillTrie) Needs() (tests.Needs, error) {
	if err := kit.Within("Trees", t.Trees, leastDraws, 1e12); err != nil {
		return tests.Needs{}, err
	}
	const meanWords = 5.843
	return kit.Cost{Words: meanWords * float64(t.Trees), Variable: true, Nanos: 35}.Times(1, "Trees")
}

// Run implements [tests.Test].
func (t FillTrie) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	tree := trie{left: t.Trees}
	for way := range tree.nodes {
		for level := 1; level < trieLevels; level++ {
			tree.nodes[way] |= 1 << (1<<level + way%(1<<level))
		}
	}
	if err := consume(in, tree.scan); err != nil {
		return nil, err
	}
	return []tests.Statistic{
		fit("FillTrie sizes", trieDist(), tree.sizes[:], "trees that took %s marks"),
		evenFit(tree.exits[:]).Statistic("FillTrie exits", kit.Span("trees that ended on way %s")),
	}, nil
}

// trieDist returns the distribution of the marks. The root counts as a key that is always there.
func trieDist() []float64 {
	return fillDist(trieLevels+1, func(n int) []float64 { return prob.BinomialDist(n, 0.5) })[1:]
}

// A trie keeps its marks as two sets: of the leaves, by their way, and of the nodes
// above them, where those of a level are numbered from 2^level on.
type trie struct {
	inner, leaves uint64
	// nodes has the set of the inner nodes on each way.
	nodes [trieWays]uint64
	// held has so many bits that are read and not used.
	held  uint64
	count int
	left  int64
	sizes [2*trieWays - 1]int64
	exits [trieWays]int64
}

func (t *trie) scan(words []uint32) (used int, done bool) {
	inner, leaves, held, count := t.inner, t.leaves, t.held, t.count
	for i, w := range words {
		held, count = held|uint64(w)<<(count&63), count+32
		for count >= trieLevels {
			way := held % trieWays
			free := t.nodes[way] &^ inner
			// With no free inner node this is 64, whose level is that of the leaves.
			level := bits.Len(uint(bits.TrailingZeros64(free))) - 1
			held, count = held>>(level&63), count-level
			leaf := uint64(bit(free == 0)) << way
			if leaves&leaf == 0 {
				inner, leaves = inner|free&-free, leaves|leaf
				continue
			}
			t.sizes[bits.OnesCount64(inner)+bits.OnesCount64(leaves)]++
			t.exits[way]++
			inner, leaves = 0, 0
			if t.left--; t.left == 0 {
				return i + 1, true
			}
		}
	}
	t.inner, t.leaves, t.held, t.count = inner, leaves, held, count
	return len(words), false
}
