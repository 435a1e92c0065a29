package nist

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/runs"
)

// Runs counts the runs of equal bits (section 2.3). The value is their excess, in
// standard deviations, for the share of ones that was seen. The standard's p-value is
// 0 if the ones are four standard deviations off, as they are once in 16,000 good
// sequences. The tails come from the binomial distribution of the changes, and ignore that.
type Runs struct{ Sequences, Length int }

// About implements [tests.Test].
func (Runs) About() tests.About {
	return tests.About{Name: "Runs", Flaw: tests.DependentBits, Detects: "bits that change too often or too seldom"}
}

// Needs implements [tests.Test].
func (t Runs) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t Runs) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

func (t Runs) design() design {
	return design{
		cut: newCut(t.Sequences, t.Length), lines: named("Runs"), signed: true, nanos: 0.04,
		seen: func(_ int, o outcome) string {
			if o.tails.Left < o.tails.Right {
				return "the bits change too seldom"
			}
			return "the bits change too often"
		},
		start: func(context.Context) judge {
			return func(s *sequence, out []outcome) error {
				changes := 0
				for at := 0; at < s.n-1; at += 64 {
					changes += bits.OnesCount64((s.window(at) ^ s.window(at+1)) >> max(0, 64-(s.n-1-at)))
				}
				o := outcome{tails: prob.Binomial(int64(changes), int64(s.n-1), 0.5), discrete: true}
				n := float64(s.n)
				share := float64(s.ones(0, s.n)) / n
				if unlike := 2 * share * (1 - share); unlike > 0 {
					o.value = (float64(changes+1) - float64(n*unlike)) / (unlike * math.Sqrt(n))
				}
				if math.Abs(share-0.5) <= 2/math.Sqrt(n) {
					o.p = twoSided(o.value)
				}
				out[0] = o
				return nil
			}
		},
	}
}

// LongestRun finds the longest run of ones in each block (section 2.4), and compares
// the counts of the lengths with their chances. The blocks have 8 bits in a sequence
// of 128 or more, 128 from 6272, and 10,000 from 750,000. The standard's chances for
// the last are up to 2% off, so the tails come from exact ones.
type LongestRun struct{ Sequences, Length int }

// About implements [tests.Test].
func (LongestRun) About() tests.About {
	return tests.About{Name: "LongestRun", Flaw: tests.DependentBits, Detects: "runs of ones that are too long or too short"}
}

// Needs implements [tests.Test].
func (t LongestRun) Needs() (tests.Needs, error) { return t.design().needs() }

// Run implements [tests.Test].
func (t LongestRun) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return t.design().run(ctx, in)
}

// runClasses are the block size for a length of sequence, the longest run of the
// first class, and the standard's chance of each class.
func runClasses(length int) (size, first int, nominal []float64) {
	switch {
	case length < 6272:
		return 8, 1, []float64{55.0 / 256, 94.0 / 256, 59.0 / 256, 48.0 / 256}
	case length < 750_000:
		return 128, 4, []float64{0.1174035788, 0.242955959, 0.249363483, 0.17517706, 0.102701071, 0.112398847}
	}
	return 10_000, 10, []float64{0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727}
}

func (t LongestRun) design() design {
	c := newCut(t.Sequences, t.Length)
	size, first, nominal := runClasses(c.length)
	last := len(nominal) - 1
	return design{
		cut: c, refusal: c.atLeast(128), lines: named("LongestRun"), nanos: 0.1,
		seen: seenFit("the counts of blocks by their longest run of ones", last),
		start: func(context.Context) judge {
			exact := slices.Clone(nominal)
			if size > 8 {
				exact[last] = 1
				for class := range last {
					longer := math.Exp(prob.LongestRun(int64(first+class+1), int64(size)).Right)
					exact[class], exact[last] = exact[last]-longer, longer
				}
			}
			block := make([]uint64, (size+63)/64)
			return func(s *sequence, out []outcome) error {
				counts := make([]int64, len(nominal))
				for at := 0; at+size <= s.n; at += size {
					for i := range block {
						block[i] = s.window(at + 64*i)
					}
					block[len(block)-1] &= ^uint64(0) << (-size & 63)
					var record runs.Record
					record.Add(block, size)
					counts[min(max(int(record.Longest)-first, 0), last)]++
				}
				out[0] = s.fit(counts, nominal, exact)
				return nil
			}
		},
	}
}
