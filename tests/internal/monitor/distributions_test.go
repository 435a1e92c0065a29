package monitor

import (
	"math"
	"math/big"
	"testing"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/gf2mat"
)

func checkTails(t *testing.T, what string, got, want prob.Tails, tolerance float64) {
	t.Helper()
	if !(math.Abs(got.Left-want.Left) <= tolerance && math.Abs(got.Right-want.Right) <= tolerance) {
		t.Errorf("%s: log tails %v, want %v", what, got, want)
	}
}

func TestMostBiasedIsExact(t *testing.T) {
	const tosses = 7
	masses := prob.BinomialLaw(tosses, 0.5)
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
		s := mostBiased("", []int64{3, int64(tosses - most), 4}, tosses, func(int) (tests.Evidence, string) { return tests.Evidence{}, "" })
		checkTails(t, "three coins", prob.Tails{Left: s.LogLeft, Right: s.LogRight},
			prob.Tails{Left: math.Log(below + chances[most]), Right: math.Log(1 - below)}, 1e-12)
		below += chances[most]
	}
}

func TestOften(t *testing.T) {
	for count, want := range map[int64]string{0: "0%", 500_000: "50%", 500_512: "50.051%", 250_000: "25.0%", 1e6: "100%"} {
		if got := often(count, 1e6); got != want+" of the time" {
			t.Errorf("%d in a million is %q, want %s", count, got, want)
		}
	}
}

func TestLackOfRank(t *testing.T) {
	masses, tail := gf2mat.RankLaw(smallSide, smallSide), 0.0
	for lack := 20; lack >= 0; lack-- {
		tail += masses[smallSide-lack]
		if got := lackAtLeast(int64(lack)); math.Abs(got-math.Log(tail)) > 1e-9 {
			t.Errorf("a lack of %d has a log chance of %v, want %v", lack, got, math.Log(tail))
		}
	}
}

// blocksBelow counts the blocks of some bits whose key is less than the given one.
func blocksBelow(bits int, key uint64) *big.Int {
	count, ones := new(big.Int), int64(key>>32)
	for weight := range ones {
		count.Add(count, new(big.Int).Binomial(int64(bits), weight))
	}
	for i := range 32 {
		if key>>(31-i)&1 == 1 && ones >= 0 {
			count.Add(count, new(big.Int).Binomial(int64(bits-i-1), ones))
			ones--
		}
	}
	return count
}

func TestQuartilesAreFair(t *testing.T) {
	for bits, tolerance := range map[int]float64{32: 0, 64: 0x1p-32, 256: 0x1p-32, 1024: 0x1p-32} {
		for i, key := range quartiles(bits) {
			count, _ := new(big.Float).SetMantExp(new(big.Float).SetInt(blocksBelow(bits, key)), -bits).Float64()
			if math.Abs(count-float64(i+1)/4) > tolerance {
				t.Errorf("%d bits: %v of the blocks are below quartile %d", bits, count, i+1)
			}
		}
	}
}

func TestCollisionTailsFitFarOut(t *testing.T) {
	// The most crowded samples of Collisions and of a sieve, each with nearly 500 collisions.
	for _, c := range []struct {
		points, cellBits int
		tolerance        float64
	}{{1 << 13, 16, 0.1}, {1 << 12, 14, 0.15}} {
		null := collisionMoments{}.with(c.points, c.cellBits)
		for _, z := range []float64{-6.3, -2, 0, 2, 6.5} {
			count := int64(null.mean + z*math.Sqrt(null.variance))
			s, exact := null.statistic("", count, "collisions"), prob.Collisions(count, c.points, math.Ldexp(1, c.cellBits))
			checkTails(t, s.Seen, prob.Tails{Left: s.LogLeft, Right: s.LogRight}, exact, c.tolerance)
		}
	}
}

