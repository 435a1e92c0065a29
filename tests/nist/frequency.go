package nist

import (
	"cmp"
	"context"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Frequency counts the ones (section 2.1). The value is their excess over the zeros,
// in standard deviations, and the tails are binomial.
type Frequency struct{ Sequences, Length int }

// About implements [tests.Test].
func (Frequency) About() tests.About {
	return tests.About{Name: "Frequency", Flaw: tests.DependentBits, Detects: "more ones than zeros, or fewer"}
}

// Needs implements [tests.Test].
func (t Frequency) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t Frequency) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

func (t Frequency) design() design {
	return design{
		cut: newCut(t.Sequences, t.Length), lines: named("Frequency"), signed: true, nanos: 0.02,
		seen: seenScore("the number of ones"),
		start: func(context.Context) judge {
			return func(s *sequence, out []outcome) error {
				ones := s.ones(0, s.n)
				z := float64(2*ones-s.n) / math.Sqrt(float64(s.n))
				out[0] = outcome{value: z, p: twoSided(z), tails: prob.Binomial(int64(ones), int64(s.n), 0.5), discrete: true}
				return nil
			}
		},
	}
}

// BlockFrequency counts the ones in each block (section 2.2). The sum of their
// squared excesses is nearly chi-square. The tails come from the binomial distribution of
// each count.
type BlockFrequency struct {
	Sequences, Length int
	// Block is the bits in a block (M), at least 8. The default is 128.
	Block int
}

// About implements [tests.Test].
func (BlockFrequency) About() tests.About {
	return tests.About{Name: "BlockFrequency", Flaw: tests.DependentBits, Detects: "stretches with too many ones or zeros"}
}

// Needs implements [tests.Test].
func (t BlockFrequency) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t BlockFrequency) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

func (t BlockFrequency) design() design {
	c, size := newCut(t.Sequences, t.Length), cmp.Or(t.Block, 128)
	blocks := c.length / size
	return design{
		cut: c, refusal: cmp.Or(c.atLeast(minLength), kit.Within("Block", size, 8, c.length)), lines: named("BlockFrequency"),
		nanos: 0.02 + 30/float64(size), seen: seenFit("the counts of ones in blocks", blocks),
		start: func(context.Context) judge {
			dist := newBinomial(size, 0.5)
			return func(s *sequence, out []outcome) error {
				var squares int64
				scores := 0.0
				for block := range blocks {
					ones := s.ones(block*size, size)
					excess := int64(2*ones - size)
					squares += excess * excess
					scores += dist.square(ones, s.uniform())
				}
				value := float64(squares) / float64(size)
				out[0] = outcome{value: value, p: upperTail(value, blocks), tails: prob.ChiSquare(scores, float64(blocks))}
				return nil
			}
		},
	}
}
