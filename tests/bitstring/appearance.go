package bitstring

import (
	"cmp"
	"context"
	"math"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/recency"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// AppearanceSpacings averages the logarithm of how many blocks ago each block of
// bits last appeared (Maurer's universal test; TestU01's svaria_AppearanceSpacings).
// The mean estimates the entropy. With Coron and Naccache's variance it is nearly
// standard normal. Replications are summed, and scaled again.
//
// In four cases TestU01's figure is wrong, and is kept as the original:
//
//   - If Blocks do not fill whole words, it divides by more blocks than it read.
//   - For a Length below 3, it takes the spacings as independent.
//   - For a Length above 16, it takes the mean of endless blocks.
//   - With fewer than 10,000 blocks in all, the left tail is longer than the normal
//     one. It is then that of a gamma distribution with about the same skewness.
type AppearanceSpacings struct {
	Reps int
	// Warmup is how many blocks come before those that count (Q), at least 10·2^Length.
	// Blocks is how many count (K), at least 2^Length. Both are at least 50 and are cut
	// to whole words, and their sum is below 2^32.
	Warmup, Blocks int64
	Drop, Bits     int
	// Length is the bits in a block (L), at most 28. If less than Bits, it divides Bits.
	Length int
}

// About implements [tests.Test].
func (AppearanceSpacings) About() tests.About {
	return tests.About{Name: "AppearanceSpacings", Flaw: tests.DependentBits, Detects: "blocks of bits that recur too soon or too evenly"}
}

func (t AppearanceSpacings) cut() cut { return cut{kit.Field{Drop: t.Drop, Bits: t.Bits}, t.Length} }

// whole cuts a number of blocks to whole words.
func (t AppearanceSpacings) whole(n int64) int64 { return n - n%int64(t.cut().perWord()) }

func (t AppearanceSpacings) words() float64 {
	return t.cut().words(t.whole(t.Warmup) + t.whole(t.Blocks))
}

// Needs implements [tests.Test].
func (t AppearanceSpacings) Needs() (tests.Needs, error) {
	if err := cmp.Or(kit.CommonBits(t.Reps, t.Drop, t.Bits), kit.Within("Length", t.Length, 1, 28)); err != nil {
		return tests.Needs{}, err
	}
	if t.Length < t.Bits && t.Bits%t.Length != 0 {
		return tests.Needs{}, kit.Refuse("Length", "must divide Bits, or be greater")
	}
	values := int64(1) << t.Length
	if err := cmp.Or(
		kit.Within("Warmup", t.Warmup, max(50, 10*values), math.MaxUint32-max(50, values)),
		kit.Within("Blocks", t.Blocks, max(50, values), math.MaxUint32-t.Warmup),
		// The means are known to seven decimals.
		kit.Within("Reps", int64(t.Reps), 0, 1<<40/max(t.Blocks, 1)),
	); err != nil {
		return tests.Needs{}, err
	}
	block := 1.0
	if t.Length > 18 { // the table is out of the cache
		block = 5
	}
	return kit.Cost{Words: t.words(), Memory: 4 * values, Nanos: t.cut().nanos(block)}.Times(t.Reps, "Blocks")
}

// Run implements [tests.Test].
func (t AppearanceSpacings) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	counted := t.whole(t.Blocks)
	sums, err := kit.Replicate(ctx, in, t.Reps, int64(t.words()), func(ctx context.Context) kit.Replication[float64] {
		last, r := mem.Dirty[uint32](ctx, 1<<t.Length), newBlockReader(t.cut())
		return func(in *tests.Input) (float64, error) {
			table := recency.New(last)
			if err := r.read(in, t.whole(t.Warmup), table.Note); err != nil {
				return 0, err
			}
			err := r.read(in, counted, table.Measure)
			return table.SumLog2(), err
		}
	})
	if err != nil {
		return nil, err
	}
	statistic := func(dist spacingDist, blocks int64) tests.Statistic {
		k := float64(blocks)
		deviation := math.Sqrt((dist.d + math.Ldexp(dist.e, t.Length)/k) * dist.variance / k)
		values := make([]float64, len(sums))
		for i, sum := range sums {
			values[i] = (sum/k - dist.mean) / deviation
		}
		s := kit.Normal("AppearanceSpacings", normalSum(values), "the entropy shown by the spacings between equal blocks")
		s.FirstLevel = kit.FirstLevel(ctx, values, kit.Score)
		return s
	}
	dist, originalDist := spacingDists(t.Length)
	right, original := statistic(dist, counted), statistic(originalDist, t.Blocks)
	all := float64(counted) * float64(len(sums))
	if all < 1e4 && right.Value < 0 {
		skewed := prob.Gamma(all-float64(right.Value*math.Sqrt(all)), all).Right
		tails := prob.FromLeft(max(right.LogLeft, skewed))
		right.LogLeft, right.LogRight = tails.Left, tails.Right
	}
	if all < 1e4 || dist != originalDist || counted != t.Blocks {
		right = kit.Corrected(right, original)
	}
	// The sum has a skewness of up to 4/√all. The formula of its variance is for many more
	// blocks than values, and is a fifth off when they are as many.
	crowding := math.Ldexp(0.25, t.Length) / float64(counted)
	return []tests.Statistic{kit.Approximate(right, kit.SkewError(4/math.Sqrt(all)), kit.VarianceError(1+crowding))}, nil
}

