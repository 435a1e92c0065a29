package identify

import (
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/text/number"
)

var (
	goodSeeds = flag.Int("seeds", 4, "seeds of aes-ctr in which nothing may be found")
	goodBytes = flag.Int("bytes", 32*kibibyte, "how much is read of each of those seeds")
	drawSeed  = flag.Uint64("draw", 1, "seed of the random family members")
)

const kibibyte = 1 << 10

func lookup(t testing.TB, name string) *generators.Entry {
	t.Helper()
	e, err := catalogue.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// output returns what "crush gen" writes, from a seed that is drawn from a number.
func output(t testing.TB, e *generators.Entry, random uint64, size int) []byte {
	t.Helper()
	return outputOfSeed(t, e, e.Info().DrawSeed(random), size)
}

func outputOfSeed(t testing.TB, e *generators.Entry, seed uint64, size int) []byte {
	t.Helper()
	g, err := e.New(seed)
	if err != nil {
		t.Fatal(err)
	}
	data := make([]byte, size)
	if _, err := io.ReadFull(g, data); err != nil {
		t.Fatal(err)
	}
	return data
}

func encode[V generators.Value](n int, next func() V) []byte {
	values := make([]V, n)
	for i := range values {
		values[i] = next()
	}
	data, _ := binary.Append(nil, binary.LittleEndian, values)
	return data
}

func examined(t testing.TB, data []byte, width int) *Result {
	t.Helper()
	result, err := OfData(t.Context(), data, width)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// finding returns that of a kind, with the data read at the default width.
func finding(t *testing.T, data []byte, kind Kind) Finding {
	t.Helper()
	result := examined(t, data, 32)
	i := slices.IndexFunc(result.Findings, func(f Finding) bool { return f.Kind == kind })
	if i < 0 {
		t.Fatalf("no %s among %v", kind, result.Findings)
	}
	return result.Findings[i]
}

// Every linear generator of the catalogue must be found, and named, from a file.
func TestCatalogue(t *testing.T) {
	kinds := map[string]Kind{
		"LCG": LCG, "combined LCG": Lattice, "MRG": Lattice, "combined MRG": Lattice, "lagged Fibonacci": Lagged, "F2-linear": F2,
	}
	others := map[string]Kind{"ranlux24-base": Lagged, "xorwow": F2, "xorshift128plus": F2, "xoroshiro128plus": F2, "xorshift64star": F2, "xoshiro128plus": F2}
	short := []string{"randu", "minstd", "java", "lehmer128", "mrg32k3a", "lfib55", "ranlux24-base", "xorshift32", "lfsr113", "xorshift128plus"}
	random := rand.New(rand.NewPCG(*drawSeed, 0))
	for _, e := range catalogue.All() {
		kind, ok := kinds[e.Family]
		if !ok {
			kind, ok = others[e.Name]
		}
		if !ok {
			continue
		}
		draw := random.Uint64()
		t.Run(e.Name, func(t *testing.T) {
			size := 32 * kibibyte
			if kind == F2 {
				_, degree := degreesOf(e.Structure)
				if degree > maxDegree {
					t.Skipf("degree %d is beyond the search", degree)
				}
				size = max(size, valuesToFit(recurrenceNeeds(max(degree, e.StateBits)))*e.Width/8)
			}
			if testing.Short() && !slices.Contains(short, e.Name) {
				t.Skip("another generator stands for its kind")
			}
			f := finding(t, output(t, e, draw, size), kind)
			if !slices.Contains(f.Generators, e.Name) || f.Width != e.Width {
				t.Errorf("named %v at width %d: %v", f.Generators, f.Width, f)
			}
			if kind == LCG && e.StateBits <= 64 && f.Seed == nil {
				t.Errorf("no seed: %v", f)
			}
		})
	}
}

func randomBelow(random *rand.Rand, m *big.Int) *big.Int {
	n := new(big.Int).SetBytes(encode(m.BitLen()/64+2, random.Uint64))
	return n.Mod(n, m)
}

func randomPrime(random *rand.Rand, size int) *big.Int {
	for {
		if p := randomBelow(random, powerOfTwo(size)); p.BitLen() == size && p.ProbablyPrime(0) {
			return p
		}
	}
}

func members(t *testing.T, count int, check func(t *testing.T, random *rand.Rand, i int)) {
	if testing.Short() {
		count = 3
	}
	for i := range count {
		t.Run(fmt.Sprint(i), func(t *testing.T) { check(t, rand.New(rand.NewPCG(*drawSeed, uint64(i))), i) })
	}
}

func TestRandomLCGs(t *testing.T) {
	members(t, 30, func(t *testing.T, random *rand.Rand, i int) {
		size := 16 + random.IntN([]int{17, 49, 177}[i/3%3])
		m := []*big.Int{powerOfTwo(size), randomPrime(random, size), new(big.Int).Mul(randomPrime(random, size-2), big.NewInt(6))}[i%3]
		a, c := randomBelow(random, m), new(big.Int)
		if i%3 == 0 {
			a.SetBit(a, 0, 1)
		}
		if random.IntN(2) == 0 {
			c = randomBelow(random, m)
		}
		e := lookup(t, fmt.Sprintf("lcg:m=%v,a=%v,c=%v", m, a, c))
		data := output(t, e, random.Uint64(), 16*kibibyte)
		f := finding(t, data, LCG)
		if f.Modulus == nil {
			t.Fatalf("%s: %v", e.Name, f)
		}
		if i%3 == 1 && (f.Modulus.Cmp(m) != 0 || f.Multiplier.Cmp(a) != 0 || !f.OtherIncrements && f.Increment.Cmp(c) != 0) {
			t.Errorf("%s came back as %s", e.Name, f.Source)
		}
		if f.Seed == nil && i%3 != 2 && size < 64 {
			t.Errorf("%s came back as %s, with no seed", e.Name, f.Source)
		}
		if f.Seed != nil && !slices.Equal(outputOfSeed(t, lookup(t, f.Source), *f.Seed, len(data)), data) {
			t.Errorf("%s is not reproduced by %s from seed %d", e.Name, f.Source, *f.Seed)
		}
	})
}

func TestRandomMRGs(t *testing.T) {
	members(t, 12, func(t *testing.T, random *rand.Rand, i int) {
		order := 2 + i%7
		size := 192 / order
		if i >= 7 {
			size = 12 + random.IntN(size-11)
		}
		s := generators.Congruential{Modulus: randomPrime(random, size)}
		var list []string
		for range order {
			a := randomBelow(random, s.Modulus)
			s.Multipliers, list = append(s.Multipliers, a), append(list, a.String())
		}
		e := lookup(t, fmt.Sprintf("mrg:m=%v,a=%s", s.Modulus, strings.Join(list, "/")))
		if f := finding(t, output(t, e, random.Uint64(), 4*kibibyte), Lattice); !annuls(f.Vector, s) {
			t.Errorf("%v is no dual vector of %s", f.Vector, e.Name)
		}
	})
}

// Each of these interleaves several LCGs.
func TestSparseMRGs(t *testing.T) {
	for _, name := range []string{"mrg:m=254940675449147,a=0/0/0/173162277329159", "mrg:m=945106550681,a=0/302059988689"} {
		e := lookup(t, name)
		s, _ := e.Structure.(generators.Congruential)
		if f := finding(t, output(t, e, 7, 4*kibibyte), Lattice); f.Width != 32 || !annuls(f.Vector, s) {
			t.Errorf("%s: at width %d, %v", name, f.Width, f.Vector)
		}
	}
}

// The grid of a small modulus is a lattice too, and must not hide the recurrence.
func TestMRGsOfSmallModulus(t *testing.T) {
	random := rand.New(rand.NewPCG(*drawSeed, 0))
	for _, c := range []struct{ m, order int }{{3, 120}, {256, 24}, {10, 50}, {1373, 16}, {1<<24 - 3, 192}} {
		if testing.Short() && c.order == maxMRGOrder {
			continue
		}
		multipliers := make([]string, c.order)
		for i := range multipliers {
			multipliers[i] = fmt.Sprint(random.IntN(c.m))
		}
		multipliers[c.order-1] = "1"
		e := lookup(t, fmt.Sprintf("mrg:m=%d,a=%s", c.m, strings.Join(multipliers, "/")))
		data := outputOfSeed(t, e, defaultSeed, 4*kibibyte)
		f := finding(t, data, Lattice)
		if f.Modulus == nil || f.Modulus.Int64() != int64(c.m) || f.Degree > c.order || f.isGrid() {
			t.Fatalf("%s: %v", e.Name, f)
		}
		// An orbit may lack a factor of its generator's polynomial.
		if f.Degree == c.order && c.m%2 == 1 && (f.Seed == nil || !slices.Equal(outputOfSeed(t, lookup(t, f.Source), *f.Seed, len(data)), data)) {
			t.Errorf("%s came back as %s", e.Name, f.Source)
		}
		recovered, ok := lookup(t, f.Source).Structure.(generators.Congruential)
		if !ok || !annuls(f.Vector, recovered) {
			t.Errorf("%v is no dual vector of %s", f.Vector, f.Source)
		}
	}
}

func TestDiceShowOnlyTheirGrid(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, sides := range []uint64{3, 6, 100, 65537} {
		found := examined(t, encode(200, func() uint32 { return uint32(random.Uint64N(sides) << 32 / sides) }), 32).Findings
		if len(found) != 1 || !slices.Equal(found[0].Vector, []int64{int64(sides)}) {
			t.Errorf("%d sides: %v", sides, found)
		}
	}
}

func TestLagsOfSmallModulus(t *testing.T) {
	for name, size := range map[string]int{
		"lfib:m=2,r=31,s=3,op=add": kibibyte, "lfib:m=15,r=17,s=5,op=sub": kibibyte, "lfib:m=11,r=46877,s=44445,op=add": 200 * kibibyte,
	} {
		if testing.Short() && size > kibibyte {
			continue
		}
		if f := finding(t, output(t, lookup(t, name), 7, size), Lagged); f.Source != name {
			t.Errorf("%s came back as %q", name, f.Source)
		}
	}
}

// Pairs of these values show their lattice sooner than the values do.
func TestSmallMultiplier(t *testing.T) {
	const name = "lcg:m=2^64,a=133,c=1"
	if f := finding(t, output(t, lookup(t, name), 7, kibibyte), LCG); f.Source != name {
		t.Errorf("got %q", f.Source)
	}
}

// Modulo a power of 5 as well, differences at a stride of 4 vanish.
func TestDecimalModulusIsNoPowerOfTwo(t *testing.T) {
	data := outputOfSeed(t, lookup(t, "mrg:m=100000000000,a=20513661382/21409964755"), 1971546202432163088, 64*kibibyte)
	r := newReading(data, 32)
	if f := findTruncated([]*reading{r}); f != nil || r.vanishingDifferences() == nil {
		t.Errorf("%v, from the differences %v", f, r.vanishingDifferences())
	}
}

func TestRandomLaggedFibonacci(t *testing.T) {
	members(t, 16, func(t *testing.T, random *rand.Rand, i int) {
		m := []*big.Int{powerOfTwo(32), powerOfTwo(8 + random.IntN(24)), randomPrime(random, 10+random.IntN(21)), powerOfTwo(40 + random.IntN(25))}[i%4]
		long := 3 + random.IntN([]int{30, 2000}[i/4%2])
		lags := []int{long, 1 + random.IntN(long-1)}
		op := []Operation{Add, Subtract}[random.IntN(2)]
		if op == Subtract && random.IntN(2) == 0 {
			slices.Reverse(lags)
		}
		name := fmt.Sprintf("lfib:m=%s,r=%d,s=%d,op=%s", number.Literal(m), lags[0], lags[1], op)
		f := finding(t, output(t, lookup(t, name), random.Uint64(), 32*kibibyte), Lagged)
		if m.BitLen() > 33 {
			name = "" // the top 32 bits do not show the modulus
		}
		if first, second := f.Lags(); first != lags[0] || second != lags[1] || f.Operation != op || f.Source != name {
			t.Errorf("lags %v, %s, modulus %v: got %v", lags, op, m, f)
		}
	})
}

func TestRandomXorshifts(t *testing.T) {
	members(t, 16, func(t *testing.T, random *rand.Rand, i int) {
		w := []int{32, 64, 17 + random.IntN(15), 33 + random.IntN(31)}[i%4]
		shift := func() int { return 1 + random.IntN(w-1) }
		e := lookup(t, fmt.Sprintf("xorshift:w=%d,a=%d,b=%d,c=%d", w, shift(), shift(), shift()))
		// Many members have a period so short that it is all there is to find.
		findings := examined(t, output(t, e, random.Uint64(), 8*kibibyte), 32).Findings
		if !slices.ContainsFunc(findings, func(f Finding) bool { return f.Kind == F2 && f.Degree <= w || f.Kind == Cycle && f.Length < 200 }) {
			t.Errorf("%s: %v", e.Name, findings)
		}
	})
}

func TestGoodGeneratorsShowNothing(t *testing.T) {
	check := func(name string, seed uint64, size int) {
		if found := examined(t, outputOfSeed(t, lookup(t, name), seed, size), 32).Findings; len(found) > 0 {
			t.Errorf("%s, seed %d: %v", name, seed, found)
		}
	}
	for size := 4; size < kibibyte; size += 44 {
		check("aes-ctr", uint64(size), min(size, 480))
	}
	if testing.Short() {
		return
	}
	for seed := range uint64(*goodSeeds) {
		check("aes-ctr", seed, *goodBytes)
	}
	for _, name := range []string{"chacha8", "pcg64", "sfc64"} {
		check(name, 1, MaxBytes)
	}
}

func TestUnusedBitsAreNoStructure(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, mask := range []uint32{1<<31 - 1, 0xfffe0000, 0xff00, 1} {
		if found := examined(t, encode(120, func() uint32 { return random.Uint32() & mask }), 32).Findings; len(found) > 0 {
			t.Errorf("mask %#x: %v", mask, found)
		}
	}
}

// The degree and weight are those of Matsumoto and Nishimura (1998).
func TestOneLinearBitAmongGoodOnes(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	const n, bit = 42000, 1 << 13
	twister, _ := lookup(t, "mt19937").New(7)
	random := rand.New(rand.NewPCG(1, 2))
	f := finding(t, encode(n, func() uint32 { return random.Uint32()&^bit | uint32(twister.Next())&bit }), F2)
	if f.Degree != 19937 || f.Weight != 135 || !slices.Equal(f.Positions, []int{13}) || !slices.Equal(f.Generators, []string{"mt19937", "python"}) {
		t.Errorf("%v %v", f, f.Generators)
	}
}

func TestBareResidues(t *testing.T) {
	for _, g := range []struct{ m, a, c uint64 }{
		{1<<31 - 1, 16807, 0}, {1_000_000_007, 123456789, 4321}, {233280, 9301, 49297}, {1 << 31, 65539, 0},
		{1 << 32, 1, 2654435769},
	} {
		x := uint64(12345)
		f := finding(t, encode(1000, func() uint32 { x = (g.a*x + g.c) % g.m; return uint32(x) }), LCG)
		if want := fmt.Sprintf("lcg:m=%s,a=%d,c=%d", number.Literal(new(big.Int).SetUint64(g.m)), g.a, g.c); f.Source != want || f.Seed == nil || *f.Seed != 12345 {
			t.Errorf("got %s, want %s from seed 12345", f.Source, want)
		}
	}
}

func TestOtherWidths(t *testing.T) {
	data := outputOfSeed(t, lookup(t, "minstd"), 1, 4*kibibyte)
	for _, width := range []int{8, 16, 64} {
		found := examined(t, data, width).Findings
		if len(found) == 0 || found[0].Width != 32 || found[0].Source != "lcg:m=2^31-1,a=16807,c=0" {
			t.Errorf("at width %d: %v", width, found)
		}
	}
}

func TestTruncatedBeyondRecovery(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct{ size, shown int }{{64, 8}, {160, 16}} {
		m := powerOfTwo(c.size)
		a := new(big.Int).Lsh(randomBelow(random, powerOfTwo(c.size-3)), 3)
		g, _ := lookup(t, fmt.Sprintf("lcg:m=%v,a=%v,c=1", m, a.Add(a, big.NewInt(5)))).New(99)
		f := finding(t, encode(1<<18, func() uint32 { return uint32(g.Next()) >> (32 - c.shown) }), LCG)
		if f.ModulusBits < c.size-2 || f.ModulusBits > c.size+8 {
			t.Errorf("the top %d of %d bits: %v", c.shown, c.size, f)
		}
	}
}

func TestCycle(t *testing.T) {
	for _, c := range []struct{ start, length int }{{0, 1}, {5, 1}, {0, 7}, {30, 41}} {
		data := outputOfSeed(t, lookup(t, "aes-ctr"), 1, 4*(c.start+c.length))
		data = append(data, slices.Repeat(data[4*c.start:], 200)...)
		if found := examined(t, data, 32).Findings; len(found) != 1 || found[0].Kind != Cycle || found[0].Start != c.start || found[0].Length != c.length {
			t.Errorf("%+v: %v", c, found)
		}
	}
	if f := finding(t, make([]byte, kibibyte), Cycle); f.Length != 1 {
		t.Errorf("zeros: %v", f)
	}
}

// A rule that stops holding where the held-back values begin is no finding.
func TestRulesMustHoldOnFreshValues(t *testing.T) {
	const fitted = 400
	fresh := outputOfSeed(t, lookup(t, "aes-ctr"), 1, 4*fitted/2)
	names := []string{"minstd", "lfib55", "xorshift32", "lecuyer88", "lcg:m=101,a=2", "mrg:m=101,a=3/14/15/92/65"}
	if testing.Short() {
		names = names[:2]
	}
	for _, name := range names {
		if found := examined(t, append(outputOfSeed(t, lookup(t, name), 1, 4*fitted), fresh...), 32).Findings; len(found) > 0 {
			t.Errorf("%s: %v", name, found)
		}
	}
}

// The chance of one value is held to a count of all values, after every past.
func TestChanceAgainstCounting(t *testing.T) {
	const valueBits, unit = 6, 1 << 58
	for factor := int64(1); factor <= 64; factor++ {
		rel := relation{{0, factor}, {1, 1}}
		for distance := uint64(0); distance <= loosest; distance += unit {
			most := 0
			for past := range uint64(64) {
				count := 0
				for v := range uint64(64) {
					if rel.deviation([]uint64{past * unit, v * unit}, 1, 2, loosest) <= distance {
						count++
					}
				}
				most = max(most, count)
			}
			if got := 64 * math.Exp(rel.logChance(distance, valueBits)); math.Abs(got-float64(most)) > 1e-9 {
				t.Fatalf("factor %d, distance %d: %g values, want %d", factor, distance/unit, got, most)
			}
		}
	}
}

func TestSkippedSearches(t *testing.T) {
	data := outputOfSeed(t, lookup(t, "aes-ctr"), 1, MaxBytes)
	skips := examined(t, data[:16], 32).Skipped
	if len(skips) != 5 {
		t.Fatalf("four values skip %v", skips)
	}
	for _, s := range skips {
		has := func(size int) bool {
			return slices.ContainsFunc(skipped(newReading(data[:size], 32)), func(other Skip) bool { return other.Kind == s.Kind })
		}
		if has(s.NeedsBytes) || !has(s.NeedsBytes-8) {
			t.Errorf("%+v is not what the search needs", s)
		}
	}
}

func TestErrors(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Of(ended, lookup(t, "aes-ctr"), Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
	broken := generators.FromFunc("broken", func() uint32 { panic("no more") })
	for want, run := range map[string]func() (*Result, error){
		"no source": func() (*Result, error) { return Of(t.Context(), nil, Options{}) },
		"no more":   func() (*Result, error) { return Of(t.Context(), broken, Options{}) },
		"-1 bytes":  func() (*Result, error) { return Of(t.Context(), broken, Options{Bytes: -1}) },
		"seed":      func() (*Result, error) { return Of(t.Context(), lookup(t, "minstd"), Options{}) },
		"no data":   func() (*Result, error) { return OfData(t.Context(), []byte{1, 2, 3}, 32) },
		"width":     func() (*Result, error) { return OfData(t.Context(), []byte{1, 2, 3}, 24) },
	} {
		if _, err := run(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}

func BenchmarkOfData(b *testing.B) {
	for _, name := range []string{"aes-ctr", "mrg32k3a", "mt19937", "lcg64"} {
		data := outputOfSeed(b, lookup(b, name), 1, MaxBytes)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				examined(b, data, 32)
			}
		})
	}
}
