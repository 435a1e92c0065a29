package lagged

import (
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/enginetest"
	"github.com/crush-rng/crush/generators/internal/modular"
)

var all = enginetest.Package{Entries: Entries, Families: Families, Members: []string{
	"lfib:m=2,r=2,s=1", "lfib:m=2^64,r=5,s=17", "lfib:m=2^64-59,r=17,s=5", "lfib:m=10^9,r=55,s=24,op=sub",
	"lfib:m=2^64-1,r=1,s=7,op=sub", "lfib:m=2^16,r=1030,s=1,op=sub",
	"mwc:a=1,b=2", "mwc:a=6,b=10", "mwc:a=1,b=256,r=3", "mwc:a=2^64-742,b=2^64,r=3", "mwc:a=2^64-60,b=2^64-59,r=2",
	"mwc:a=18782,b=2^32-1,r=1100",
}}

func TestMatchesOutsideImplementations(t *testing.T) {
	all.MatchesOutside(t, goV1)
}

func TestFillsJumpsAndSavedStatesAgree(t *testing.T) { all.Each(t, enginetest.Consistent) }

func TestZeroStateIsRefused(t *testing.T) {
	all.RefusesZero(t, func(*generators.Entry) bool { return false })
}

func TestGoV1MatchesTheLibrary(t *testing.T) {
	enginetest.SameAs(t, goV1, func(seed uint64) func() uint64 { return rand.New(rand.NewSource(int64(seed))).Uint64 })
}

// The C++ standard requires these as the 10,000th values from the default seed.
func TestValuesInTheCPlusPlusStandard(t *testing.T) {
	for e, want := range map[*generators.Entry]uint64{ranlux24Base: 7937952, ranlux24: 9901578, ranlux48: 249142670248501} {
		if got := enginetest.Values(e.Start(0), e.Width, 10_000)[9999] >> (e.Width - e.Bits); got != want {
			t.Errorf("%s gives %d, not %d", e.Name, got, want)
		}
	}
}

// The program in Marsaglia's post draws 256 and then a million values of KISS,
// and later a million of MWC alone. It gives the last of each million.
func TestValuesInMarsagliasPost(t *testing.T) {
	g := &kiss{pair: mwcPair{z: 12345, w: 65435}, jsr: 34221, cong: 12345}
	enginetest.Jump(t, g, big.NewInt(256+999_999))
	if got := enginetest.Values(g, 32, 1)[0]; got != 1372460312 {
		t.Errorf("KISS gives %d", got)
	}
	enginetest.Jump(t, &g.pair, big.NewInt(999_999))
	if got := enginetest.Values(&g.pair, 32, 1)[0]; got != 904977562 {
		t.Errorf("MWC gives %d", got)
	}
}

// definedLagged returns the n values that follow x.
func definedLagged(rule generators.Lagged, x []*big.Int, n int) []*big.Int {
	for range n {
		long := new(big.Int).Mul(x[len(x)-rule.Long], big.NewInt(int64(rule.LongSign)))
		short := new(big.Int).Mul(x[len(x)-rule.Short], big.NewInt(int64(rule.ShortSign)))
		x = append(x, long.Add(long, short).Mod(long, rule.Modulus))
	}
	return x[rule.Long:]
}

// definedCarry returns the n outputs that follow x and a carry.
func definedCarry(rule generators.Carry, x []*big.Int, carry *big.Int, n int) (outputs []*big.Int) {
	terms := modular.Terms(rule.Multipliers)
	for i := 0; len(outputs) < n; i++ {
		sum := new(big.Int).Set(carry)
		for _, term := range terms {
			sum.Add(sum, new(big.Int).Mul(term.Multiplier, x[len(x)-term.Lag]))
		}
		digit := new(big.Int)
		carry, _ = sum.DivMod(sum, rule.Base, digit)
		x = append(x[1:], digit)
		if rule.Block == 0 || i%rule.Block < rule.Keep {
			outputs = append(outputs, digit)
		}
	}
	return outputs
}

