package lagged

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/generators/internal/modular/seeding"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/number"
)

const mwcFamilyName = "multiply-with-carry"

var mwc256Rule = newMWCRule(big.NewInt(809430660), modular.Power(32), 256)

// The modulus of mwc256 is a safe prime and its base is a square, so the period
// is half of the modulus.
var mwc256 = mwc256Rule.entry(generators.Entry{
	Name: "mwc256", Period: "809430660·2^8191 - 1", PeriodLog2: number.Log2(mwc256Rule.modulus) - 1,
	UsedIn: "Ox, as MWC8222; Haskell's mwc-random, with another multiplier",
})

var mwcFamily = spec.Family{
	Name: "mwc", Keys: []string{"a", "b", "r"},
	Example: "mwc:a=4294957665,b=2^32,r=1",
	Summary: "t = a·x[n-r] + c, then x[n] = t mod b and c = floor(t/b); b is at most 2^64; unless given, b is 2^32 and r is 1",
	Build:   buildMWC,
}

// maxMWCLag bounds the time of a jump.
const maxMWCLag = 4096

func buildMWC(p *args.Args) (*generators.Entry, error) {
	base, a := modulusOr32(p, "b"), p.Big("a")
	if a.Sign() <= 0 || a.Cmp(base) >= 0 {
		p.Fail("parameter a is %s, and must be at least 1 and below the base, %s", p.Text("a"), modular.Text(base))
	}
	lag := 1
	if p.Has("r") {
		lag = p.Int("r", 1, maxMWCLag)
	}
	if err := p.Err(); err != nil {
		return nil, err
	}
	return newMWCRule(a, base, lag).entry(generators.Entry{}), nil
}

// An mwcRule defines a multiply-with-carry generator. The integer of its state
// is a·x + c, where x has the last outputs as digits, and the modulus is
// a·base^lag - 1.
type mwcRule struct {
	carryLCG
	a   *big.Int
	lag int
}

func newMWCRule(a, base *big.Int, lag int) mwcRule {
	m := new(big.Int).Exp(base, big.NewInt(int64(lag)), nil)
	return mwcRule{carryLCG{base: base, modulus: m.Mul(m, a).Sub(m, big.NewInt(1))}, a, lag}
}

// entry completes e with all that follows from the rule.
func (r mwcRule) entry(e generators.Entry) *generators.Entry {
	e.Family, e.Width, e.Bits = mwcFamilyName, 32, modular.Bits(r.base)
	e.StateBits = r.lag*modular.Size(r.base) + modular.Size(r.a)
	e.Structure = generators.Carry{Base: r.base, Multipliers: onlyLags(r.lag, map[int]*big.Int{r.lag: r.a})}
	e.Citation = "Marsaglia (2003), Random number generators, Journal of Modern Applied Statistical Methods 2(1)"
	e.Seeding = "the values and then the carry are the first values of splitmix64 from the seed, modulo b and a, " +
		"and are raised if the cycle would be short"
	e.Checked = "ucarry_CreateMWC of TestU01 1.2.3"
	e.Start = func(seed uint64) generators.Engine {
		first := seeding.Residues(append(modular.Repeat(r.base, r.lag), r.a), seed)
		state := []*big.Int{r.integer(first[:r.lag], first[r.lag])}
		seeding.MakeCoprime(state, r.modulus)
		g := &mwc{rule: r, ring: modular.NewRing(r.base), history: modular.NewHistory(r.lag)}
		g.setState(state[0])
		return g
	}
	return &e
}

func (r mwcRule) integer(values []*big.Int, carry *big.Int) *big.Int {
	g := fromDigits(values, r.base)
	return g.Mul(g, r.a).Add(g, carry).Mod(g, r.modulus)
}

type mwc struct {
	rule    mwcRule
	ring    modular.Ring
	history modular.History
	carry   uint64
}

func (g *mwc) Fill(words []uint32) {
	a, ring, carry := g.rule.a.Uint64(), g.ring, g.carry
	for len(words) > 0 {
		x := g.history.Extend(len(words))
		values := x[g.rule.lag:]
		for i := range values {
			high, low := bits.Mul64(a, x[i])
			low, over := bits.Add64(low, carry<<(ring.Shift&63), 0)
			carry, _ = bits.Add64(high, 0, over)
			if !ring.Binary() {
				carry, low = ring.QuoRem(carry, low)
			}
			values[i] = low
		}
		ring.Scale(words, values)
		words = words[len(values):]
	}
	g.carry = carry
}

func (g *mwc) state() *big.Int {
	return g.rule.integer(g.ring.Residues(g.history.Last()), new(big.Int).SetUint64(g.carry))
}

func (g *mwc) setState(state *big.Int) {
	x, carry := new(big.Int).QuoRem(state, g.rule.a, new(big.Int))
	g.ring.Align(g.history.Last(), toDigits(x, g.rule.base, g.rule.lag))
	g.carry = carry.Uint64()
}

func (g *mwc) Jump(ctx context.Context, n *big.Int) error {
	later, err := g.rule.advance(ctx, g.state(), n)
	if err != nil {
		return err
	}
	g.setState(later)
	return nil
}

func (g *mwc) MarshalBinary() ([]byte, error) {
	return modular.Layout{g.rule.modulus}.Encode([]*big.Int{g.state()}), nil
}

func (g *mwc) UnmarshalBinary(data []byte) error {
	state, err := modular.Layout{g.rule.modulus}.Decode(data)
	if err != nil {
		return err
	}
	// With a modulus of 1 there is no other state.
	if modular.AllZero(state) && g.rule.modulus.BitLen() > 1 {
		return errFixedPoint
	}
	g.setState(state[0])
	return nil
}
