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

// FirstPassage times random walks until they first reach a level. Each step takes
// a word, and is up if its first bit is 1. By the hitting time theorem, the chance
// of arriving at step n is Level/n times that of being there then. A walk that has
// not arrived after Steps is given up, and counts as that long. The times get a
// chi-square test, and their mean is held to its exact value.
type FirstPassage struct {
	// Walks is how many there are, from 10,000 to 2^36.
	Walks int64
	// Level is how far above their start they must get, from 4 to 256.
	Level int
	// Steps is the most that one takes: 1 to 64 times the square of Level, up to 2^16.
	Steps int
	// Drop is how many leading bits of each word are dropped.
	Drop int
}

// About implements [tests.Test].
func (FirstPassage) About() tests.About {
	return tests.About{Name: "FirstPassage", Flaw: tests.WrongSimulations, Detects: "correlations that speed or slow a random walk"}
}

// Needs implements [tests.Test].
func (t FirstPassage) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Within("Walks", t.Walks, leastSample, mostSample), kit.Within("Level", t.Level, 4, 256),
		kit.Within("Steps", t.Steps, t.Level*t.Level, min(64*t.Level*t.Level, 1<<16)), kit.Common(0, t.Drop),
	); err != nil {
		return tests.Needs{}, err
	}
	_, length := t.distribution()
	return kit.Cost{Words: float64(t.Walks) * length.Mean, Variable: true, Nanos: 0.7}.Times(1, "Walks")
}

// distribution returns the chances of arriving after each number of steps, with those of
// being given up last, and the cumulants of a walk's length.
func (t FirstPassage) distribution() ([]float64, prob.Cumulants) {
	dist := make([]float64, t.Steps+2)
	dist[t.Steps+1] = 1
	for n := t.Level; n <= t.Steps; n += 2 {
		dist[n] = float64(t.Level) / float64(n) * math.Exp(prob.BinomialMass(int64(n+t.Level)/2, int64(n), 0.5))
		dist[t.Steps+1] -= dist[n]
	}
	var first, second, third float64
	for outcome, chance := range dist {
		n := float64(min(outcome, t.Steps))
		first, second, third = first+float64(chance*n), second+float64(chance*n*n), third+float64(chance*n*n*n)
	}
	return dist, cumulantsOf(first, second, third)
}

// Run implements [tests.Test].
func (t FirstPassage) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	dist, length := t.distribution()
	counts, start := make([]int64, len(dist)), in.Used()
	for range t.Walks {
		outcome, err := t.walk(in)
		if err != nil {
			return nil, err
		}
		counts[outcome]++
	}
	things := func(c kit.Class) string {
		if c.Last > t.Steps {
			return fmt.Sprintf("walks that need more than %d steps", c.First-1)
		}
		return kit.Span("walks that arrive after %s steps")(c)
	}
	return []tests.Statistic{
		kit.Merge(dist, t.Walks).Fit(counts).Statistic("FirstPassage times", things),
		estimate("FirstPassage mean", "the mean length of a walk", float64(in.Used()-start), t.Walks, length),
	}, nil
}

// walk returns the step at which a walk arrives, or Steps+1.
func (t FirstPassage) walk(in *tests.Input) (int, error) {
	shift, short := uint(31-t.Drop)%32, t.Level
	for steps := 0; steps < t.Steps; {
		words, err := in.Peek(1)
		if err != nil {
			return 0, err
		}
		words = words[:min(len(words), t.Steps-steps)]
		for i, w := range words {
			if short += 1 - 2*int(w>>shift&1); short == 0 {
				in.Discard(i + 1)
				return steps + i + 1, nil
			}
		}
		in.Discard(len(words))
		steps += len(words)
	}
	return t.Steps + 1, nil
}
