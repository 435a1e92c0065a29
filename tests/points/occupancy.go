package points

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/radix"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// A collisionTest counts the points of a throw that fall in a cell already taken.
type collisionTest struct {
	throw
	reps int
}

const (
	// Up to sparseDensity points a cell, the variance of the collisions is within
	// 2% of its limit for an empty cube. Past fullDensity the empty cells are the
	// rarer event.
	sparseDensity, fullDensity, maxDensity = 1.0 / 64, 1.0001, 12
	// exactPoints is the most for which the exact distribution is computed.
	exactPoints = 100000
)

func (t collisionTest) needs() (tests.Needs, error) {
	reps := float64(kit.Reps(t.reps))
	switch density := t.density(); {
	case density > maxDensity || density > fullDensity && t.cells()*math.Exp(-density) < 10:
		return tests.Needs{}, kit.Refuse("Points", fmt.Sprintf("is too large: it would leave hardly any of the %.3g cells empty", t.cells()))
	case t.letters > 0 && t.cells() < 1000:
		return tests.Needs{}, kit.Refuse("Points", fmt.Sprintf("overlap, and so need 1,000 cells or more, where there are %.0f", t.cells()))
	case t.letters > 0 && t.cells() < 1000*reps:
		return tests.Needs{}, kit.Refuse("Reps", fmt.Sprintf("is too large for %.3g cells: overlapping points need 1,000 for each replication", t.cells()))
	}
	mean, _ := t.moments()
	if err := cmp.Or(kit.Within("Points", t.points, 0, radix.MaxKeys), t.checkEven(math.Sqrt(mean))); err != nil {
		return tests.Needs{}, err
	}
	if t.usesBitmap() {
		return t.cost(int64(t.lastCell/8), 0.7+min(4, t.cells()/(1<<26))).Times(t.reps, "Points")
	}
	return t.cost(radix.BagBytes(int(t.points)), 3.5).Times(t.reps, "Points")
}

// usesBitmap reports whether a bit for each cell takes less memory than the points.
func (t collisionTest) usesBitmap() bool { return t.density() >= 1.0/64 }

func (t collisionTest) run(ctx context.Context, in *tests.Input, name string) (tests.Statistic, error) {
	setup := t.withBag
	if t.usesBitmap() {
		setup = t.withBitmap
	}
	counts, err := kit.Replicate(ctx, in, t.reps, t.words, setup)
	if err != nil {
		return tests.Statistic{}, err
	}
	s, single := t.statistic(name, kit.Sum(counts)), t
	single.reps = 1
	s.FirstLevel = kit.FirstLevel(ctx, counts, func(count int64) tests.Statistic { return single.statistic(name, count) })
	return s, nil
}

func (t collisionTest) withBag(ctx context.Context) kit.Replication[int64] {
	bag, read := radix.NewBag(ctx, int(t.points)), t.reader()
	return func(in *tests.Input) (int64, error) {
		if err := read(in, func(hits []uint64) { bag.Add(hits, radix.Scramble) }); err != nil {
			return 0, err
		}
		return bag.Repeats()
	}
}

func (t collisionTest) withBitmap(ctx context.Context) kit.Replication[int64] {
	taken, read := mem.Dirty[uint64](ctx, int(t.lastCell/64+1)), t.reader()
	return func(in *tests.Input) (int64, error) {
		clear(taken)
		err := read(in, func(hits []uint64) {
			for _, cell := range hits {
				taken[cell/64] |= 1 << (cell % 64)
			}
		})
		collisions := t.points
		for _, w := range taken {
			collisions -= int64(bits.OnesCount64(w))
		}
		return collisions, err
	}
}

// moments returns the mean and variance of the collisions of all replications.
func (t collisionTest) moments() (mean, variance float64) {
	n, reps := float64(t.points), float64(kit.Reps(t.reps))
	mean, variance = prob.CollisionMoments(n, t.cells())
	if t.letters > 0 {
		variance += prob.OverlapVariance(n, t.cells(), float64(t.letters))
	}
	return reps * mean, reps * variance
}

// surplus is the number of points less that of cells, over all replications. It
// is the number of collisions less that of empty cells. The cube must be full.
func (t collisionTest) surplus() int64 {
	return int64(kit.Reps(t.reps)) * (t.points - int64(t.lastCell) - 1)
}

