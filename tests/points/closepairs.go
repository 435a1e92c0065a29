package points

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/nearest"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// ClosePairs measures the least distances between points on the unit torus
// (L'Ecuyer, Cordeau and Simard's close-pair tests; TestU01's snpair_ClosePairs).
// Replace each distance by the number of pairs expected within it. These "jumps"
// then form a Poisson process of rate 1, and its gaps are exponential. Each
// statistic but NJumps is an Anderson-Darling test:
//
//   - NP, of the first jump of each replication. With one replication it is the
//     chance of a distance as small.
//   - mNP, of the p-values of the same test on each replication's first Pairs gaps.
//     With one replication it is that test. It needs Pairs > 1.
//   - mNP1, of all those gaps together. This and the rest also need Reps > 1.
//   - mNP2, of all the jumps up to Pairs, which are uniform. NJumps is their number.
//   - mNP2S, of those jumps after Durbin's transformation of their spacings.
//
// Words have finitely many bits, so distances can tie. TestU01 takes a tie as a gap
// of 0, which the distribution all but rules out, and a few of them fail a good source. Here
// equal distances are spread over the step of the grid that they stand for. Where
// that changes a statistic, TestU01's figure is kept as the original.
//
// It needs at least 4·Pairs²·√Reps points, and refuses so many that the grid would
// show even so. That leaves room for a source that lacks its last two bits.
//
// A source can have far too few close pairs, or far too many. The search stops at
// the jump 2·Pairs+100, which then stands for those missing, and counts no more
// than 2·Pairs+1000 jumps in a replication. It does not rank jumps below 2^-53.
type ClosePairs struct {
	Reps int
	// Points is how many points a replication takes (n).
	Points int64
	Drop   int
	// Dims is how many coordinates a point has (t).
	Dims int
	// Norm is the power of the L-norm (p): 2 is Euclid's distance, and 0 the
	// greatest along any axis.
	Norm int
	// Pairs is how many of the closest pairs it looks at (m).
	Pairs int
	// Spacings adds the statistic mNP2S, which needs the most bits. In one dimension it
	// applies from 1,000 points.
	Spacings bool
}

const (
	maxClosePairs, maxCloseJumps = 512, 50000
	// maxUngridded is the most points that are compared each with each.
	maxUngridded = 1 << 13
	halfTorus    = 1 << 31
	// leastOnCircle is the fewest points for mNP2S in one dimension. There, three close
	// points have one distance that is the sum of the others, which makes equal spacings.
	leastOnCircle = 1000
)

// About implements [tests.Test].
func (ClosePairs) About() tests.About {
	return tests.About{Name: "ClosePairs", Flaw: tests.UnevenPoints, Detects: "points that keep apart, as on a lattice, or that come too close"}
}

// within returns how many pairs are expected within half the torus, if the ball
// of that radius is counted whole.
func (t ClosePairs) within() float64 {
	return float64(t.Points) * float64(t.Points-1) / 2 * nearest.Volume(t.Dims, t.Norm)
}

// jump returns how many pairs are expected within a distance, in units of 2^-32.
func (t ClosePairs) jump(distance float64) float64 {
	return t.within() * math.Pow(distance/halfTorus, float64(t.Dims))
}

// radius is the inverse of jump.
func (t ClosePairs) radius(jump float64) float64 {
	return halfTorus * math.Pow(jump/t.within(), 1/float64(t.Dims))
}

// farthest is the jump at which the search stops. A good source has too few pairs
// within it less than once in 1e30.
func (t ClosePairs) farthest() float64 { return float64(2*t.Pairs + 100) }

// kept is the most distances that a replication keeps.
func (t ClosePairs) kept() int {
	if t.Pairs == 1 || t.Reps <= 1 {
		return t.Pairs
	}
	return 2*t.Pairs + 1000
}

