package nist

import (
	"context"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/gf2mat"
)

// Rank finds the ranks of 32×32 matrices over GF(2) (section 2.5), and compares the
// counts of 32, 31 and less with their chances. It needs 38 matrices.
type Rank struct{ Sequences, Length int }

// About implements [tests.Test].
func (Rank) About() tests.About {
	return tests.About{Name: "Rank", Flaw: tests.Linear, Detects: "linear relations between nearby bits"}
}

// Needs implements [tests.Test].
func (t Rank) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t Rank) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

func (t Rank) design() design {
	const side = 32
	c := newCut(t.Sequences, t.Length)
	return design{
		cut: c, refusal: c.atLeast(38 * side * side), lines: named("Rank"), memory: gf2mat.Memory(side, side), nanos: 0.1,
		seen: seenFit("the counts of 32×32 matrices by rank", 2),
		start: func(ctx context.Context) judge {
			dist, ranker, matrices := gf2mat.RankDist(side, side), gf2mat.NewRanker(ctx, side, side), c.length/(side*side)
			chances := []float64{1 - dist[side-1] - dist[side], dist[side-1], dist[side]}
			return func(s *sequence, out []outcome) error {
				ranker.Reset()
				if err := ranker.Add(ctx, s.bits, matrices*side, side); err != nil {
					return err
				}
				ranks := ranker.Counts()
				out[0] = s.fit([]int64{int64(matrices) - ranks[side-1] - ranks[side], ranks[side-1], ranks[side]}, chances, chances)
				return nil
			}
		},
	}
}
