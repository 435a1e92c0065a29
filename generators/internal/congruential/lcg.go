package congruential

import (
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/number"
)

var lcgFamily = spec.Family{
	Name: "lcg", Keys: []string{"m", "a", "c"},
	Example: "lcg:m=2^31,a=65539,c=0",
	Summary: "x = a·x + c mod m, for any modulus m; c is 0 unless given",
	Build:   buildLCG,
}

func buildLCG(p *args.Args) (*generators.Entry, error) {
	m := modular.ReadModulus(p, "m")
	step := affine{m: m, a: modular.Residue(p, "a", p.Big("a"), m), c: new(big.Int)}
	if p.Has("c") {
		step.c = modular.Residue(p, "c", p.Big("c"), m)
	}
	if err := p.Err(); err != nil {
		return nil, err
	}
	return lcg{step: step}.entry(generators.Entry{
		Citation: "Lehmer (1951), Mathematical methods in large-scale computing units",
		Checked:  "std::linear_congruential_engine of libstdc++ 12, and the definition in integers of any size",
	}), nil
}

// An lcg is the definition of a linear congruential generator.
type lcg struct {
	step affine
	// bits is how many top bits of the state are output, where the modulus is
	// a power of two. Zero stands for floor(x·2^32/m).
	bits int
	// first gives the state for a seed. Nil stands for the seed itself.
	first func(seed uint64) *big.Int
}

func seedItself(seed uint64) *big.Int { return new(big.Int).SetUint64(seed) }

// entry completes e with all that follows from the definition.
func (g lcg) entry(e generators.Entry) *generators.Entry {
	e.Family, e.Width, e.Bits = "LCG", 32, g.bits
	if g.bits > 32 {
		e.Width = 64
	} else if g.bits == 0 {
		e.Bits = modular.Bits(g.step.m)
	}
	e.StateBits = modular.Size(g.step.m)
	e.Structure = g.step.recurrence()
	if period := g.step.plainPeriod(); period != nil {
		e.Period, e.PeriodLog2 = modular.Text(period), number.Log2(period)
	}
	if g.first == nil {
		g.first = seedItself
		e.Seeding, e.Seeds = "the seed is the state", stateSeeds{g.step}
	}
	steppers := sync.OnceValue(func() func() stepper { return lcgSteppers(g.step, e.Bits) })
	e.Start = func(seed uint64) generators.Engine {
		x := g.first(seed)
		return newEngine(steppers()(), []*big.Int{x.Mod(x, g.step.m)}, g.step.recurrence())
	}
	return &e
}

// lcgSteppers chooses the arithmetic for a modulus. The steppers that the
// result makes share their tables.
func lcgSteppers(step affine, bits int) func() stepper {
	exponent, binary := modular.Exponent(step.m)
	switch size := modular.Size(step.m); {
	case binary && exponent <= 64:
		table := newBinaryTable(step, bits)
		return func() stepper { return &binaryLCG{binaryTable: table} }
	case binary && exponent <= 128:
		table := newDoubleTable(step, bits)
		return func() stepper { return &doubleLCG{doubleTable: table} }
	case size <= 32:
		table := newSmallTable(step)
		return func() stepper { return &smallLCG{smallTable: table} }
	case size <= 64:
		table := newWordTable(step)
		return func() stepper { return &wordLCG{wordTable: table} }
	}
	return func() stepper { return newBigMRG(step.recurrence()) }
}

// plainPeriod returns the longest period where no factorisation is needed to
// know it, and otherwise nil.
func (f affine) plainPeriod() *big.Int {
	exponent, binary := modular.Exponent(f.m)
	if f.c.Sign() == 0 {
		if low := modular.Word(f.a, 0) % 8; binary && exponent >= 4 && (low == 3 || low == 5) {
			return modular.Power(exponent - 2)
		}
		return nil
	}
	// Hull and Dobell's conditions. Every prime of m divides a-1 just when m
	// divides a high power of a-1.
	power := new(big.Int).Sub(f.a, big.NewInt(1))
	power.Mod(power, f.m).Exp(power, big.NewInt(int64(f.m.BitLen())), f.m)
	if power.Sign() == 0 && modular.Coprime(f.c, f.m) && (f.m.TrailingZeroBits() < 2 || f.a.Bit(1) == 0) {
		return f.m
	}
	return nil
}

// stateSeeds are the seeds of an LCG whose seed is its state.
type stateSeeds struct{ affine }

func (s stateSeeds) Check(seed uint64) error {
	switch {
	case s.m.IsUint64() && seed >= s.m.Uint64():
		return fmt.Errorf("it must be below the modulus, %s", modular.Text(s.m))
	case seed == 0 && s.c.Sign() == 0:
		return errors.New("a state of 0 stays 0")
	}
	return nil
}

// Draw takes the next seed that lies on a longest cycle. Such seeds are never
// far apart, as they only have to avoid one residue of each prime of m.
func (s stateSeeds) Draw(random uint64) uint64 {
	for seed := random; ; seed++ {
		if s.m.IsUint64() {
			seed %= s.m.Uint64()
		}
		if s.onLongestCycle(seedItself(seed)) {
			return seed
		}
	}
}

// onLongestCycle rests on x[n] - x[0] = (x[1] - x[0])·(1 + a + … + a^(n-1)): the
// less the first difference shares with m, the longer the cycle.
func (s stateSeeds) onLongestCycle(x *big.Int) bool {
	if s.c.Sign() == 0 {
		return modular.Coprime(x, s.m)
	}
	difference := new(big.Int).Sub(s.apply(x), x)
	least := modular.GCD(new(big.Int).Sub(s.a, big.NewInt(1)), s.c, s.m)
	return modular.GCD(difference, s.m).Cmp(least) == 0
}
