package tally

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/crush-rng/crush/tests"
)

// wrongShuffles are the classic ones. A sort with a random comparator has as many marks
// as there are ways to sort.
var wrongShuffles = []struct {
	mistake tests.Mistake
	shuffle func(deck []int, r *rand.Rand)
}{
	{tests.SwapWithAny, func(deck []int, r *rand.Rand) {
		for i := range deck {
			j := r.IntN(len(deck))
			deck[i], deck[j] = deck[j], deck[i]
		}
	}},
	{tests.Sattolo, func(deck []int, r *rand.Rand) {
		for i := 1; i < len(deck); i++ {
			j := r.IntN(i)
			deck[i], deck[j] = deck[j], deck[i]
		}
	}},
	{tests.RandomComparator, func(deck []int, r *rand.Rand) { slices.SortFunc(deck, coin(r)) }},
	{tests.RandomComparator, func(deck []int, r *rand.Rand) { slices.SortStableFunc(deck, coin(r)) }},
	{tests.RandomComparator, insertByHalving},
	{tests.RandomComparator, mergeByCoin},
}

func coin(r *rand.Rand) func(_, _ int) int { return func(_, _ int) int { return 2*r.IntN(2) - 1 } }

// insertByHalving is how JavaScript's V8, Python and Java sort a short list: they take the
// run that it starts with, and insert each later item by a binary search.
func insertByHalving(deck []int, r *rand.Rand) {
	run := 2
	for run < len(deck) && r.IntN(2) == 0 {
		run++
	}
	if r.IntN(2) == 0 {
		slices.Reverse(deck[:run])
	}
	for i := run; i < len(deck); i++ {
		card := deck[i]
		at, _ := slices.BinarySearchFunc(deck[:i], card, coin(r))
		copy(deck[at+1:i+1], deck[at:i])
		deck[at] = card
	}
}

func mergeByCoin(deck []int, r *rand.Rand) {
	if len(deck) < 2 {
		return
	}
	half := len(deck) / 2
	mergeByCoin(deck[:half], r)
	mergeByCoin(deck[half:], r)
	for at := 0; at < half && half < len(deck); at++ {
		if r.IntN(2) == 0 {
			card := deck[half]
			copy(deck[at+1:half+1], deck[at:half])
			deck[at], half = card, half+1
		}
	}
}

// likeShuffle returns the wrong shuffle whose table of card by place is off in the same
// way, and about as far, as that of so many decks. It finds those tables by shuffling.
func likeShuffle(counts []int64, n int, decks int64) tests.Mistake {
	const mostCards, trials = 128, 10000
	if n > mostCards || n < 3 {
		return ""
	}
	own, ownSize := excess(counts, n, decks)
	best, mistake := 0.85, tests.Mistake("")
	r, deck := rand.New(rand.NewPCG(1, 2)), make([]int, n)
	for _, wrong := range wrongShuffles {
		table := make([]int64, n*n)
		for range trials {
			for i := range deck {
				deck[i] = i
			}
			wrong.shuffle(deck, r)
			for place, card := range deck {
				table[card*n+place]++
			}
		}
		model, size := excess(table, n, trials)
		// A loop may run from either end, and a file may list places by card.
		var products [4]float64
		for i, x := range own {
			across := i%n*n + i/n
			for k, j := range [4]int{i, n*n - 1 - i, across, n*n - 1 - across} {
				products[k] += float64(x * model[j])
			}
		}
		if likeness := slices.Max(products[:]) / (size * ownSize); likeness > best && size < 1.5*ownSize && ownSize < 1.5*size {
			best, mistake = likeness, wrong.mistake
		}
	}
	return mistake
}

// excess returns by how much each share of a table is off, and the length of that vector
// without what chance adds to it.
func excess(counts []int64, n int, decks int64) (off []float64, size float64) {
	off = make([]float64, len(counts))
	for i, count := range counts {
		share := float64(count) / float64(decks)
		off[i] = share - 1/float64(n)
		size += square(off[i]) - share*(1-share)/float64(decks)
	}
	return off, math.Sqrt(max(size, 0))
}
