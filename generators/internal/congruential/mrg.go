package congruential

import (
	"fmt"
	"math/big"
	"math/bits"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/text/args"
)

var mrgFamily = spec.Family{
	Name: "mrg", Keys: []string{"m", "a"},
	Example: "mrg:m=2147483647,a=107374182/0/0/0/104480",
	Summary: "x[n] = a1·x[n-1] + … + ak·x[n-k] mod m, for any modulus m; a lists a1 to ak, which may be negative",
	Build:   buildMRG,
}

// maxStateBits bounds the state of a family member, and so the time of a jump.
const maxStateBits = 1 << 20

func checkStateSize(order int, m *big.Int) error {
	if size := order * modular.Size(m); size > maxStateBits {
		return fmt.Errorf("the state would have %d bits, and the limit is %d", size, maxStateBits)
	}
	return nil
}

func buildMRG(p *args.Args) (*generators.Entry, error) {
	m, multipliers := modular.ReadModulus(p, "m"), p.Bigs("a")
	p.Check(checkStateSize(len(multipliers), m))
	for i, a := range multipliers {
		multipliers[i] = modular.Residue(p, "a", a, m)
	}
	if err := p.Err(); err != nil {
		return nil, err
	}
	r := generators.Congruential{Modulus: m, Multipliers: multipliers, Increment: new(big.Int)}
	steppers := mrgSteppers(r)
	return &generators.Entry{
		Family: "MRG", Width: 32, Bits: modular.Bits(m), StateBits: stateBits(r), Structure: r,
		Citation: "L'Ecuyer, Blouin and Couture (1993), A search for good multiple recursive random number generators",
		Seeding:  bySplitMix,
		Checked:  "umrg_CreateMRG of TestU01 1.2.3, and the definition in integers of any size",
		Start:    func(seed uint64) generators.Engine { return newEngine(steppers(), seededState(seed, r), r) },
	}, nil
}

// mrgSteppers chooses the arithmetic for a recurrence that has no increment.
func mrgSteppers(r generators.Congruential) func() stepper {
	switch size := modular.Size(r.Modulus); {
	case size <= 32 && len(r.Multipliers) <= maxBlockMRGOrder:
		tables := blockTables(r)
		return func() stepper { return newBlockMRG(r, tables) }
	case size <= 64:
		return func() stepper { return newWordMRG(r) }
	}
	return func() stepper { return newBigMRG(r) }
}

func newWordMRG(r generators.Congruential) *wordMRG {
	order := len(r.Multipliers)
	g := &wordMRG{ring: modular.NewRing(r.Modulus), order: order, history: modular.NewHistory(order)}
	for _, t := range modular.Terms(r.Multipliers) {
		g.terms = append(g.terms, wordTerm{t.Lag, t.Multiplier.Uint64()})
	}
	return g
}

// A wordMRG serves a modulus up to 2^64.
type wordMRG struct {
	ring    modular.Ring
	terms   []wordTerm
	order   int
	history modular.History
}

type wordTerm struct {
	lag        int
	multiplier uint64
}

func (g *wordMRG) Fill(words []uint32) {
	ring := g.ring
	for len(words) > 0 {
		x := g.history.Extend(len(words))
		for n := g.order; n < len(x); n++ {
			// The high half is kept below the modulus, so one division does.
			var high, low, carry uint64
			for _, t := range g.terms {
				productHigh, productLow := bits.Mul64(t.multiplier, x[n-t.lag])
				low, carry = bits.Add64(low, productLow, 0)
				high = ring.Add(high, productHigh+carry)
			}
			if !ring.Binary() {
				_, low = ring.QuoRem(high, low)
			}
			x[n] = low
		}
		ring.Scale(words, x[g.order:])
		words = words[len(x)-g.order:]
	}
}

func (g *wordMRG) state() []*big.Int         { return g.ring.Residues(g.history.Last()) }
func (g *wordMRG) setState(state []*big.Int) { g.ring.Align(g.history.Last(), state) }
