package nist

import (
	"context"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/recency"
)

// Universal averages the logarithm of how many blocks ago each block last appeared
// (Maurer's test; section 2.9). The value is the excess of that mean, in standard
// deviations. The size of a block follows from the length, and is 6 bits at the least
// length, 387,840. The standard's deviation is Maurer's estimate, which is 2% too
// small at 10^6 bits, so the tails take Coron and Naccache's.
type Universal struct{ Sequences, Length int }

// About implements [tests.Test].
func (Universal) About() tests.About {
	return tests.About{Name: "Universal", Flaw: tests.DependentBits, Detects: "sequences that could be compressed"}
}

// Needs implements [tests.Test].
func (t Universal) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t Universal) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

// spacingDists has, for each size of block, the standard's mean and variance of the
// logarithm of a spacing, and Coron and Naccache's factor for their dependence.
var spacingDists = [...]struct{ mean, variance, factor float64 }{
	6:  {5.2177052, 2.954, 0.3490},
	7:  {6.1962507, 3.125, 0.3632},
	8:  {7.1836656, 3.238, 0.3732},
	9:  {8.1764248, 3.311, 0.3801},
	10: {9.1723243, 3.356, 0.3846},
	11: {10.170032, 3.384, 0.3875},
	12: {11.168765, 3.401, 0.3893},
	13: {12.168070, 3.410, 0.3904},
}

// universalLength returns the least length for blocks of a size.
func universalLength(size int) int { return 1010 * size << size }

func (t Universal) design() design {
	c, size := newCut(t.Sequences, t.Length), 6
	for size+1 < len(spacingDists) && c.length >= universalLength(size+1) {
		size++
	}
	blocks, warmup, dist := c.length/size, 10<<size, spacingDists[size]
	counted := float64(blocks - warmup)
	maurer := 0.7 - 0.8/float64(size) + (4+32/float64(size))*math.Pow(counted, -3/float64(size))/15
	coron := math.Sqrt(dist.factor + math.Ldexp(0.38, size)/counted)
	return design{
		cut: c, refusal: c.atLeast(universalLength(6)), lines: named("Universal"), signed: true, trusted: c.roughly(), nanos: 0.2,
		seen: seenScore("the entropy shown by the spacings between equal blocks"),
		start: func(context.Context) judge {
			last, buf := make([]uint32, 1<<size+1), make([]uint32, 2048)
			return func(s *sequence, out []outcome) error {
				// Both ranges start on a whole element, as the warm-up is a multiple of 64.
				feed := func(from, to int, use func([]uint32)) {
					for ; from < to; from += len(buf) {
						some := buf[:min(len(buf), to-from)]
						recency.Unpack(some, s.bits[from/64*size:], size, size)
						use(some)
					}
				}
				table := recency.New(last)
				// A block that cannot occur goes first, since a new one counts from there.
				table.Note([]uint32{1 << size})
				feed(0, warmup, table.Note)
				feed(warmup, blocks, table.Measure)
				excess := (table.SumLog2()/counted - dist.mean) / math.Sqrt(dist.variance/counted)
				out[0] = outcome{value: excess / maurer, p: twoSided(excess / maurer), tails: prob.Normal(excess / coron)}
				return nil
			}
		},
	}
}