func TestStructurePredictsOutput(t *testing.T) {
	const n = 2500
	all.Each(t, func(t *testing.T, e *generators.Entry, seed uint64) {
		var values []*big.Int
		var m *big.Int
		start := e.Start(seed)
		switch g := start.(type) {
		case *fibonacciEngine:
			rule := e.Structure.(generators.Lagged)
			values, m = definedLagged(rule, g.state(), n), rule.Modulus
		case *mwc:
			rule := e.Structure.(generators.Carry)
			values, m = definedCarry(rule, g.ring.Residues(g.history.Last()), modular.Bigs(g.carry)[0], n), rule.Base
		case *ranlux:
			rule := e.Structure.(generators.Carry)
			past := fromDigits(modular.Bigs(g.stream[len(g.stream)-ranluxStateWords:]...), modular.Power(64))
			digits := toDigits(past, rule.Base, len(rule.Multipliers))
			values, m = definedCarry(rule, digits, big.NewInt(-int64(g.borrow)), n), rule.Base
		default:
			if e.Structure != nil && e != ranluxPlusPlus {
				t.Fatal("the structure is not checked")
			}
			return
		}
		unclaimed := 0
		if _, binary := modular.Exponent(m); binary {
			unclaimed = e.Width - e.Bits
		}
		for i, got := range enginetest.Values(start, e.Width, n) {
			x := new(big.Int).Lsh(values[i], uint(e.Width))
			if want := x.Quo(x, m).Uint64() >> unclaimed << unclaimed; got != want {
				t.Fatalf("value %d is %d, but the structure gives %d", i, got, want)
			}
		}
	})
}

// The engine that subtracts is held to the structure, and takes any block length.
func TestProductsEqualSubtractions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Words of all zeros or ones make the long carries that random states never do.
		words := rapid.SliceOfN(rapid.OneOf(rapid.Uint64(), rapid.Just[uint64](0), rapid.Just[uint64](math.MaxUint64)), 9, 9).Draw(t, "words")
		state := (*ranluxNumber)(words).big()
		state.Mod(state, new(big.Int).Sub(ranluxModulus, big.NewInt(1))).Add(state, big.NewInt(1))
		slow := ranluxPlusPlusRule.start(1).(*ranlux)
		slow.setState(state)
		if !slices.Equal(enginetest.Values(&ranluxProduct{toRanluxNumber(state)}, 64, 60), enginetest.Values(slow, 64, 60)) {
			t.Fatal("the values differ")
		}
	})
}

// The periods of lfib1279 and go-v1 are left out, as such a jump takes seconds.
func TestDeclaredPeriods(t *testing.T) {
	lessOne := func(n *big.Int) *big.Int { return new(big.Int).Sub(n, big.NewInt(1)) }
	times := func(n *big.Int, numerator, denominator int64) *big.Int {
		product := new(big.Int).Mul(n, big.NewInt(numerator))
		return product.Quo(product, big.NewInt(denominator))
	}
	for e, period := range map[*generators.Entry]*big.Int{
		lfib55:         times(lessOne(modular.Power(55)), 1<<31, 1),
		glibcRandom:    times(lessOne(modular.Power(31)), 1<<31, 1),
		ranlux24Base:   times(lessOne(ranluxModulus), 1, 48),
		ranlux24:       times(lessOne(ranluxModulus), 23, 48),
		ranlux48:       times(lessOne(ranluxModulus), 11, 96),
		ranluxPlusPlus: times(lessOne(ranluxModulus), 12, 96*1024),
		mwc1616:        big.NewInt(1211400191 * 589823999),
		mwc256:         lessOne(times(modular.Power(8191), 809430660, 1)),
		kiss99:         times(big.NewInt(1211400191*589823999), 76676535<<32, 1),
	} {
		if testing.Short() && e == mwc256 {
			continue
		}
		t.Run(e.Name, func(t *testing.T) { enginetest.HasPeriod(t, e, 7, period) })
	}
}

// With a = 4 and b = 10 the modulus is 39. Most states have period 6, but those
// that share the factor 13 have period 1.
func TestSeedsAvoidShortCycles(t *testing.T) {
	carry, fibonacci := all.Get(t, "mwc:a=4,b=10"), all.Get(t, "lfib:m=16,r=2,s=1")
	for seed := range uint64(200) {
		if enginetest.Returns(t, carry, seed, big.NewInt(2)) || enginetest.Returns(t, carry, seed, big.NewInt(3)) {
			t.Errorf("seed %d puts the generator with a carry on a short cycle", seed)
		}
		// Fibonacci's sequence has period 24 modulo 16, and 12 modulo 8.
		if enginetest.Returns(t, fibonacci, seed, big.NewInt(12)) {
			t.Errorf("seed %d puts the Fibonacci generator on a short cycle", seed)
		}
	}
}

func TestBadParametersAreNamed(t *testing.T) {
	all.Refuses(t, map[string]string{
		"lfib:r=55":             "s is missing",
		"lfib:r=5,s=5":          "must differ",
		"lfib:r=0,s=5":          "from 1 to 50000",
		"lfib:r=7,s=5,op=mul":   "mul",
		"lfib:m=2^64+1,r=7,s=5": "at most 2^64",
		"mwc:b=10":              "a is missing",
		"mwc:a=0":               "at least 1",
		"mwc:a=10,b=10":         "below the base",
		"mwc:a=1,b=1":           "at least 2",
		"mwc:a=5,r=100000":      "from 1 to 4096",
	})
}
