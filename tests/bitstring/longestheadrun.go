package bitstring

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/runs"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// LongestHeadRun finds the longest run of ones in each long block (TestU01's
// sstring_LongestHeadRun). A chi-square test compares the lengths with their
// extreme-value distribution (Földes; Gordon, Schilling and Waterman). That is a limit,
// so many blocks need to be long. Replications are summed.
type LongestHeadRun struct {
	Reps int
	// Blocks is how many blocks a replication takes (n).
	Blocks     int64
	Drop, Bits int
	// Length is the bits in a block (L). It is cut to whole words, which must leave
	// at least 1000.
	Length int64
	// Overall adds a second statistic, with exact tails: the longest run when all
	// blocks of all replications are joined.
	Overall bool
}

// About implements [tests.Test].
func (LongestHeadRun) About() tests.About {
	return tests.About{Name: "LongestHeadRun", Flaw: tests.DependentBits, Detects: "long runs of ones that are too common or too rare"}
}

// wordsEach returns the words of a block.
func (t LongestHeadRun) wordsEach() int64 { return t.Length / int64(t.Bits) }

// length returns the bits of a block.
func (t LongestHeadRun) length() int64 { return t.wordsEach() * int64(t.Bits) }

// Needs implements [tests.Test].
func (t LongestHeadRun) Needs() (tests.Needs, error) {
	if err := kit.CommonBits(t.Reps, t.Drop, t.Bits); err != nil {
		return tests.Needs{}, err
	}
	least := kit.Field{Bits: t.Bits}.Words(1000) * int64(t.Bits)
	if err := cmp.Or(kit.Within("Blocks", t.Blocks, 1, kit.MaxCount), kit.Within("Length", t.Length, least, kit.MaxCount)); err != nil {
		return tests.Needs{}, err
	}
	dist := limitDist(t.length())
	classes := kit.Merge(dist, t.Blocks)
	if err := classes.Enough("Blocks"); err != nil {
		return tests.Needs{}, err
	}
	needs, err := kit.Cost{
		Words: float64(t.Blocks) * float64(t.wordsEach()), Memory: kit.FitBytes(t.Reps, 1),
		Nanos: 0.2 + 0.015*float64(t.Bits) + 2000/float64(t.wordsEach()),
	}.Times(t.Reps, "Blocks")
	if err == nil && t.bias(classes) > 0.1 {
		return tests.Needs{}, kit.Refuse("Length", "is too small for so many blocks: the error of the limiting distribution would show")
	}
	return needs, err
}

// bias returns how many standard deviations the limit distribution adds to the statistic.
func (t LongestHeadRun) bias(classes kit.Classes) float64 {
	var added, below float64
	for _, class := range classes {
		upTo := math.Exp(prob.LongestRun(int64(class.Last), t.length()).Left)
		excess := float64(float64(t.Blocks)*(upTo-below)) - class.Expected
		added, below = added+excess*excess/class.Expected, upTo
	}
	return added * math.Sqrt(float64(kit.Reps(t.Reps))/float64(2*(len(classes)-1)))
}

// limitDist returns the extreme-value distribution of the longest run of ones in n bits. The
// last outcome stands for all longer ones.
func limitDist(n int64) []float64 {
	dist := make([]float64, 128)
	below := 0.0
	for length := range dist {
		upTo := math.Exp(-math.Ldexp(float64(n), -length-2))
		dist[length], below = upTo-below, upTo
	}
	return dist
}

// Run implements [tests.Test].
func (t LongestHeadRun) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	type sample struct {
		fit    kit.Fit
		joined runs.Record
	}
	dist, field := limitDist(t.length()), kit.Field{Drop: t.Drop, Bits: t.Bits}
	classes := kit.Merge(dist, t.Blocks)
	samples, err := kit.Replicate(ctx, in, t.Reps, t.Blocks*t.wordsEach(), func(context.Context) kit.Replication[sample] {
		buf := word.Aligned[uint64](blockWords)
		return func(in *tests.Input) (s sample, err error) {
			counts := make([]int64, len(dist))
			for range t.Blocks {
				var block runs.Record
				if err := field.Blocks(in, buf, t.length(), block.Add); err != nil {
					return s, err
				}
				counts[min(block.Longest, int64(len(dist)-1))]++
				s.joined.Join(block)
			}
			s.fit = classes.Fit(counts)
			return s, nil
		}
	})
	if err != nil {
		return nil, err
	}
	var fits []kit.Fit
	var all runs.Record
	for _, s := range samples {
		fits = append(fits, s.fit)
		all.Join(s.joined)
	}
	fit := kit.Total(fits).Statistic("LongestHeadRun", classes.OpenEnded("blocks whose longest run of ones is %s"))
	stats := []tests.Statistic{kit.Approximate(fit, kit.MeanError(t.bias(classes)))}
	if t.Overall {
		stats = append(stats, longestRun("LongestHeadRun overall", 1, all.Longest, all.Bits))
	}
	return stats, nil
}

// longestRun returns the statistic of the longest run of a bit in n bits.
func longestRun(name string, bit int, longest, n int64) tests.Statistic {
	seen := fmt.Sprintf("the longest run of %s in %d bits is %d, where about %.0f is usual", bitNames[bit], n, longest, math.Log2(float64(n))-1)
	return kit.Discrete(name, float64(longest), prob.LongestRun(longest, n), seen)
}
