package congruential

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/binstate"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/generators/internal/modular/seeding"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/number"
)

var acorn = acornEntry(generators.Entry{
	Name:   "acorn",
	UsedIn: "the NAG Library and GSLIB; order 10 and modulus 2^60 are the least that NAG recommends",
}, 10, modular.Power(60))

var acornFamily = spec.Family{
	Name: "acorn", Keys: []string{"k", "m"},
	Example: "acorn:k=12,m=2^120",
	Summary: "k running sums modulo m, the first of a constant and each other of the one before",
	Build:   buildACORN,
}

const maxACORNOrder = 256

func buildACORN(p *args.Args) (*generators.Entry, error) {
	order, m := p.Int("k", 1, maxACORNOrder), modular.ReadModulus(p, "m")
	p.Check(checkStateSize(order+1, m))
	if err := p.Err(); err != nil {
		return nil, err
	}
	return acornEntry(generators.Entry{}, order, m), nil
}

// acornEntry completes the entry of an ACORN generator. Its levels are the
// constant and then each sum. Each level is the difference of the next one's
// last two values, so the output's difference of order k+1 is zero, which makes
// it a multiple recursive generator.
func acornEntry(e generators.Entry, order int, m *big.Int) *generators.Entry {
	r := generators.Congruential{Modulus: m, Increment: new(big.Int)}
	for lag := 1; lag <= order+1; lag++ {
		a := new(big.Int).Binomial(int64(order+1), int64(lag))
		if lag%2 == 0 {
			a.Neg(a)
		}
		r.Multipliers = append(r.Multipliers, a.Mod(a, m))
	}
	e.Family, e.Width, e.Bits, e.StateBits, e.Structure = "MRG", 32, modular.Bits(m), stateBits(r), r
	e.Citation = "Wikramaratna (1989), ACORN: a new method for generating sequences of uniformly distributed pseudo-random numbers"
	e.Seeding = "the constant and the sums are the first values of splitmix64 from the seed, modulo m, " +
		"and the constant is raised until it is coprime to m"
	e.Checked = "uvaria_CreateACORN of TestU01 1.2.3 at modulus 2^52, and the definition at others; not NAG's own code"
	exponent, binary := modular.Exponent(m)
	if binary {
		period := modular.Power(exponent + bits.Len(uint(order)) - 1)
		e.Period, e.PeriodLog2 = modular.Text(period), number.Log2(period)
	}
	e.Start = func(seed uint64) generators.Engine {
		levels := seeding.Residues(modular.Repeat(m, order+1), seed)
		seeding.MakeCoprime(levels[:1], m)
		state := differences(levels, m)
		switch {
		case binary && exponent <= 64:
			return newEngine(&wordACORN{m: m, order: order}, state, r)
		case binary && exponent <= 128:
			return newEngine(&doubleACORN{m: m}, state, r)
		}
		return newEngine(mrgSteppers(r)(), state, r)
	}
	return &e
}

// differences turns the last outputs, oldest first, into the levels. It is its
// own inverse, and so also turns the levels into the last outputs.
func differences(values []*big.Int, m *big.Int) []*big.Int {
	d := slices.Clone(values)
	for end := len(d) - 1; end > 0; end-- {
		for i := range end {
			d[i] = new(big.Int).Sub(d[i+1], d[i])
			d[i].Mod(d[i], m)
		}
	}
	return d
}

const (
	// acornBlock is how many values go through the levels together.
	acornBlock = 128
	// levelsAtOnce is how many levels one pass over a block keeps in registers.
	levelsAtOnce = 4
)

// A wordACORN serves a power of two up to 2^64. Its levels sit at the top of
// their words, after as many zero levels as make whole passes.
type wordACORN struct {
	values [acornBlock]uint64
	levels []uint64
	m      *big.Int
	order  int
}

func (g *wordACORN) Fill(words []uint32) {
	for len(words) > 0 {
		values := g.values[:min(len(words), acornBlock)]
		clear(values)
		for level := range slices.Chunk(g.levels, levelsAtOnce) {
			a, b, c, d := level[0], level[1], level[2], level[3]
			for i, v := range values {
				a += v
				b += a
				c += b
				d += c
				values[i] = d
			}
			level[0], level[1], level[2], level[3] = a, b, c, d
		}
		word.Narrow(words, values, 32)
		words = words[len(values):]
	}
}

// used returns the levels without the padding.
func (g *wordACORN) used() []uint64 { return g.levels[len(g.levels)-g.order-1:] }

func (g *wordACORN) state() []*big.Int {
	return differences(modular.NewRing(g.m).Residues(g.used()), g.m)
}

func (g *wordACORN) setState(state []*big.Int) {
	g.levels = make([]uint64, (g.order/levelsAtOnce+1)*levelsAtOnce)
	modular.NewRing(g.m).Align(g.used(), differences(state, g.m))
}

// A doubleACORN serves a power of two up to 2^128.
type doubleACORN struct {
	levels []binstate.Wide
	m      *big.Int
}

func (g *doubleACORN) Fill(words []uint32) {
	sums := g.levels[1:]
	for i := range words {
		x := g.levels[0]
		for j := range sums {
			var carry uint64
			x.Low, carry = bits.Add64(x.Low, sums[j].Low, 0)
			x.High, _ = bits.Add64(x.High, sums[j].High, carry)
			sums[j] = x
		}
		words[i] = uint32(x.High >> 32)
	}
}

func (g *doubleACORN) shift() uint { return uint(128 - modular.Size(g.m)) }

func (g *doubleACORN) state() []*big.Int {
	levels := make([]*big.Int, len(g.levels))
	for i, level := range g.levels {
		levels[i] = bigOf(level, g.shift())
	}
	return differences(levels, g.m)
}

func (g *doubleACORN) setState(state []*big.Int) {
	g.levels = g.levels[:0]
	for _, level := range differences(state, g.m) {
		g.levels = append(g.levels, wideOf(level, g.shift()))
	}
}
