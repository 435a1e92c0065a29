package nist

import (
	"cmp"
	"context"

	"github.com/crush-rng/crush/internal/math/lincomp"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// LinearComplexity finds the length of the shortest linear feedback shift register
// that writes each block (section 2.10), and compares the counts of seven classes
// round the mean with their chances. It needs 200 blocks.
//
// STS has 0.01047 for the first chance, which is 1/96, and is kept for the original.
type LinearComplexity struct {
	Sequences, Length int
	// Block is the bits in a block (M), from 64 to 2^15. The standard asks for 500 to
	// 5000, and the default is 500.
	Block int
}

// About implements [tests.Test].
func (LinearComplexity) About() tests.About {
	return tests.About{Name: "LinearComplexity", Flaw: tests.Linear, Detects: "output of a short linear feedback shift register"}
}

// Needs implements [tests.Test].
func (t LinearComplexity) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t LinearComplexity) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

func (t LinearComplexity) design() design {
	c, size := newCut(t.Sequences, t.Length), cmp.Or(t.Block, 500)
	exact := []float64{1.0 / 96, 1.0 / 32, 1.0 / 8, 1.0 / 2, 1.0 / 4, 1.0 / 16, 1.0 / 48}
	nominal := []float64{0.01047, 0.03125, 0.125, 0.5, 0.25, 0.0625, 0.020833}
	return design{
		cut: c, refusal: cmp.Or(kit.Within("Block", size, 64, 1<<15), c.atLeast(200*size)), lines: named("LinearComplexity"),
		nanos: 1 + float64(size)/250, seen: seenFit("the counts of blocks by their linear complexity", len(exact)-1),
		start: func(ctx context.Context) judge {
			return func(s *sequence, out []outcome) error {
				counts := make([]int64, len(exact))
				err := lincomp.Blocks(ctx, s.bits, s.n/size, size, func(complexity int) {
					excess := complexity - (size+1)/2
					if size%2 == 1 {
						excess = -excess
					}
					counts[3+min(max(excess, -3), 3)]++
				})
				if err == nil {
					out[0] = s.correctedFit(counts, nominal, exact)
				}
				return err
			}
		},
	}
}
