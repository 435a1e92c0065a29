package complexity

import (
	"cmp"
	"context"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/lz78"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// LempelZiv counts the phrases into which Ziv and Lempel's compressor of 1978 cuts
// a string (TestU01's scomp_LempelZiv). Too few mean that it can be compressed. The
// statistic is the count, summed over the replications, in standard deviations from
// its mean. LogLength is from 8 to 28, and Reps at most 1,000.
//
// TestU01 takes the count as normal, with a mean and a deviation that it estimated
// from 1,000 strings. Those deviations are up to 6% off, and the count is discrete
// and skewed: on 2^9 bits, TestU01 gives 4e-11 to an event whose chance is 5e-7. So
// the distribution here is derived from that of digital search trees, and TestU01's figure
// is kept as the original.
type LempelZiv struct {
	Reps int
	// LogLength gives a string 2^LogLength bits (k).
	LogLength  int
	Drop, Bits int
}

// maxFittedReps bounds the replications of a test whose mean is not exact. The
// error of their sum grows with the square root of their number.
const maxFittedReps = 1000

// testU01Phrases has the mean and deviation that TestU01 1.2.3 uses, by LogLength.
var testU01Phrases = [...]struct{ mean, deviation float64 }{
	8: {58.9, 0.86}, {101.1, 0.94}, {176.0, 1.03}, {310.0, 1.19},
	12: {551.9, 1.43}, {992.3, 1.68}, {1799, 2.09}, {3286.2, 2.46},
	16: {6041.5, 3.36}, {11171.5, 4.2}, {20761.8, 5.4}, {38760.4, 6.8},
	20: {72654, 9.1}, {136677, 10.9}, {257949, 14.7}, {488257, 19.1},
	24: {926658, 25.2}, {1762965, 33.5}, {3361490, 44.546}, {6422497, 58.194},
	28: {12293930, 75.513},
}

// About implements [tests.Test].
func (LempelZiv) About() tests.About {
	return tests.About{Name: "LempelZiv", Flaw: tests.DependentBits, Detects: "bits that compress better or worse than random ones"}
}

// Needs implements [tests.Test].
func (t LempelZiv) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Within("Reps", t.Reps, 0, maxFittedReps),
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("LogLength", t.LogLength, lz78.MinLogLength, lz78.MaxLogLength),
	); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{
		Words:  float64(t.field().Words(1 << t.LogLength)),
		Memory: lz78.Memory(t.LogLength),
		Nanos:  0.2 + float64(t.Bits)*max(0.8, 0.25*float64(t.LogLength-21)),
	}.Times(t.Reps, "LogLength")
}

func (t LempelZiv) field() kit.Field { return kit.Field{Drop: t.Drop, Bits: t.Bits} }

// Run implements [tests.Test].
func (t LempelZiv) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	n := int64(1) << t.LogLength
	counts, err := kit.Replicate(ctx, in, t.Reps, t.field().Words(n), func(ctx context.Context) kit.Replication[int] {
		parser := lz78.NewParser(ctx, t.LogLength)
		return func(in *tests.Input) (int, error) {
			if err := t.field().Read(in, parser.Text(), n); err != nil {
				return 0, err
			}
			return parser.Count(ctx)
		}
	})
	if err != nil {
		return nil, err
	}
	total := kit.Sum(counts)
	dist := lz78.Cumulants(t.LogLength).Times(len(counts))
	tails := dist.Tails(total)
	if len(counts) == 1 {
		tails = lz78.Tails(t.LogLength, counts[0])
	}
	z, seen := dist.Z(float64(total)), "the bits compress too well: "
	if z > 0 {
		seen = "the bits repeat themselves too little: "
	}
	right := kit.Discrete("LempelZiv", z, tails, seen+kit.Counted(total, dist.Mean, "distinct phrases"))
	right.FirstLevel = kit.FirstLevel(ctx, counts, func(count int) tests.Statistic { return kit.Discrete("", 0, lz78.Tails(t.LogLength, count), "") })
	table := testU01Phrases[t.LogLength]
	original := prob.Cumulants{Mean: table.mean, Variance: table.deviation * table.deviation}.Times(len(counts))
	return []tests.Statistic{kit.Corrected(right, kit.Normal("LempelZiv", original.Z(float64(total)), "the count"))}, nil
}
