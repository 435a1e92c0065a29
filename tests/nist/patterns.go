package nist

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// ApproximateEntropy counts the overlapping patterns of a size and of one bit more,
// round the sequence, and finds the entropy of a bit given those before it (section
// 2.12). The value, 2n times its shortfall, is nearly chi-square. The tails allow for
// its bias when the patterns are long.
type ApproximateEntropy struct {
	Sequences, Length int
	// Pattern is the bits in the shorter pattern (m), from 1 to log₂ Length - 5. The
	// default is 10, or the most that the length allows.
	Pattern int
}

// About implements [tests.Test].
func (ApproximateEntropy) About() tests.About {
	return tests.About{Name: "ApproximateEntropy", Flaw: tests.DependentBits, Detects: "bits that can be guessed from those before them"}
}

// Needs implements [tests.Test].
func (t ApproximateEntropy) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t ApproximateEntropy) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

// patternSize returns the size of the patterns, which leave spare bits of the
// logarithm of the length.
func (c cut) patternSize(given, usual, least, spare int) (int, error) {
	if err := c.atLeast(minLength); err != nil {
		return 0, err
	}
	most := bits.Len(uint(c.length)) - 1 - spare
	size := cmp.Or(given, min(usual, most))
	return size, kit.Within("Pattern", size, least, most)
}

// onLattice returns the outcome of a statistic on the counts of patterns of a size, which
// is chi-square once it is divided by bias. With few patterns it is often exactly 0, so it
// counts as one step at least.
func (c cut) onLattice(value, bias float64, df, size int) outcome {
	step, degrees := math.Ldexp(4, size)/float64(c.length), float64(df)
	return outcome{
		value: value, p: upperTail(value, df), tails: prob.ChiSquare(max(value/bias, step), degrees),
		inexact: kit.LatticeError(degrees, 4/step) + math.Exp(prob.ChiSquare(step, degrees).Left),
	}
}

func (t ApproximateEntropy) design() design {
	c := newCut(t.Sequences, t.Length)
	size, err := c.patternSize(t.Pattern, 10, 1, 5)
	if err != nil {
		return design{cut: c, refusal: err}
	}
	df := 1 << size
	each := float64(c.length) / float64(df)
	bias := 2*prob.DevianceMean(each/2) - prob.DevianceMean(each)
	return design{
		cut: c, lines: named(fmt.Sprintf("ApproximateEntropy m=%d", size)), trusted: min(c.roughly(), each*each), memory: 8 << size, nanos: 0.7,
		seen: seenFit(fmt.Sprintf("the counts of the bits that follow each pattern of %d", size), df),
		start: func(ctx context.Context) judge {
			counts := mem.Dirty[uint32](ctx, 2*df)
			return func(s *sequence, out []outcome) error {
				s.countCircular(counts)
				value := 0.0
				for i, count := range counts {
					if count > 0 {
						value += float64(2 * float64(count) * math.Log(2*float64(count)/float64(count+counts[i^1])))
					}
				}
				out[0] = c.onLattice(value, bias, df, size+1)
				return nil
			}
		},
	}
}

// Serial counts the overlapping patterns of a size, round the sequence (Good's test;
// section 2.11). Its statistics are the first and the second difference of ψ², the
// chi-square of those counts, over the size. Both are nearly chi-square.
type Serial struct {
	Sequences, Length int
	// Pattern is the bits in a pattern (m), from 2 to log₂ Length - 3. The default is
	// 16, or the most that the length allows.
	Pattern int
}

// About implements [tests.Test].
func (Serial) About() tests.About {
	return tests.About{Name: "Serial", Flaw: tests.DependentBits, Detects: "patterns that are not equally common"}
}

// Needs implements [tests.Test].
func (t Serial) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t Serial) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

func (t Serial) design() design {
	c := newCut(t.Sequences, t.Length)
	size, err := c.patternSize(t.Pattern, 16, 2, 3)
	if err != nil {
		return design{cut: c, refusal: err}
	}
	return design{
		cut: c, lines: named(fmt.Sprintf("Serial m=%d first", size), fmt.Sprintf("Serial m=%d second", size)),
		trusted: c.roughly(), memory: 4 << size, nanos: 1,
		seen: func(line int, o outcome) string {
			return seenFit(fmt.Sprintf("the counts of the patterns of %d bits", size), 1<<(size-1-line))(line, o)
		},
		start: func(ctx context.Context) judge {
			counts := mem.Dirty[uint32](ctx, 1<<size)
			return func(s *sequence, out []outcome) error {
				s.countCircular(counts)
				// Both differences are sums of squares: of the lean of a pattern's last bit,
				// and of how that lean depends on its first.
				var first, second int64
				for i, half := 0, len(counts)/2; i < half; i += 2 {
					low, high := int64(counts[i])-int64(counts[i+1]), int64(counts[half+i])-int64(counts[half+i+1])
					first, second = first+low*low+high*high, second+(low-high)*(low-high)
				}
				for line, squares := range [2]int64{first, second} {
					df := 1 << (size - 1 - line)
					value := float64(squares) * float64(df) / float64(s.n)
					out[line] = c.onLattice(value, 1, df, size)
				}
				return nil
			}
		},
	}
}