// A spacingDist has the mean and the variance of the binary logarithm of one spacing.
// The spacings are dependent, which multiplies the variance of the mean of K of
// them by d + e·2^L/K.
type spacingDist struct{ mean, variance, d, e float64 }

// spacingDists returns the distribution for blocks of a length, and the one that TestU01 uses.
func spacingDists(length int) (right, original spacingDist) {
	// The figures are Maurer's and Coron and Naccache's, to the digits that TestU01
	// has. For lengths 1 and 2, d and e are sums of the exact covariances.
	dists := [...]spacingDist{
		1:  {0.73264948, 0.68977, 0.1946340, 0.6705355},
		2:  {1.53743829, 1.33774, 0.2363135, 0.5594976},
		3:  {2.40160681, 1.90133, 0.2732725, 0.4890883},
		4:  {3.31122472, 2.35774, 0.3045101, 0.4435381},
		5:  {4.25342659, 2.70455, 0.3296587, 0.4137196},
		6:  {5.21770525, 2.95403, 0.3489769, 0.3941338},
		7:  {6.19625065, 3.12539, 0.3631815, 0.3813210},
		8:  {7.18366555, 3.23866, 0.3732189, 0.3730195},
		9:  {8.17642476, 3.31120, 0.3800637, 0.3677118},
		10: {9.17232431, 3.35646, 0.3845867, 0.3643695},
		11: {10.1700323, 3.38409, 0.3874942, 0.3622979},
		12: {11.1687649, 3.40065, 0.3893189, 0.3610336},
		13: {12.1680703, 3.41043, 0.3904405, 0.3602731},
		14: {13.1676926, 3.41614, 0.3911178, 0.3598216},
		15: {14.1674884, 3.41943, 0.3915202, 0.3595571},
		16: {15.1673788, 3.42130, 0.3917561, 0.3594040},
	}
	if length < len(dists) {
		right, original = dists[length], dists[length]
		if length < 3 {
			original.d, original.e = 1, 0
		}
		return right, original
	}
	original = spacingDist{float64(length) - 0.832746, 3.423715, 0.3920729, 0.3592016}
	// The first terms of the expansion of Σ p(1-p)^(i-1)·log i for a small p.
	const euler = 0.5772156649015329
	p := math.Ldexp(1, -length)
	rate := -math.Log1p(-p)
	right = original
	right.mean = p / (1 - p) * (math.Log(2*math.Pi)/2 - (euler+math.Log(rate))/rate) / math.Ln2
	return right, original
}
