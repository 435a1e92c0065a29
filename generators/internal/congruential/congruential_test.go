package congruential

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/enginetest"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

var all = enginetest.Package{Entries: Entries, Families: Families, Members: []string{
	"lcg:m=2,a=1", "lcg:m=10,a=7,c=7", "lcg:m=16,a=2", "lcg:m=7,a=0,c=3", "lcg:m=2^32-5,a=-2,c=-1", "lcg:m=2^32+15,a=3^20,c=1",
	"lcg:m=2^64-59,a=-3^39,c=-1", "lcg:m=10^18,a=3^35", "lcg:m=2^65,a=5^27,c=1", "lcg:m=2^128,a=5^55,c=1",
	"lcg:m=2^89-1,a=3^50,c=5", "lcg:m=2^200,a=5^80",
	"mrg:m=2,a=0/1/1", "mrg:m=5,a=0/0", "mrg:m=2^31-1,a=16807", "mrg:m=2^64,a=-1/3^40/5", "mrg:m=2^64-59,a=-1/-2/-3/-4",
	"mrg:m=1000,a=1/5/0", "mrg:m=2^32,a=2^31/-1/0/3^20", "mrg:m=2^32-5,a=3^20/-1/2^31/7/0/0/5^13/1/1/-9/11^9/-2",
	"mrg:m=2^31-1,a=3^19/0/0/0/0/0/0/0/0/0/0/0/0/-1", "mrg:m=2^127-1,a=3^70/0/-7",
	"wichmann-hill1:m=2/3,a=1/2", "wichmann-hill1:m=3/5/17/257/65537,a=2/2/3/3/3", "wichmann-hill1:m=2^32-5/2^32-17/2^31,a=3^20/7^11/65539",
	"acorn:k=1,m=2", "acorn:k=3,m=2^64", "acorn:k=4,m=2^30", "acorn:k=8,m=2^65", "acorn:k=5,m=10^9", "acorn:k=2,m=2^130",
}}

func TestMatchesOutsideImplementations(t *testing.T) {
	all.MatchesOutside(t)
}

func TestFillsJumpsAndSavedStatesAgree(t *testing.T) { all.Each(t, enginetest.Consistent) }

func TestZeroStateIsRefused(t *testing.T) {
	all.RefusesZero(t, func(e *generators.Entry) bool { return partsOf(e)[0].Increment.Sign() != 0 })
}

func partsOf(e *generators.Entry) []generators.Congruential {
	if combined, ok := e.Structure.(generators.Combined); ok {
		return combined.Parts
	}
	return []generators.Congruential{e.Structure.(generators.Congruential)}
}

// defined returns the next n values of a structure from a state, as the
// numerators of fractions over one denominator.
func defined(e *generators.Entry, state []*big.Int, n int) (numerators []*big.Int, denominator *big.Int) {
	parts, signs := partsOf(e), []int{1}
	if combined, ok := e.Structure.(generators.Combined); ok {
		signs = combined.Signs
	}
	denominator = big.NewInt(1)
	for _, part := range parts {
		denominator.Mul(denominator, part.Modulus)
	}
	shares := split(state, parts)
	for range n {
		sum := new(big.Int)
		for i, part := range parts {
			x := new(big.Int).Set(part.Increment)
			for j, a := range part.Multipliers {
				x.Add(x, new(big.Int).Mul(a, shares[i][len(shares[i])-1-j]))
			}
			shares[i] = append(slices.Clone(shares[i][1:]), x.Mod(x, part.Modulus))
			term := new(big.Int).Quo(denominator, part.Modulus)
			sum.Add(sum, term.Mul(term, x).Mul(term, big.NewInt(int64(signs[i]))))
		}
		numerators = append(numerators, sum.Mod(sum, denominator))
	}
	return numerators, denominator
}

// followsStructure compares the next n values of g with their definition.
func followsStructure(t *testing.T, e *generators.Entry, g generators.Engine, n int) {
	t.Helper()
	numerators, denominator := defined(e, g.(*engine).state(), n)
	var tolerance int64
	if combined, ok := e.Structure.(generators.Combined); ok && combined.Signs[1] < 0 {
		// The second part is in truth divided by the first modulus too, and a
		// difference that wraps moves by one more.
		m1, m2 := combined.Parts[0].Modulus, combined.Parts[1].Modulus
		gap := new(big.Int).Sub(m1, m2)
		tolerance = gap.Add(gap, big.NewInt(1)).Lsh(gap, 32).Quo(gap, m1).Int64() + 1
	}
	unclaimed := 0
	if _, binary := modular.Exponent(denominator); binary {
		unclaimed = e.Width - e.Bits
	}
	for i, got := range enginetest.Values(g, e.Width, n) {
		x := numerators[i].Lsh(numerators[i], uint(e.Width))
		want := x.Quo(x, denominator).Uint64() >> unclaimed << unclaimed
		if off := int64(int32(got - want)); got != want && (tolerance == 0 || max(off, -off) > tolerance) {
			t.Fatalf("value %d is %d, but the structure gives %d", i, got, want)
		}
	}
}