// Needs implements [tests.Test].
func (t ClosePairs) Needs() (tests.Needs, error) {
	reps, pairs := kit.Reps(t.Reps), float64(t.Pairs)
	if err := cmp.Or(
		kit.Common(t.Reps, t.Drop),
		kit.Within("Dims", t.Dims, 1, nearest.MaxDims),
		kit.Within("Norm", t.Norm, 0, 16),
		kit.Within("Pairs", t.Pairs, 1, maxClosePairs),
		kit.Within("Reps", t.Reps, 0, maxCloseJumps/max(t.Pairs, 1)),
		kit.Within("Points", t.Points, int64(math.Ceil(4*pairs*pairs*math.Sqrt(float64(reps)))), nearest.MaxPoints),
	); err != nil {
		return tests.Needs{}, err
	}
	radius, n := t.radius(t.farthest()), float64(t.Points)
	perPoint := float64(10+3*t.Dims) * math.Pow(n, 1.2*radius/(1<<32))
	switch {
	case t.Spacings && (t.Pairs == 1 || reps == 1):
		return tests.Needs{}, kit.Refuse("Spacings", "needs Pairs and Reps above 1")
	case !(radius <= halfTorus):
		return tests.Needs{}, kit.Refuse("Points", "is too small: the closest pairs could be half the torus apart")
	case radius > nearest.GridRadius && t.Points > maxUngridded:
		return tests.Needs{}, kit.Refuse("Dims", fmt.Sprintf("is too large for more than %d points: each would be compared with all the others", maxUngridded))
	case radius > nearest.GridRadius:
		perPoint += n * float64(t.Dims) * radius / (1 << 32)
	}
	if t.gridShows() {
		return tests.Needs{}, kit.Refuse("Points", fmt.Sprintf("is too large: with %d bits to a coordinate, too many distances would be equal", 32-t.Drop))
	}
	return kit.Cost{
		Words: n * float64(t.Dims), Nanos: perPoint / float64(t.Dims),
		Memory: nearest.Bytes(int(t.Points), t.Dims) + 32*int64(reps*t.kept()),
	}.Times(t.Reps, "Points")
}

// lastBit is the least distance above 0.
func (t ClosePairs) lastBit() float64 { return math.Ldexp(1, t.Drop) }

// gridShows reports whether so many distances would tie that a statistic could tell
// whole words from real numbers.
func (t ClosePairs) gridShows() bool {
	// Ties are at most 1% of a sample, and less of a large one, which sees finer flaws.
	tooMany := func(ties, size float64) bool { return ties > min(size/100, 0.4*math.Sqrt(size)) }
	reps, pairs, dims := float64(kit.Reps(t.Reps)), float64(t.Pairs), float64(t.Dims)
	zeros := reps * t.jump(t.lastBit()/2)
	// This is the chance that two jumps up to Pairs are equal.
	equal := dims * dims / (2*dims - 1) * t.lastBit() / t.radius(pairs)
	// Half a last bit moves the chance of a first jump by less than this.
	rounding := dims * t.lastBit() / t.radius(1) / 4
	all := reps * pairs
	return tooMany(max(zeros, reps*rounding), reps) ||
		pairs > 1 && tooMany(zeros+all*pairs/2*equal, all) ||
		t.Spacings && tooMany(zeros+all*all/2*equal, all)
}

// Run implements [tests.Test].
func (t ClosePairs) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	samples, err := kit.Replicate(ctx, in, t.Reps, t.Points*int64(t.Dims), t.worker)
	if err != nil {
		return nil, err
	}
	return t.statistics(samples), nil
}

// worker returns a replication, whose result is the least distances: at least
// Pairs of them, and all whose jumps are up to Pairs.
func (t ClosePairs) worker(ctx context.Context) kit.Replication[[]float64] {
	search := nearest.NewSearch(ctx, int(t.Points), t.Dims, t.Norm)
	// Jumps this small all count as the same in an Anderson-Darling test.
	pairs, tiny := float64(t.Pairs), t.radius(0x1p-53)
	return func(in *tests.Input) ([]float64, error) {
		if err := readCoordinates(in, search.Points, t.Drop); err != nil {
			return nil, err
		}
		// The first radius is enough for all but one in a thousand samples.
		distances, err := search.Distances(tiny, t.radius(pairs+3*math.Sqrt(pairs)+3), t.kept())
		if err == nil && len(distances) < t.Pairs {
			distances, err = search.Distances(tiny, t.radius(t.farthest()), t.kept())
		}
		for len(distances) < t.Pairs {
			distances = append(distances, t.radius(t.farthest()))
		}
		return distances, err
	}
}

// readCoordinates fills dst with words, less their dropped bits.
func readCoordinates(in *tests.Input, dst []uint32, drop int) error {
	return in.Records(int64(len(dst)), 1, func(words []uint32) {
		if drop > 0 {
			for i := range words {
				words[i] <<= drop
			}
		}
		dst = dst[copy(dst, words):]
	})
}
