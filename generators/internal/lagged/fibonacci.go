package lagged

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/generators/internal/modular/seeding"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/suggest"
)

var fibonacciFamily = spec.Family{
	Name: "lfib", Keys: []string{"m", "r", "s", "op"},
	Example: "lfib:m=2^32,r=55,s=24,op=add",
	Summary: "x[n] = x[n-r] + x[n-s] mod m, or x[n-r] - x[n-s] with op=sub; m is at most 2^64, and 2^32 unless given",
	Build:   buildFibonacci,
}

// maxFibonacciLag bounds the time of a jump, and admits the lag 44497.
const maxFibonacciLag = 50000

func buildFibonacci(p *args.Args) (*generators.Entry, error) {
	m := modulusOr32(p, "m")
	r, s := p.Int("r", 1, maxFibonacciLag), p.Int("s", 1, maxFibonacciLag)
	if err := p.Err(); err != nil {
		return nil, err
	}
	if r == s {
		return nil, fmt.Errorf("the lags r and s are both %d, and must differ", r)
	}
	rule := sumOf(m, max(r, s), min(r, s))
	switch op := p.Text("op"); {
	case op == "sub" && r > s:
		rule.ShortSign = -1
	case op == "sub":
		rule.LongSign = -1
	case op != "" && op != "add":
		return nil, suggest.Unknown("op", op, []string{"add", "sub"})
	}
	return fibonacci{rule: rule}.entry(generators.Entry{Citation: knuth, Checked: byLagFib}), nil
}

// modulusOr32 returns a modulus up to 2^64, which is 2^32 unless given.
func modulusOr32(p *args.Args, key string) *big.Int {
	if !p.Has(key) {
		return modular.Power(32)
	}
	return modular.ReadWordModulus(p, key)
}

// sumOf is the rule x[n] = x[n-long] + x[n-short] mod m.
func sumOf(m *big.Int, long, short int) generators.Lagged {
	return generators.Lagged{Modulus: m, Long: long, Short: short, LongSign: 1, ShortSign: 1}
}

// A fibonacci is the definition of a lagged Fibonacci generator.
type fibonacci struct {
	// rule has at most one negative sign.
	rule generators.Lagged
	// bits is how many top bits are output, where the modulus is a power of
	// two. Zero stands for floor(x·2^32/m).
	bits int
	// primitive says that the modulus is a power of two and the trinomial of
	// the lags is primitive, which settles the period.
	primitive bool
	// first gives the values before the first output, oldest first. Nil stands
	// for values from splitmix64.
	first func(seed uint64) []*big.Int
}

// entry completes e with all that follows from the definition.
func (f fibonacci) entry(e generators.Entry) *generators.Entry {
	m, long := f.rule.Modulus, f.rule.Long
	e.Family, e.Width, e.Bits = "lagged Fibonacci", max(f.bits, 32), f.bits
	e.StateBits, e.Structure = long*modular.Size(m), f.rule
	if f.bits == 0 {
		e.Bits = modular.Bits(m)
	}
	if f.primitive {
		e.Period = fmt.Sprintf("2^%d·(2^%d - 1)", modular.Size(m)-1, long)
		e.PeriodLog2 = float64(modular.Size(m)-1) + number.Log2(new(big.Int).Sub(modular.Power(long), big.NewInt(1)))
	}
	if f.first == nil {
		e.Seeding = "the state is the first values of splitmix64 from the seed, modulo m, and the first is raised if the cycle would be short"
		f.first = func(seed uint64) []*big.Int {
			state := seeding.Residues(modular.Repeat(m, long), seed)
			seeding.MakeCoprime(state, m)
			return state
		}
	}
	e.Start = func(seed uint64) generators.Engine {
		g := &fibonacciEngine{rule: f.rule, bits: f.bits, ring: modular.NewRing(m), history: modular.NewHistory(long)}
		g.ring.Align(g.history.Last(), f.first(seed))
		return g
	}
	return &e
}

type fibonacciEngine struct {
	rule    generators.Lagged
	bits    int
	ring    modular.Ring
	history modular.History
	jumper  *modular.Jumper // made at the first jump
}

func (g *fibonacciEngine) Fill(words []uint32) {
	if g.bits == 64 {
		for values := word.Cast[uint64](words); len(values) > 0; {
			values = values[copy(values, g.next(len(values))):]
		}
		return
	}
	for len(words) > 0 {
		values := g.next(len(words))
		if g.bits != 0 {
			keepTop(words, values, g.bits)
		} else {
			g.ring.Scale(words, values)
		}
		words = words[len(values):]
	}
}

// keepTop sets each word to the top bits of a value.
func keepTop(words []uint32, values []uint64, bits int) {
	words, mask := words[:len(values)], ^uint32(0)<<(32-bits)
	for i, x := range values {
		words[i] = uint32(x>>32) & mask
	}
}

// next returns from one to n new values, aligned.
func (g *fibonacciEngine) next(n int) []uint64 {
	x := g.history.Extend(n)
	values := x[g.rule.Long:]
	left, right := x[:len(values)], x[g.rule.Long-g.rule.Short:][:len(values)]
	if g.rule.LongSign < 0 {
		left, right = right, left
	}
	switch ring := g.ring; {
	case g.rule.LongSign != g.rule.ShortSign:
		for i := range values {
			values[i] = ring.Sub(left[i], right[i])
		}
	case ring.Binary():
		for i := range values {
			values[i] = left[i] + right[i]
		}
	default:
		for i := range values {
			values[i] = ring.Add(left[i], right[i])
		}
	}
	return values
}

func (g *fibonacciEngine) state() []*big.Int { return g.ring.Residues(g.history.Last()) }

func (g *fibonacciEngine) Jump(ctx context.Context, n *big.Int) error {
	if g.jumper == nil {
		g.jumper = modular.NewJumper(g.rule.Modulus, multipliersOf(g.rule))
	}
	later, err := g.jumper.Advance(ctx, g.state(), n)
	if err != nil {
		return err
	}
	g.ring.Align(g.history.Last(), later)
	return nil
}

func multipliersOf(rule generators.Lagged) []*big.Int {
	return onlyLags(rule.Long, map[int]*big.Int{
		rule.Long: big.NewInt(int64(rule.LongSign)), rule.Short: big.NewInt(int64(rule.ShortSign)),
	})
}

func (g *fibonacciEngine) layout() modular.Layout { return modular.Repeat(g.rule.Modulus, g.rule.Long) }

func (g *fibonacciEngine) MarshalBinary() ([]byte, error) { return g.layout().Encode(g.state()), nil }

// errFixedPoint refuses a saved state that no seed leads to.
var errFixedPoint = errors.New("the state is a fixed point, which the generator never reaches")

func (g *fibonacciEngine) UnmarshalBinary(data []byte) error {
	state, err := g.layout().Decode(data)
	if err != nil {
		return err
	}
	if modular.AllZero(state) {
		return errFixedPoint
	}
	g.ring.Align(g.history.Last(), state)
	return nil
}
