package tally_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
	"github.com/crush-rng/crush/tests/internal/monitor/tally/tallytest"
)

func TestMostBiasedIsExact(t *testing.T) {
	const tosses = 7
	masses := prob.BinomialDist(tosses, 0.5)
	var chances [tosses + 1]float64 // of each largest side, over three coins
	for a, p := range masses {
		for b, q := range masses {
			for c, r := range masses {
				chances[max(a, b, c, tosses-a, tosses-b, tosses-c)] += p * q * r
			}
		}
	}
	below := 0.0
	for most := 4; most <= tosses; most++ {
		s := tally.MostBiased("", []int64{3, int64(tosses - most), 4}, tosses, func(int) (tests.Evidence, string) { return tests.Evidence{}, "" })
		tallytest.CheckTails(t, "three coins", prob.Tails{Left: s.LogLeft, Right: s.LogRight},
			prob.Tails{Left: math.Log(below + chances[most]), Right: math.Log(1 - below)}, 1e-12)
		below += chances[most]
	}
}

func TestCollisionTailsFitFarOut(t *testing.T) {
	// The most crowded samples of Collisions and of a sieve, each with nearly 500 collisions.
	for _, c := range []struct {
		points, cellBits int
		tolerance        float64
	}{{1 << 13, 16, 0.1}, {1 << 12, 14, 0.15}} {
		null := tally.CollisionMoments{}.With(c.points, c.cellBits)
		for _, z := range []float64{-6.3, -2, 0, 2, 6.5} {
			count := int64(null.Mean + z*math.Sqrt(null.Variance))
			s, exact := null.Statistic("", count, "collisions"), prob.Collisions(count, c.points, math.Ldexp(1, c.cellBits))
			tallytest.CheckTails(t, s.Seen, prob.Tails{Left: s.LogLeft, Right: s.LogRight}, exact, c.tolerance)
		}
	}
}

func TestCollisionErrorIsBounded(t *testing.T) {
	for _, c := range []struct{ points, cellBits int }{{16, 16}, {128, 21}, {256, 21}, {1024, 12}, {1024, 16}, {1024, 24}, {2048, 14}, {4096, 21}} {
		null := tally.CollisionMoments{}.With(c.points, c.cellBits)
		for z := -2.0; z <= 2; z += 0.5 {
			count := int64(max(0, math.Round(null.Mean+z*math.Sqrt(max(null.Variance, 1)))))
			s, exact := null.Statistic("", count, "collisions"), prob.Collisions(count, c.points, math.Ldexp(1, c.cellBits))
			if miss := math.Abs(math.Exp(s.LogLeft) - math.Exp(exact.Left)); miss > s.Inexact {
				t.Errorf("%+v, %s: the tail is off by %.2g, and declares %.2g", c, s.Seen, miss, s.Inexact)
			}
		}
	}
}

// The tails of the least likely count are held to a sum over every outcome.
func TestLeastLikelyIsExact(t *testing.T) {
	const most = 40
	means := []float64{0.01, 0.7, 9}
	level := func(counts []int64) (least, mass float64) {
		for i, count := range counts {
			tails := prob.Poisson(count, means[i])
			least, mass = min(least, tails.Left, tails.Right), mass+prob.PoissonMass(float64(count), means[i])
		}
		return least, math.Exp(mass)
	}
	for _, counts := range [][]int64{{0, 1, 9}, {0, 0, 0}, {1, 0, 8}, {0, 6, 9}, {0, 1, 24}} {
		seen, _ := level(counts)
		var left, right float64
		for i := range int64(8 * 20 * most) {
			least, mass := level([]int64{i % 8, i / 8 % 20, i / 160})
			if least <= seen {
				right += mass
			}
			if least >= seen {
				left += mass
			}
		}
		if _, got := tally.LeastLikely(counts, means); math.Abs(got.Right-math.Log(right)) > 1e-6 || math.Abs(got.Left-math.Log(left)) > 1e-6 {
			t.Errorf("%v: got %+v, want %v and %v", counts, got, math.Log(left), math.Log(right))
		}
	}
}

func TestSorterCounts(t *testing.T) {
	var s tally.Sorter
	for _, n := range []int{2, 500, tally.FewKeys, tally.FewKeys + 1, tally.KeptBagKeys + 1} {
		size := min(2*bits.Len(uint(n)), 40)
		keys := tallytest.RandomValues(n, size)
		sorted, spacings := slices.Sorted(slices.Values(keys)), make([]uint64, n)
		for i := range spacings {
			spacings[i] = (sorted[(i+1)%n] - sorted[i]) % (1 << size)
		}
		if got, want := s.Repeats(keys), tallytest.Repeats(keys); got != want {
			t.Errorf("%d keys: %d repeats, want %d", n, got, want)
		}
		if got, want := s.RepeatedSpacings(slices.Collect(slices.Chunk(keys, tally.FewKeys)), n, 1<<(64-size)), tallytest.Repeats(spacings); got != want {
			t.Errorf("%d keys: %d repeated spacings, want %d", n, got, want)
		}
	}
}

func TestOften(t *testing.T) {
	for count, want := range map[int64]string{0: "0%", 500_000: "50%", 500_512: "50.051%", 250_000: "25.0%", 1e6: "100%"} {
		if got := tally.Often(count, 1e6); got != want+" of the time" {
			t.Errorf("%d in a million is %q, want %s", count, got, want)
		}
	}
}