// The exact tails come from the generating function of the pairs that share a cell,
// n!/k^n · [z^n] (Σ z^c y^(c(c-1)/2) / c!)^k, by Fourier inversion in NumPy.
func TestPearsonTailsFitFarOut(t *testing.T) {
	for _, c := range []struct{ n, cells, pairs, logTail float64 }{
		{16384, 256, 520498, -22.587}, {16384, 256, 529676, -22.616},
		{8192, 65536, 376, -22.877}, {8192, 65536, 661, -22.054},
		{65536, 65536, 31645, -22.650}, {65536, 65536, 33926, -22.555},
	} {
		tails := pearsonTails(2*c.cells/c.n*c.pairs+c.cells-c.n, c.n, c.cells)
		if got := min(tails.Left, tails.Right); math.Abs(got-c.logTail) > 0.05 {
			t.Errorf("%v pairs of %v things in %v cells: log tail %v, want %v", c.pairs, c.n, c.cells, got, c.logTail)
		}
	}
}

func TestComplexityTailIsExact(t *testing.T) {
	const n = 10
	counts, claims := map[float64]float64{}, map[float64]float64{}
	for s := range uint32(1 << n) {
		c := complexities{valueBits: 1, reader: reader{bits: 1}, planes: planes{bits: 1}}
		for i := range n {
			c.planes.low = append(c.planes.low, s>>i&1)
		}
		judged := c.judge(&complexityRun{positions: []int{0}}, n)
		claims[judged.Value] = math.Exp(judged.LogRight) * (1 << n)
		for distance := 1.0; distance <= judged.Value; distance++ {
			counts[distance]++
		}
	}
	for distance, claim := range claims {
		if math.Abs(claim-counts[distance]) > 1e-9 {
			t.Errorf("%v strings reach a distance of %v, not %v", counts[distance], distance, claim)
		}
	}
}

func TestSpacingsMean(t *testing.T) {
	// So crowded a sample shows the terms that the limit n³/4k = 2 leaves out.
	const points, size, samples = 128, 18, 20_000
	var s sorter
	keys, sum := randomValues(points*samples, size), 0.0
	for at := 0; at < len(keys); at += points {
		sum += float64(s.repeatedSpacings([][]uint64{keys[at:]}, points, 1<<(64-size)))
	}
	if mean := samples * spacingsMean(points, size); math.Abs(sum-mean) > 3*math.Sqrt(mean) {
		t.Errorf("%v repeats, where %v are expected", sum, mean)
	}
}

func TestCollisionErrorIsBounded(t *testing.T) {
	for _, c := range []struct{ points, cellBits int }{{16, 16}, {128, 21}, {256, 21}, {1024, 12}, {1024, 16}, {1024, 24}, {2048, 14}, {4096, 21}} {
		null := collisionMoments{}.with(c.points, c.cellBits)
		for z := -2.0; z <= 2; z += 0.5 {
			count := int64(max(0, math.Round(null.mean+z*math.Sqrt(max(null.variance, 1)))))
			s, exact := null.statistic("", count, "collisions"), prob.Collisions(count, c.points, math.Ldexp(1, c.cellBits))
			if miss := math.Abs(math.Exp(s.LogLeft) - math.Exp(exact.Left)); miss > s.Inexact {
				t.Errorf("%+v, %s: the tail is off by %.2g, and declares %.2g", c, s.Seen, miss, s.Inexact)
			}
		}
	}
}

// The exact tails come from the same inversion as those far out, each where the error is greatest.
func TestPearsonErrorIsBounded(t *testing.T) {
	for _, c := range []struct{ n, cells, pairs, left float64 }{
		{16384, 256, 523779, 0.26013185874}, {65536, 256, 8386575, 0.26029568570},
		{8192, 65536, 492, 0.19576175911}, {65536, 65536, 32632, 0.22826278357}, {524288, 65536, 2096079, 0.23057509189},
	} {
		got := math.Exp(pearsonTails(2*c.cells/c.n*c.pairs+c.cells-c.n, c.n, c.cells).Left)
		if math.Abs(got-c.left) > pearsonError/c.n {
			t.Errorf("%v pairs of %v things in %v cells: left tail %v, want %v", c.pairs, c.n, c.cells, got, c.left)
		}
	}
}
