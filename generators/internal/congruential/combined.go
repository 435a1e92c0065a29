package congruential

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"sync"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/internal/text/number"
)

// multiple is the recurrence with multipliers a1 to ak, which may be negative.
func multiple(m int64, multipliers ...int64) generators.Congruential {
	r := generators.Congruential{Modulus: big.NewInt(m), Increment: new(big.Int)}
	for _, a := range multipliers {
		r.Multipliers = append(r.Multipliers, new(big.Int).Mod(big.NewInt(a), r.Modulus))
	}
	return r
}

// A combination is one of L'Ecuyer's generators that subtract two recurrences.
//
// It takes z = x1 - x2, adds wrap if that is not positive, and returns z times
// the reciprocal of wrap+1 in double precision. The word is the top 32 bits of
// that number, rounded just as in the author's code.
type combination struct {
	parts []generators.Congruential
	wrap  uint64
}

// scale is what turns z into a word.
func (c combination) scale() float64 {
	scale, _ := new(big.Rat).SetFrac(modular.Power(32), new(big.Int).SetUint64(c.wrap+1)).Float64()
	return scale
}

// entry completes e with all that follows from the definition.
func (c combination) entry(e generators.Entry, first func(seed uint64) []*big.Int, newStepper func() stepper) *generators.Entry {
	e.Width, e.Bits, e.StateBits = 32, modular.Bits(c.parts[0].Modulus), stateBits(c.parts...)
	e.Structure = generators.Combined{Parts: c.parts, Signs: []int{1, -1}}
	e.PeriodLog2 = number.Log2(fullPeriod(c.parts))
	e.Period = fmt.Sprintf("about 2^%.0f", e.PeriodLog2)
	e.Start = func(seed uint64) generators.Engine { return newEngine(newStepper(), first(seed), c.parts...) }
	return &e
}

// fullPeriod is the period of parts that each run through all states but zero.
func fullPeriod(parts []generators.Congruential) *big.Int {
	period := big.NewInt(1)
	for _, part := range parts {
		states := new(big.Int).Exp(part.Modulus, big.NewInt(int64(len(part.Multipliers))), nil)
		states.Sub(states, big.NewInt(1))
		period.Mul(period, states.Quo(states, modular.GCD(states, period)))
	}
	return period
}

// inBlocks returns a maker of steppers that share their tables.
func (c combination) inBlocks() func() stepper {
	tables := sync.OnceValue(func() [2]*blockTable {
		return [2]*blockTable{blockTables(c.parts[0])[0], blockTables(c.parts[1])[0]}
	})
	return func() stepper {
		return &blockCombination{tables: tables(), order: len(c.parts[0].Multipliers), wrap: float64(c.wrap), scale: c.scale()}
	}
}

// customarySeed is each word of the state that L'Ecuyer's packages start from.
const customarySeed = 12345

// byStream seeds a generator with the start of one of its standard streams,
// which are 2^spacing values apart. Putting the seed in each word instead would
// make every stream a multiple of one other.
func (c combination) byStream(spacing uint) func(seed uint64) []*big.Int {
	return func(seed uint64) []*big.Int {
		distance := new(big.Int).SetUint64(seed - customarySeed)
		distance.Lsh(distance, spacing)
		var state []*big.Int
		for _, part := range c.parts {
			customary := slices.Repeat(modular.Bigs[uint64](customarySeed), len(part.Multipliers))
			state = append(state, modular.Advance(part.Modulus, part.Multipliers, customary, distance)...)
		}
		return state
	}
}

func streamSeeding(spacing int) string {
	return fmt.Sprintf("seed 12345 is the customary state, 12345 in all six words; "+
		"each further seed, modulo 2^64, starts the next standard stream, 2^%d values on", spacing)
}

var lecuyer88Definition = combination{
	parts: []generators.Congruential{multiple(2147483563, 40014), multiple(2147483399, 40692)},
	wrap:  2147483562,
}

var lecuyer88 = lecuyer88Definition.entry(generators.Entry{
	Name: "lecuyer88", Family: "combined LCG",
	UsedIn:   "RANECU of CERNLIB and CLHEP; RANLIB; Boost's ecuyer1988; the core of ran2 in Numerical Recipes",
	Citation: "L'Ecuyer (1988), Efficient and portable combined random number generators",
	Seeding:  "as in Boost: the seed is the state of both parts",
	Seeds:    generators.SeedRange{Min: 1, Max: 2147483398},
	Checked:  "ulec_CreateCombLec88 of TestU01 1.2.3",
}, func(seed uint64) []*big.Int { return modular.Bigs(seed, seed) }, lecuyer88Definition.inBlocks())

const goodParameters = "L'Ecuyer (1999), Good parameters and implementations for combined multiple recursive random number generators"

var mrg32k3aDefinition = combination{
	parts: []generators.Congruential{multiple(1<<32-209, 0, 1403580, -810728), multiple(1<<32-22853, 527612, 0, -1370589)},
	wrap:  1<<32 - 209,
}

var mrg32k3a = mrg32k3aDefinition.entry(generators.Entry{
	Name: "mrg32k3a", Family: "combined MRG", StreamLog2: 127, SubstreamLog2: 76,
	UsedIn:   "RngStreams, SSJ, R, MATLAB, the NAG Library, Intel's MKL and cuRAND",
	Citation: goodParameters,
	Seeding:  streamSeeding(127),
	Checked:  "RngStreams, for its values, streams and substreams",
}, mrg32k3aDefinition.byStream(127), mrg32k3aDefinition.inBlocks())

var mrg31k3pDefinition = combination{
	parts: []generators.Congruential{multiple(math.MaxInt32, 0, 1<<22, 1<<7+1), multiple(1<<31-21069, 1<<15, 0, 1<<15+1)},
	wrap:  math.MaxInt32,
}

var mrg31k3p = mrg31k3pDefinition.entry(generators.Entry{
	Name: "mrg31k3p", Family: "combined MRG", StreamLog2: 134, SubstreamLog2: 72,
	UsedIn:   "SSJ, clRNG and Theano",
	Citation: "L'Ecuyer and Touzin (2000), Fast combined multiple recursive generators with multipliers of the form a = ±2^q ± 2^r",
	Seeding:  streamSeeding(134),
	Checked:  "ulec_CreateMRG31k3p of TestU01 1.2.3",
}, mrg31k3pDefinition.byStream(134), mrg31k3pDefinition.inBlocks())
