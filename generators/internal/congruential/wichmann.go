package congruential

import (
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/text/args"
	"github.com/crush-rng/crush/internal/text/number"
)

var wichmannHill = sumEntry(generators.Entry{
	Name: "wichmann-hill", Period: "6953607871644", PeriodLog2: number.Log2(big.NewInt(6953607871644)),
	UsedIn:   "Excel 2003 and 2007; Python before 2.3; an option in R",
	Citation: "Wichmann and Hill (1982), Algorithm AS 183: an efficient and portable pseudo-random number generator",
	Checked:  sumChecked,
}, multiple(30269, 171), multiple(30307, 172), multiple(30323, 170))

var wichmannHill2Parts = []generators.Congruential{
	multiple(2147483579, 11600), multiple(2147483543, 47003), multiple(2147483423, 23000), multiple(2147483123, 33000),
}

var wichmannHill2 = sumEntry(generators.Entry{
	Name: "wichmann-hill2", Period: "about 2^121", PeriodLog2: number.Log2(fullPeriod(wichmannHill2Parts)),
	UsedIn:   "the NAG Library, as Wichmann–Hill II",
	Citation: "Wichmann and Hill (2006), Generating good pseudo-random numbers",
	Checked:  sumChecked,
}, wichmannHill2Parts...)

const sumChecked = "the combined LCGs of TestU01 1.2.3, whose rounded sum may differ in the last bit of a rare word"

var wichmannHillFamily = spec.Family{
	Name: "wichmann-hill1", Keys: []string{"m", "a"},
	Example: "wichmann-hill1:m=30269/30307/30323,a=171/172/170",
	Summary: "the sum modulo 1 of x/m over several LCGs x = a·x mod m; NAG's Wichmann–Hill I has four, with constants from NAG",
	Build:   buildWichmannHill,
}

const maxSumParts = 16

func buildWichmannHill(p *args.Args) (*generators.Entry, error) {
	moduli, multipliers := p.Bigs("m"), p.Bigs("a")
	switch {
	case len(moduli) != len(multipliers):
		return nil, fmt.Errorf("parameter m lists %d numbers and a lists %d, but each part needs one of both", len(moduli), len(multipliers))
	case len(moduli) < 2 || len(moduli) > maxSumParts:
		return nil, fmt.Errorf("there must be from 2 to %d parts, not %d", maxSumParts, len(moduli))
	}
	parts := make([]generators.Congruential, len(moduli))
	for i, m := range moduli {
		if m.Sign() < 0 || m.BitLen() < 2 || m.BitLen() > 32 {
			return nil, fmt.Errorf("modulus %v is not from 2 to 2^32-1", m)
		}
		if j := slices.IndexFunc(moduli[:i], func(other *big.Int) bool { return !modular.Coprime(m, other) }); j >= 0 {
			return nil, fmt.Errorf("the moduli %v and %v share a factor", moduli[j], m)
		}
		parts[i] = multiple(m.Int64(), modular.Residue(p, "a", multipliers[i], m).Int64())
	}
	if err := p.Err(); err != nil {
		return nil, err
	}
	return sumEntry(generators.Entry{
		UsedIn:   "the NAG Library, with 273 sets of constants",
		Citation: nagIntroduction + ", section 2.1.2, after Maclaren (1989)",
		Checked:  sumChecked + "; not NAG's own code",
	}, parts...), nil
}

// sumEntry completes the entry of a sum of LCGs. The sum is taken exactly, as
// implementations in floating point do not agree on its last bits.
func sumEntry(e generators.Entry, parts ...generators.Congruential) *generators.Entry {
	product := big.NewInt(1)
	for _, part := range parts {
		product.Mul(product, part.Modulus)
	}
	e.Family, e.Width, e.Bits, e.StateBits = "combined LCG", 32, modular.Bits(product), stateBits(parts...)
	e.Structure = generators.Combined{Parts: parts, Signs: slices.Repeat([]int{1}, len(parts))}
	e.Seeding = bySplitMix
	tables := sync.OnceValue(func() (tables []*smallTable) {
		for _, part := range parts {
			tables = append(tables, newSmallTable(stepOf(part)))
		}
		return tables
	})
	e.Start = func(seed uint64) generators.Engine {
		return newEngine(&lcgSum{tables(), make([]uint64, len(parts))}, seededState(seed, parts...), parts...)
	}
	return &e
}

// An lcgSum adds the fractions of its parts in 64 bits, and adds them again
// exactly where their errors could reach the top half.
type lcgSum struct {
	tables []*smallTable
	x      []uint64
}

func (g *lcgSum) Fill(words []uint32) {
	for len(words) > 0 {
		n := min(len(words), lanes)
		var sums [lanes]uint64
		for part, t := range g.tables {
			x := g.x[part]
			for i := range sums[:n] {
				sums[i] += t.fraction(x, i)
			}
		}
		for i, sum := range sums[:n] {
			words[i] = uint32(sum >> 32)
			if uint32(sum+maxSumParts) <= 2*maxSumParts {
				words[i] = g.exact(i)
			}
		}
		for part, t := range g.tables {
			g.x[part] = t.residue(g.x[part], n-1)
		}
		words = words[n:]
	}
}

// exact returns the word of a lane. Each part gives a whole number of units and
// a proper fraction of one.
func (g *lcgSum) exact(lane int) uint32 {
	var whole uint64
	var fractions big.Rat
	for part, t := range g.tables {
		scaled := t.residue(g.x[part], lane) << 32
		whole += scaled / t.m
		if rest := scaled % t.m; rest != 0 {
			fractions.Add(&fractions, big.NewRat(int64(rest), int64(t.m)))
		}
	}
	return uint32(whole + new(big.Int).Quo(fractions.Num(), fractions.Denom()).Uint64())
}

func (g *lcgSum) state() []*big.Int { return modular.Bigs(g.x...) }

func (g *lcgSum) setState(state []*big.Int) {
	for i, x := range state {
		g.x[i] = x.Uint64()
	}
}
