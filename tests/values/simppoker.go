package values

import (
	"cmp"
	"context"
	"fmt"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/scan"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// SimpPoker deals hands of integers and counts the distinct values in each
// (Knuth's simplified poker test; TestU01's sknuth_SimpPoker). A chi-square test
// compares the counts with their exact distribution. Replications are summed.
type SimpPoker struct {
	Reps int
	// Hands is how many hands a replication deals (n).
	Hands int64
	Drop  int
	// Cells is the number of values that a card can have (d), from 2 to 256.
	Cells int
	// Cards is the size of a hand (k), from 2 to 4096.
	Cards int
}

// About implements [tests.Test].
func (SimpPoker) About() tests.About {
	return tests.About{Name: "SimpPoker", Flaw: tests.UnevenValues, Detects: "values that repeat too often or too seldom within a short stretch"}
}

// Needs implements [tests.Test].
func (t SimpPoker) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Hands", t.Hands, 1, kit.MaxCount),
		kit.Within("Cells", t.Cells, 2, 256),
		kit.Within("Cards", t.Cards, 2, scan.Block),
	); err != nil {
		return tests.Needs{}, err
	}
	cost := kit.Cost{Words: float64(t.Hands) * float64(t.Cards), Nanos: 1}
	if err := cmp.Or(t.classes().Enough("Hands"), checkCellGrain(t.Cells, t.Drop, t.Reps, cost.Words)); err != nil {
		return tests.Needs{}, err
	}
	if t.Cells <= 64 && t.Cards%8 == 0 {
		cost.Nanos = 0.3
	}
	return cost.Times(t.Reps, "Hands")
}

func (t SimpPoker) classes() kit.Classes {
	dist := make([]float64, min(t.Cells, t.Cards)+1)
	dist[0] = 1
	for range t.Cards {
		drawCell(dist, t.Cells)
	}
	classes := kit.Merge(dist, t.Hands)
	if len(classes) > 0 {
		classes[0].First = 1
	}
	return classes
}

// drawCell updates the distribution of the number of distinct cells seen for one more draw.
func drawCell(dist []float64, cells int) {
	for seen := len(dist) - 1; seen > 0; seen-- {
		repeat, fresh := float64(dist[seen]*float64(seen)), float64(dist[seen-1]*float64(cells-seen+1))
		dist[seen] = (repeat + fresh) / float64(cells)
	}
	dist[0] = 0
}

// Run implements [tests.Test].
func (t SimpPoker) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	cells := word.Aligned[uint8](scan.Block)
	var counts [257]int64
	fit, err := tally(t.Reps, t.classes(), counts[:], func() error {
		return inBatches(in, t.Hands, t.Cards, scan.Block/t.Cards*t.Cards, func(words []uint32) {
			if t.Cells <= 64 {
				scan.Hands((*[65]int64)(counts[:]), words, t.Cards, uint(t.Drop), t.Cells)
			} else {
				countDistinct(&counts, scan.Cells(cells, words, uint(t.Drop), t.Cells), t.Cards)
			}
		})
	})
	if err != nil {
		return nil, err
	}
	things := kit.Span(fmt.Sprintf("hands of %d with %%s distinct values", t.Cards))
	return []tests.Statistic{fit.Statistic("SimpPoker", things)}, nil
}

// countDistinct counts the hands, of so many cards each, by their distinct values.
func countDistinct(counts *[257]int64, cards []uint8, each int) {
	var lastHand [256]int
	for hand := 1; len(cards) >= each; hand, cards = hand+1, cards[each:] {
		distinct := 0
		for _, card := range cards[:each] {
			if lastHand[card] != hand {
				distinct++
			}
			lastHand[card] = hand
		}
		counts[distinct]++
	}
}
