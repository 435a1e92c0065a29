package tally

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// structure counts what each deck has, as a permutation of the labels in their order.
type structure struct {
	sample
	fixed, cycles, rising, runs, together *histogram
	work                                  []bool
}

func newStructure(s sample) *structure {
	n := s.Size
	// The distributions are those of Diaconis, Group Representations in Probability and Statistics, and
	// of Knuth's 1.2.10 and 5.1.3. deranged[m] is the chance that m cards have no fixed point.
	deranged := make([]float64, n+1)
	for m, term, total := 0, 1.0, 0.0; m <= n; m, term = m+1, -term/float64(m+1) {
		total += term
		deranged[m] = total
	}
	fixed, together := make([]float64, n+1), make([]float64, n)
	for k := range fixed {
		fixed[k] = deranged[n-k] * math.Exp(-logFactorial(k))
	}
	for k := range together {
		together[k] = (float64(n-k)*deranged[n-k] + deranged[n-k-1]) / float64(n) * math.Exp(-logFactorial(k))
	}
	// Card m starts a new cycle with chance 1/m, and adds to k falls with chance (m-1-k)/m.
	cycles := grow(n, func(m, _ float64) float64 { return 1 / m })
	falls := grow(n, func(m, k float64) float64 { return (m - 1 - k) / m })
	return &structure{
		sample: s, work: make([]bool, n+1),
		fixed:    newHistogram("fixed points", "cards in their own place", fixed, 0),
		cycles:   newHistogram("cycles", "cycles in a deck", cycles, 1),
		rising:   newHistogram("rising sequences", "rising sequences in a deck", falls, 1),
		runs:     newHistogram("runs up", "runs up in a deck", falls, 1),
		together: newHistogram("successions", "cards right after the one before them", together, 0),
	}
}

// grow returns the distribution of a count from 0 to n-1, to which each card from the second adds 1
// with a chance that depends on its number and on the count so far.
func grow(n int, adds func(card, count float64) float64) []float64 {
	chances := make([]float64, n)
	chances[0] = 1
	for m := 2; m <= n; m++ {
		for k := m - 2; k >= 0; k-- {
			moved := chances[k] * adds(float64(m), float64(k))
			chances[k], chances[k+1] = chances[k]-moved, chances[k+1]+moved
		}
	}
	return chances
}

func (t *structure) add(rows []uint32) { t.each(rows, t.addDeck) }

func one(is bool) int {
	if is {
		return 1
	}
	return 0
}

func (t *structure) addDeck(deck []uint32) {
	fixed, runs, together := one(deck[0] == 0), 0, 0
	for i := 1; i < len(deck); i++ {
		card, before := deck[i], deck[i-1]
		fixed, runs, together = fixed+one(card == uint32(i)), runs+one(card < before), together+one(card == before+1)
	}
	t.fixed.counts[fixed]++
	t.runs.counts[runs]++
	t.together.counts[together]++
	var cycles, rising int
	if len(deck) <= 64 {
		cycles, rising = followSmall(deck)
	} else {
		cycles, rising = follow(deck, t.work)
	}
	t.cycles.counts[cycles-1]++
	t.rising.counts[rising-1]++
}

// follow counts the cycles of a deck and its rising sequences. Each of those ends with a
// card whose successor came before it.
func follow(deck []uint32, met []bool) (cycles, rising int) {
	clear(met)
	met[len(deck)] = true
	for _, card := range deck {
		rising, met[card] = rising+one(met[card+1]), true
	}
	for start := range deck {
		cycles += one(met[start])
		for card := uint32(start); met[card]; card = deck[card] {
			met[card] = false
		}
	}
	return cycles, rising
}

// followSmall is follow for up to 64 cards, with their marks in one word.
func followSmall(deck []uint32) (cycles, rising int) {
	var left, ends uint64
	for _, card := range deck {
		bit := uint64(1) << (card & 63)
		ends, left = ends|left>>1&bit, left|bit
	}
	for ; left != 0; cycles++ {
		for card := uint32(bits.TrailingZeros64(left)); left>>(card&63)&1 != 0; card = deck[card] {
			left &^= 1 << (card & 63)
		}
	}
	return cycles, 1 + bits.OnesCount64(ends)
}

func (t *structure) statistics() []tests.Statistic {
	decks := sum(t.cycles.counts)
	var odd int64
	for i, count := range t.cycles.counts {
		odd += count * int64((t.Size-1-i)%2)
	}
	parity := notApplicable("parity", tooFew)
	if decks > 0 {
		parity = exact("parity", odd, prob.Binomial(odd, decks, 0.5))
		parity.Seen = fmt.Sprintf("a deck took an odd number of swaps %s", howOften(odd, decks, 0.5))
	}
	cycles := t.cycles.statistics()
	if decks >= 10 && t.cycles.counts[0] == decks {
		cycles[0].Evidence.Mistake = tests.Sattolo
	}
	return slices.Concat(t.fixed.statistics(), cycles, []tests.Statistic{parity}, t.rising.statistics(), t.runs.statistics(), t.together.statistics())
}