func TestStructurePredictsOutput(t *testing.T) {
	all.Each(t, func(t *testing.T, e *generators.Entry, seed uint64) { followsStructure(t, e, e.Start(seed), 1500) })
}

func TestDeclaredPeriods(t *testing.T) {
	all.Each(t, func(t *testing.T, e *generators.Entry, seed uint64) {
		if e.Period == "" {
			return
		}
		period := fullPeriod(partsOf(e))
		if exponent := int(e.PeriodLog2); e.Period == modular.Text(modular.Power(exponent)) {
			period = modular.Power(exponent)
		}
		enginetest.HasPeriod(t, e, seed, period)
	})
}

// A difference of zero wraps to the largest value. It is too rare for any sample
// to meet, so the test forces it with a state of zeros.
func TestEqualPartsGiveTheLargestValue(t *testing.T) {
	for name, want := range map[string]uint32{
		"mrg32k3a": math.MaxUint32, "mrg31k3p": math.MaxUint32 - 1, "mrg63k3a": math.MaxUint32, "lecuyer88": math.MaxUint32 - 1,
	} {
		cputest.Each(t, func(path string) {
			g := all.Get(t, name).Start(1).(*engine)
			g.setState(modular.Bigs(make([]uint64, len(g.state()))...))
			for _, got := range enginetest.Values(g, 32, 11) {
				if got != uint64(want) {
					t.Fatalf("%s on path %s gives %d, not %d", name, path, got, want)
				}
			}
		})
	}
}

func TestBadParametersAreNamed(t *testing.T) {
	all.Refuses(t, map[string]string{
		"lcg:a=5":                          "m is missing",
		"lcg:m=1,a=0":                      "at least 2",
		"lcg:m=-7,a=3":                     "at least 2",
		"lcg:m=2^24,a=1140671485":          "is 16598013 modulo 2^24",
		"lcg:m=10,a=3,c=10":                "c must be below the modulus",
		"lcg:m=10,a=3/4":                   "not a list",
		"mrg:m=7":                          "a is missing",
		"mrg:m=7,a=1/-9":                   "a must be below the modulus",
		"wichmann-hill1:m=7/11,a=3":        "each part needs",
		"wichmann-hill1:m=7,a=3":           "from 2 to 16 parts",
		"wichmann-hill1:m=6/35/77,a=5/2/2": "35 and 77 share a factor",
		"wichmann-hill1:m=7/2^32,a=3/5":    "not from 2 to 2^32-1",
		"wichmann-hill1:m=7/-11,a=3/5":     "not from 2 to 2^32-1",
		"acorn:k=0,m=2^60":                 "from 1 to 256",
		"acorn:k=200,m=2^60000":            "the limit is",
	})
}

// The residues 0 and m-1 are where a rounded quotient would first go wrong.
func TestBlocksAreExactAtTheEdges(t *testing.T) {
	for _, part := range slices.Concat(mrg32k3aDefinition.parts, mrg31k3pDefinition.parts) {
		table, m := blockTables(part)[0], part.Modulus.Uint64()
		period := fullPeriod([]generators.Congruential{part})
		for lane := blockOrder; lane <= blockSize; lane += 5 {
			want := [blockOrder]uint32{0, uint32(m - 1), uint32(lane%2) * uint32(m-1)}
			before := modular.Advance(part.Modulus, part.Multipliers, modular.Bigs(want[:]...), new(big.Int).Sub(period, big.NewInt(int64(lane))))
			cputest.Each(t, func(path string) {
				var values [blockSize]float64
				state := [blockOrder]uint32{uint32(before[0].Uint64()), uint32(before[1].Uint64()), uint32(before[2].Uint64())}
				table.next(&values, blockSize, &state)
				for i, x := range want {
					if got := values[lane-blockOrder+i]; got != float64(x) {
						t.Errorf("modulus %d, path %s: a residue near lane %d is %v, not %d", m, path, lane, got, x)
					}
				}
			})
		}
	}
}
