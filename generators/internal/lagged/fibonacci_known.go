package lagged

import (
	"math"
	"math/big"
	"math/rand"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
)

const (
	knuth    = "Knuth (1997), The Art of Computer Programming, volume 2, section 3.2.2"
	byLagFib = "umrg_CreateLagFib of TestU01 1.2.3"
)

var lfib55 = fibonacci{rule: sumOf(modular.Power(32), 55, 24), primitive: true}.entry(generators.Entry{
	Name:     "lfib55",
	UsedIn:   "textbooks, as the additive generator of Mitchell and Moore",
	Citation: knuth,
	Checked:  byLagFib,
})

var lfib1279 = fibonacci{rule: sumOf(modular.Power(32), 1279, 418), primitive: true}.entry(generators.Entry{
	Name:     "lfib1279",
	UsedIn:   "simulations in physics; Boost has these lags in floating point",
	Citation: "Brent (1994), On the periods of generalized Fibonacci recurrences",
	Checked:  byLagFib,
})

var glibcRule = sumOf(modular.Power(32), 31, 3)

var glibcRandom = fibonacci{rule: glibcRule, bits: 31, primitive: true, first: glibcState}.entry(generators.Entry{
	Name:     "glibc-random",
	UsedIn:   "rand and random of the GNU C Library",
	Citation: "The GNU C Library manual, BSD Random Number Functions",
	Seeding:  "as srandom: the state is values of minstd from the seed, and 310 outputs are dropped; seed 0 is seed 1",
	Seeds:    glibcSeeds{generators.SeedRange{Max: math.MaxUint32}},
	Checked:  "random of glibc 2.36",
})

// glibcSeeds draws only proper seeds of minstd. That never gives more than 28
// even values in a row, so the state has an odd one, and the full period.
type glibcSeeds struct{ generators.SeedRange }

func (glibcSeeds) Draw(random uint64) uint64 {
	return generators.SeedRange{Min: 1, Max: math.MaxInt32 - 1}.Draw(random)
}

func glibcState(seed uint64) []*big.Int {
	const dropped = 310
	table := make([]uint32, glibcRule.Long)
	table[0] = uint32(max(seed, 1))
	for i := 1; i < len(table); i++ {
		// A seed from 2^31 up counts as negative.
		table[i] = uint32((16807*int64(int32(table[i-1]))%math.MaxInt32 + math.MaxInt32) % math.MaxInt32)
	}
	// The first sum is of the table's fourth value and its first.
	state := modular.Bigs(slices.Concat(table[glibcRule.Short:], table[:glibcRule.Short])...)
	return modular.Advance(glibcRule.Modulus, multipliersOf(glibcRule), state, big.NewInt(dropped))
}

var goRule = sumOf(modular.Power(64), 607, 273)

var goV1 = fibonacci{rule: goRule, bits: 64, primitive: true, first: goState}.entry(generators.Entry{
	Name:     "go-v1",
	UsedIn:   "NewSource of Go's math/rand",
	Citation: "Mitchell and Reeds, in the source of Go's math/rand",
	Seeding:  "as NewSource, which takes the seed as a signed number modulo 2^31 - 1",
	Checked:  "Uint64 of Go's math/rand",
})

// goState lets the library seed its generator, as that takes a table of its
// own, and works back from the first outputs to the values before them.
func goState(seed uint64) []*big.Int {
	long, short := goRule.Long, goRule.Short
	source := rand.New(rand.NewSource(int64(seed)))
	x := make([]uint64, 2*long)
	for n := long; n < len(x); n++ {
		x[n] = source.Uint64()
	}
	for n := len(x) - 1; n >= long; n-- {
		x[n-long] = x[n] - x[n-short]
	}
	return modular.Bigs(x[:long]...)
}

// dotnetRule was meant to have Knuth's lags, 55 and 24.
var dotnetRule = generators.Lagged{Modulus: big.NewInt(math.MaxInt32), Long: 55, Short: 34, LongSign: 1, ShortSign: -1}

var dotnet = fibonacci{rule: dotnetRule, first: dotnetState}.entry(generators.Entry{
	Name:     "dotnet",
	UsedIn:   "System.Random of the .NET Framework, and of .NET when it is given a seed",
	Citation: "Microsoft's documentation of System.Random, after the subtractive generator in Knuth (1997), volume 2, section 3.6",
	Seeding:  "as new Random(seed)",
	Seeds:    generators.SeedRange{Max: math.MaxInt32},
	Checked:  "System.Random.Next of Mono 6.8",
})

// dotnetState scatters a Fibonacci sequence of differences over the table, and
// stirs it four times.
func dotnetState(seed uint64) []*big.Int {
	const size, golden, scatter, stir = 55, 161803398, 21, 31
	// A seed above golden starts negative, and the overflow that may follow is
	// part of the definition.
	minus := func(x, y int32) int32 {
		if x -= y; x < 0 {
			x += math.MaxInt32
		}
		return x
	}
	var table [size]int32
	older, newer := golden-int32(seed), int32(1)
	table[size-1] = older
	for i := 1; i < size; i++ {
		table[scatter*i%size-1] = newer
		older, newer = newer, minus(older, newer)
	}
	for i := range 4 * size {
		table[i%size] = minus(table[i%size], table[(i+stir)%size])
	}
	state := make([]*big.Int, size)
	for i, x := range table {
		state[i] = new(big.Int).Mod(big.NewInt(int64(x)), dotnetRule.Modulus)
	}
	return state
}
