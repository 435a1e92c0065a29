package applications

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Shuffle shuffles a sorted deck by Fisher and Yates's method: from the last place
// down, one word picks the card for each. Three chi-square tests follow. One is on
// how often each card lands in each place: times (Cards-1)/Cards, it has
// (Cards-1)² degrees of freedom. The others are on the cards that stay where they
// were, by the rencontres numbers, and on the descents, by Euler's numbers.
type Shuffle struct {
	// Decks is how many are shuffled, from 1000 times Cards to 2^36.
	Decks int64
	// Cards is the size of a deck, from 4 to 256.
	Cards int
}

// About implements [tests.Test].
func (Shuffle) About() tests.About {
	return tests.About{Name: "Shuffle", Flaw: tests.WrongSimulations, Detects: "unfair shuffles"}
}

// Needs implements [tests.Test].
func (t Shuffle) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.Within("Cards", t.Cards, 4, 256), kit.Within("Decks", t.Decks, 1000*int64(t.Cards), mostSample)); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.Decks) * float64(t.Cards-1), Memory: int64(8 * t.Cards * t.Cards), Nanos: 3}.Times(1, "Decks")
}

// Run implements [tests.Test].
func (t Shuffle) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	n := t.Cards
	var sorted [256]uint8
	for card := range sorted {
		sorted[card] = uint8(card)
	}
	places, stayers, descents := make([]int64, n*n), make([]int64, n+1), make([]int64, n)
	if err := in.Records(t.Decks, n-1, func(words []uint32) {
		for ; len(words) > 0; words = words[n-1:] {
			deck := sorted
			for i, w := range words[:n-1] {
				place, pick := uint8(n-1-i), uint8(uint64(w)*uint64(n-i)>>32)
				deck[place], deck[pick] = deck[pick], deck[place]
			}
			stayed, fell, before := 0, 0, 0
			for place, card := range deck[:n] {
				places[place*n+int(card)]++
				if int(card) == place {
					stayed++
				}
				fell, before = fell+int(uint32(int(card)-before)>>31), int(card)
			}
			stayers[stayed]++
			descents[fell]++
		}
	}); err != nil {
		return nil, err
	}
	return []tests.Statistic{
		t.judgePlaces(places),
		kit.Merge(rencontres(n), t.Decks).Fit(stayers).Statistic("Shuffle unmoved", kit.Span("decks with %s cards unmoved")),
		kit.Merge(eulerian(n), t.Decks).Fit(descents).Statistic("Shuffle descents", kit.Span("decks with %s descents")),
	}, nil
}

func (t Shuffle) judgePlaces(places []int64) tests.Statistic {
	n := float64(t.Cards)
	expected := float64(t.Decks) / n
	sum, worst := 0.0, 0
	for i, count := range places {
		excess := float64(count) - expected
		sum += excess * excess / expected
		if math.Abs(excess) > math.Abs(float64(places[worst])-expected) {
			worst = i
		}
	}
	sum *= (n - 1) / n
	things := fmt.Sprintf("decks with card %d in place %d", worst%t.Cards+1, worst/t.Cards+1)
	return kit.Continuous("Shuffle places", sum, prob.ChiSquare(sum, (n-1)*(n-1)), kit.Counted(places[worst], expected, things))
}

// rencontres returns the distribution of the fixed points of a permutation of n.
func rencontres(n int) []float64 {
	// deranged[m] is the chance that a permutation of m has none.
	deranged, inverseFactorial := make([]float64, n+1), make([]float64, n+1)
	deranged[0], inverseFactorial[0] = 1, 1
	for m := 1; m <= n; m++ {
		inverseFactorial[m] = inverseFactorial[m-1] / float64(m)
		deranged[m] = deranged[m-1] + math.Copysign(inverseFactorial[m], float64(1-m%2*2))
	}
	dist := make([]float64, n+1)
	for k := range dist {
		dist[k] = inverseFactorial[k] * deranged[n-k]
	}
	return dist
}

// eulerian returns the distribution of the descents of a permutation of n.
func eulerian(n int) []float64 {
	dist := make([]float64, n)
	dist[0] = 1
	for m := 2; m <= n; m++ {
		// Put into a permutation with k descents, m keeps that number in k+1 places.
		for k := m - 1; k > 0; k-- {
			dist[k] = (float64(float64(k+1)*dist[k]) + float64(float64(m-k)*dist[k-1])) / float64(m)
		}
		dist[0] /= float64(m)
	}
	return dist
}
