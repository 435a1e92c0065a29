package values

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// exactlyDistinct returns the chance that so many draws from the cells show
// exactly the given number of values, by inclusion and exclusion in integers.
func exactlyDistinct(values, draws, cells int) float64 {
	power := func(base int) *big.Int {
		return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(draws)), nil)
	}
	ways, choices := new(big.Int), big.NewInt(1)
	for used := range values + 1 {
		term := power(used)
		ways.Sub(term.Mul(term, choices), ways)
		choices.Mul(choices, big.NewInt(int64(values-used))).Quo(choices, big.NewInt(int64(used+1)))
	}
	ways.Mul(ways, new(big.Int).Binomial(int64(cells), int64(values)))
	p, _ := new(big.Rat).SetFrac(ways, power(cells)).Float64()
	return p
}

// plain is the definition of the poker test.
func (t SimpPoker) plain(next func() uint32) []float64 {
	dist := make([]float64, min(t.Cells, t.Cards)+1)
	for values := range dist {
		dist[values] = exactlyDistinct(values, t.Cards, t.Cells)
	}
	return plainTally(t.Reps, t.Hands, dist, func() int {
		seen := map[int]bool{}
		for range t.Cards {
			seen[int(unit(next(), t.Drop)*float64(t.Cells))] = true
		}
		return len(seen)
	})
}

func TestSimpPokerMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := SimpPoker{
			Reps:  rapid.IntRange(0, 2).Draw(t, "reps"),
			Hands: 2*rapid.Int64Range(50, 150).Draw(t, "hands") + 1,
			Drop:  rapid.IntRange(0, 18).Draw(t, "drop"),
			Cells: rapid.OneOf(rapid.SampledFrom([]int{8, 16, 32, 64, 128, 256}), rapid.IntRange(2, 256)).Draw(t, "cells"),
			Cards: rapid.OneOf(rapid.SampledFrom([]int{8, 16, 24, 32, 64}), rapid.IntRange(2, 40)).Draw(t, "cards"),
		}
		if _, err := test.Needs(); err != nil {
			t.Skip(err)
		}
		trial.Twin(t, test, test.plain)
	})
}

func TestSimpPokerAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 4, SimpPoker{Hands: 4e5, Drop: 24, Cells: 64, Cards: 64})
}

func TestSimpPokerCatchesWeakLowBits(t *testing.T) {
	trial.Catches(t, SimpPoker{Hands: 1e3, Drop: 24, Cells: 64, Cards: 64}, weakLowBits(t))
}

func TestSimpPokerSurvives(t *testing.T) {
	trial.Survives(t, SimpPoker{Hands: 1e3, Cells: 8, Cards: 8})
}

func TestSimpPokerRefuses(t *testing.T) {
	trial.Refuses(t, "Hands", SimpPoker{Hands: 15, Cells: 8, Cards: 8})
	trial.Refuses(t, "Hands", SimpPoker{Hands: 1e6, Cells: 2, Cards: 64})
	trial.Refuses(t, "Cells", SimpPoker{Hands: 1e4, Cells: 257, Cards: 8})
	trial.Refuses(t, "Cards", SimpPoker{Hands: 1e4, Cells: 8, Cards: 1})
	trial.Refuses(t, "Drop", SimpPoker{Hands: 1e4, Drop: 30, Cells: 8, Cards: 8})
	trial.Refuses(t, "Drop", SimpPoker{Hands: 1e4, Drop: 28, Cells: 10, Cards: 8})
}

func BenchmarkSimpPoker(b *testing.B) {
	benchmarkWords(b, "8", SimpPoker{Hands: 4e6, Cells: 8, Cards: 8})
	benchmarkWords(b, "32", SimpPoker{Hands: 1e6, Cells: 32, Cards: 32})
	benchmarkWords(b, "64", SimpPoker{Hands: 4e5, Drop: 24, Cells: 64, Cards: 64})
}