func (t collisionTest) statistic(name string, count int64) tests.Statistic {
	mean, variance := t.moments()
	sparse := t.density() <= sparseDensity
	// The distribution that gives the tails has the mean and variance of assumed. Its third
	// cumulant is off by at most skewGap times the variance, as simulation shows.
	assumed, skewGap := prob.Cumulants{Mean: mean, Variance: variance}, 0.0
	exactMean := mean + t.overlapMean()
	var tails prob.Tails
	departs := t.letters > 0 && (t.letters < 1024 || !sparse)
	switch {
	case t.letters == 0 && t.reps <= 1 && t.points <= exactPoints:
		tails = prob.Collisions(count, int(t.points), t.cells())
	case variance >= 1e4 && !sparse || variance >= 1e5 && t.letters > 0:
		// The second case is for speed alone.
		excess, deviation := float64(count)-mean, math.Sqrt(variance)
		tails = prob.Tails{Left: prob.Normal((excess + 0.5) / deviation).Left, Right: prob.Normal((excess - 0.5) / deviation).Right}
		departs, skewGap = departs || !sparse, 4.5
	case t.density() > fullDensity:
		empty := exactMean - float64(t.surplus())
		tails, skewGap = clumped(count-t.surplus(), empty, variance)
		assumed, departs = prob.Cumulants{Mean: exactMean, Variance: max(variance, empty)}, true
	case t.letters > 0 && !sparse:
		tails, skewGap = clumped(count, exactMean, variance)
		assumed = prob.Cumulants{Mean: exactMean, Variance: max(variance, exactMean)}
	case t.letters > 0:
		tails = prob.PolyaAeppli(count, mean, 1/float64(t.letters))
		assumed.Variance = mean * float64(t.letters+1) / float64(t.letters-1)
	default:
		tails = prob.Poisson(count, mean)
		assumed.Variance, skewGap = mean, 1-variance/mean
	}
	s := kit.Discrete(name, float64(count), tails, kit.Counted(count, mean, "collisions"))
	s = kit.Approximate(s, t.inexact(assumed, prob.Cumulants{Mean: exactMean, Variance: variance}, skewGap))
	if !departs {
		return s
	}
	if original, ok := t.original(count); ok {
		return kit.Corrected(s, original)
	}
	return s
}

// clumped returns the tails of a count by the Pólya-Aeppli distribution with its mean and
// variance, or by Poisson's if that is wider. SkewGap bounds the error of the third
// cumulant, over the variance.
func clumped(count int64, mean, variance float64) (tails prob.Tails, skewGap float64) {
	if variance <= mean {
		return prob.Poisson(count, mean), 1
	}
	return prob.PolyaAeppli(count, mean, (variance-mean)/(variance+mean)), 0.3
}

// overlapMean returns what the overlaps add to the mean of the collisions.
func (t collisionTest) overlapMean() float64 {
	if t.letters == 0 {
		return 0
	}
	return float64(kit.Reps(t.reps)) * prob.OverlapMean(float64(t.points), t.cells(), float64(t.letters))
}

// inexact bounds the error of taking the assumed distribution for the true one.
func (t collisionTest) inexact(assumed, exact prob.Cumulants, skewGap float64) float64 {
	if !(exact.Variance > 0) {
		return 0
	}
	deviation := math.Sqrt(exact.Variance)
	sum := kit.MeanError((assumed.Mean-exact.Mean)/deviation) + kit.VarianceError(assumed.Variance/exact.Variance) + kit.SkewError(skewGap/deviation)
	if t.letters > 0 {
		// The variance is that of a circle much longer than a point.
		sum += kit.VarianceError(1 + float64(t.length)/float64(t.points))
	}
	// Neither distribution is often far from 0 if the mean is small.
	return min(sum, assumed.Mean)
}

// original returns the statistic as TestU01 gives it, if it gives one.
func (t collisionTest) original(count int64) (tests.Statistic, bool) {
	mean, variance := t.moments()
	if t.letters == 0 {
		if t.reps <= 1 && t.density() > fullDensity {
			s := kit.Normal("", (float64(count)-mean)/math.Sqrt(variance), "")
			s.Value = float64(count)
			return s, true
		}
		return kit.Poisson("", count, mean, ""), true
	}
	// TestU01 leaves the points that wrap round the circle out of its means. In
	// a string of bits it counts them by the bits of a word, not of a point.
	k, reps := t.cells(), float64(kit.Reps(t.reps))
	density := float64(t.points-int64(cmp.Or(t.wordBits, t.length))+1) / k
	mean, empty := reps*k*prob.ExpRemainder(-density), math.Exp(-density)
	switch {
	case density < fullDensity:
		return kit.Poisson("", count, mean, ""), true
	case density < 1.999:
		return tests.Statistic{}, false
	case density > 5:
		return kit.Poisson("", count-t.surplus(), reps*k*empty, ""), true
	}
	variance = k * empty * (1 - float64((1+density)*empty))
	if t.points == 1<<21 && k == 1<<20 {
		// Marsaglia found these by simulation, for OQSO and DNA.
		switch t.letters {
		case 32:
			variance = 295 * 295
		case 4:
			variance = 339 * 339
		}
	}
	return kit.Normal("", (float64(count)-mean)/math.Sqrt(reps*variance), ""), true
}
