package diehard

import (
	"context"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Craps plays games of craps, with a word for each die (Marsaglia's test;
// diehard_craps). The wins are binomial with chance 244/495, and a chi-square test
// compares the lengths of the games with their exact distribution.
//
// A game is lost if it is undecided after 128 throws, which happens to a good source
// less than once in 10^16 games.
type Craps struct {
	// Games is how many games are played, from 10,000 to 10^12.
	Games int64
}

const (
	crapsWin = 244.0 / 495
	// longGame stands for that many throws or more.
	longGame, endlessGame = 21, 128
)

// About implements [tests.Test].
func (Craps) About() tests.About {
	return tests.About{Name: "Craps", Flaw: tests.UnevenValues, Detects: "dice that are loaded, or that depend on earlier throws"}
}

// Needs implements [tests.Test].
func (t Craps) Needs() (tests.Needs, error) {
	if err := kit.Within("Games", t.Games, leastDraws, 1e12); err != nil {
		return tests.Needs{}, err
	}
	const meanThrows = 557.0 / 165
	return kit.Cost{Words: 2 * meanThrows * float64(t.Games), Variable: true, Nanos: 2.5}.Times(1, "Games")
}

// Run implements [tests.Test].
func (t Craps) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	var wins int64
	var point, throws uint64
	lengths := make([]int64, longGame+1)
	for left := t.Games; left > 0; {
		words, err := in.Peek(2)
		if err != nil {
			return nil, err
		}
		used := 0
		for ; used+1 < len(words) && left > 0; used += 2 {
			sum := 2 + 6*uint64(words[used])/wordRange + 6*uint64(words[used+1])/wordRange
			// These are sets of sums.
			winning, losing := uint64(1)<<point, uint64(1<<7)
			if throws++; throws == 1 {
				point, winning, losing = sum, 1<<7|1<<11, 1<<2|1<<3|1<<12
			}
			if (winning|losing)>>sum&1 != 0 || throws == endlessGame {
				wins += int64(winning >> sum & 1)
				lengths[min(throws, longGame)]++
				throws, left = 0, left-1
			}
		}
		in.Discard(used)
	}
	seen := kit.Counted(wins, crapsWin*float64(t.Games), "games won")
	return []tests.Statistic{
		kit.Discrete("Craps wins", float64(wins), prob.Binomial(wins, t.Games, crapsWin), seen),
		fit("Craps throws", crapsDist(), lengths, "games of %s throws"),
	}, nil
}

// crapsDist returns the distribution of the number of throws in a game.
func crapsDist() []float64 {
	dist := make([]float64, longGame+1)
	dist[1] = 1.0 / 3
	// Two points each can be thrown in three, four and five ways.
	for ways := 3.0; ways <= 5; ways++ {
		open, ends := 2*ways/36, (ways+6)/36
		for throws := 2; throws < longGame; throws++ {
			dist[throws] += float64(open * ends)
			open *= 1 - ends
		}
	}
	return withRest(dist)
}
