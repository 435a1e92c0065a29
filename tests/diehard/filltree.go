package diehard

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// FillTree puts words into a binary search tree of four levels, until one falls
// through the bottom (Bauer's test; dab_filltree). One chi-square test compares the
// numbers of words that fitted with their exact distribution, and one checks that the 16 ways
// out are taken as often. In the four quarters of the trees, the words are rotated
// left by 1, 2, 3 and 4 bits.
type FillTree struct {
	// Trees is how many trees are filled: a multiple of 4, from 10,000 to 10^12.
	Trees int64
}

const treeLevels, treeExits = 4, 1 << 4

// About implements [tests.Test].
func (FillTree) About() tests.About {
	return tests.About{Name: "FillTree", Flaw: tests.UnevenValues, Detects: "orderings of up to 16 successive words that are favoured"}
}

// Needs implements [tests.Test].
func (t FillTree) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Within("Trees", t.Trees, leastDraws, 1e12), multiple("Trees", t.Trees, 4)); err != nil {
		return tests.Needs{}, err
	}
	words := 1 + meanOf(fillDist(treeLevels, evenSplit))
	return kit.Cost{Words: words * float64(t.Trees), Variable: true, Nanos: 12}.Times(1, "Trees")
}

// Run implements [tests.Test].
func (t FillTree) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	var tree searchTree
	for tree.turn = 1; tree.turn <= 4; tree.turn++ {
		tree.left = t.Trees / 4
		if err := consume(in, tree.scan); err != nil {
			return nil, err
		}
	}
	return []tests.Statistic{
		fit("FillTree sizes", fillDist(treeLevels, evenSplit), tree.sizes[:], "trees that took %s words"),
		evenFit(tree.exits[:]).Statistic("FillTree exits", kit.Span("trees left by exit %s")),
	}, nil
}

// A searchTree numbers its nodes from 1, so that node i has the children 2i and 2i+1.
type searchTree struct {
	keys [treeExits]uint32
	// filled is the set of the nodes that have a key.
	filled       uint
	turn         int
	left         int64
	sizes, exits [treeExits]int64
}

func (t *searchTree) scan(words []uint32) (used int, done bool) {
	filled := t.filled
	for i, w := range words {
		// Going on past an empty node does no harm, and spares a branch.
		key := bits.RotateLeft32(w, t.turn)
		second := 2 + bit(t.keys[1] < key)
		third := 2*second + bit(t.keys[second%treeExits] < key)
		fourth := 2*third + bit(t.keys[third%treeExits] < key)
		if free := (1<<1 | 1<<second | 1<<third | 1<<fourth) &^ filled; free != 0 {
			t.keys[bits.TrailingZeros(free)%treeExits] = key
			filled |= free & -free
			continue
		}
		t.sizes[bits.OnesCount(filled)]++
		t.exits[(2*fourth+bit(t.keys[fourth%treeExits] < key))%treeExits]++
		filled = 0
		if t.left--; t.left == 0 {
			t.filled = 0
			return i + 1, true
		}
	}
	t.filled = filled
	return len(words), false
}

// evenSplit is the distribution of how many of n keys go left of the root of a search tree.
func evenSplit(n int) []float64 { return slices.Repeat([]float64{1 / float64(n+1)}, n+1) }

// fillDist returns the distribution of how many keys a tree of so many levels takes, before
// the first that does not fit. Split gives the distribution of how many of n keys below a node
// go to its left.
func fillDist(levels int, split func(n int) []float64) []float64 {
	// fits[n] is the chance that n keys fit, in a tree of the levels so far.
	fits := []float64{1}
	for range levels {
		taller := make([]float64, 2*len(fits))
		taller[0] = 1
		for below := range len(taller) - 1 {
			for left, p := range split(below) {
				if right := below - left; max(left, right) < len(fits) {
					taller[below+1] += float64(p * fits[left] * fits[right])
				}
			}
		}
		fits = taller
	}
	for n := range len(fits) - 1 {
		fits[n] = max(fits[n]-fits[n+1], 0)
	}
	return fits
}

func meanOf(dist []float64) (mean float64) {
	for outcome, p := range dist {
		mean += float64(float64(outcome) * p)
	}
	return mean
}
