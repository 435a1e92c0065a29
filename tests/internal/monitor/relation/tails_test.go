package relation

import (
	"math"
	"testing"

	"github.com/crush-rng/crush/tests/internal/kernel/gf2mat"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

func TestLackOfRank(t *testing.T) {
	masses, tail := gf2mat.RankDist(smallSide, smallSide), 0.0
	for lack := 20; lack >= 0; lack-- {
		tail += masses[smallSide-lack]
		if got := lackAtLeast(int64(lack)); math.Abs(got-math.Log(tail)) > 1e-9 {
			t.Errorf("a lack of %d has a log chance of %v, want %v", lack, got, math.Log(tail))
		}
	}
}

func TestComplexityTailIsExact(t *testing.T) {
	const n = 10
	counts, claims := map[float64]float64{}, map[float64]float64{}
	for s := range uint32(1 << n) {
		c := complexities{valueBits: 1, reader: tally.Reader{Bits: 1}, planes: bitPlanes{bits: 1}}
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
