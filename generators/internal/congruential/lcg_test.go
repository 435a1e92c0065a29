package congruential

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/generators/internal/modular/seeding"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func TestRandomLCGsFollowTheDefinition(t *testing.T) {
	cputest.Check(t, func(r *rapid.T) {
		m := modular.Power(rapid.SampledFrom([]int{9, 20, 31, 32, 33, 48, 63, 64, 65, 128}).Draw(r, "size"))
		m.Sub(m, big.NewInt(rapid.Int64Range(0, 300).Draw(r, "less")))
		random := seeding.Residues(modular.Repeat(m, 2), rapid.Uint64().Draw(r, "constants"))
		e := all.Get(t, fmt.Sprintf("lcg:m=%v,a=%v,c=%v", m, random[0], random[1]))
		seed := e.Seeds.Draw(rapid.Uint64().Draw(r, "seed"))
		cputest.Each(t, func(string) { followsStructure(t, e, e.Start(seed), 200) })
	})
}

// The states nearest to the edge of a word are where a rounded fraction would
// first give the wrong one. With a = 1 and c = ±1/2^32 they come in a row.
func TestFractionsAreExactAtTheEdges(t *testing.T) {
	for _, m := range modular.Bigs[uint64](math.MaxInt32, math.MaxUint32-4, math.MaxUint32, 1<<61-1) {
		c := new(big.Int).ModInverse(modular.Power(32), m)
		for _, sign := range []string{"", "-"} {
			e := all.Get(t, fmt.Sprintf("lcg:m=%v,a=1,c=%s%v", m, sign, c))
			cputest.Each(t, func(string) { followsStructure(t, e, e.Start(0), 200) })
		}
	}
}

// cycleLength returns the length of the cycle that x ends on.
func cycleLength(m, a, c, x uint64) int {
	for range m {
		x = (a*x + c) % m
	}
	length := 1
	for y := (a*x + c) % m; y != x; y = (a*y + c) % m {
		length++
	}
	return length
}

func TestDrawnSeedsAndPeriodsOfAllTinyLCGs(t *testing.T) {
	moduli := []uint64{2, 4, 7, 12, 16}
	if !testing.Short() {
		moduli = append(moduli, 18, 25, 30, 32)
	}
	for _, m := range moduli {
		for ac := range m * m {
			a, c := ac/m, ac%m
			e := all.Get(t, fmt.Sprintf("lcg:m=%d,a=%d,c=%d", m, a, c))
			longest := 0
			for x := range m {
				longest = max(longest, cycleLength(m, a, c, x))
			}
			if declared := int(math.Round(math.Exp2(e.PeriodLog2))); declared != longest && (e.Period != "" || longest == int(m)) {
				t.Fatalf("m=%d, a=%d, c=%d: the period is %d, not %q", m, a, c, longest, e.Period)
			}
			for random := range m {
				seed := e.Seeds.Draw(math.MaxUint64 - random)
				if e.Seeds.Check(seed) != nil || cycleLength(m, a, c, seed) != longest {
					t.Fatalf("m=%d, a=%d, c=%d: seed %d is drawn", m, a, c, seed)
				}
			}
		}
	}
}

func TestForbiddenSeeds(t *testing.T) {
	for _, test := range []struct {
		source  string
		seed    uint64
		allowed bool
	}{
		{"randu", 0, false}, {"randu", 2, true}, {"randu", 1<<31 - 1, true}, {"randu", 1 << 31, false},
		{"minstd", 1<<31 - 1, false}, {"lcg69069", 0, true}, {"lcg64", math.MaxUint64, true},
		{"lcg:m=2^64,a=5", 0, false}, {"lcg:m=2^80,a=5", math.MaxUint64, true},
	} {
		if err := all.Get(t, test.source).Info().CheckSeed(test.seed); (err == nil) != test.allowed {
			t.Errorf("%s, seed %d: the error is %v", test.source, test.seed, err)
		}
	}
}
