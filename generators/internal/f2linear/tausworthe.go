package f2linear

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/text/args"
)

// A register is one component of a Tausworthe generator: the bits that follow the
// trinomial x^k + x^q + 1, read s at a time. Its word holds the next bits from the
// top down, and the top k decide the rest.
type register struct{ k, q, s int }

// stepRegister is the QuickTaus step of L'Ecuyer (1996), for a word of the given
// size. It needs 2q < k and s ≤ k - q.
func stepRegister[W unsigned](z W, size, k, q, s int) W {
	return z&^(1<<(size-k)-1)<<s ^ (z<<q^z)>>(k-s)
}

const (
	lecuyer1996 = "L'Ecuyer (1996), Maximally equidistributed combined Tausworthe generators"
	lecuyer1999 = "L'Ecuyer (1999), Tables of maximally equidistributed combined LFSR generators"
	byGSLTaus   = asGSL + ": multiples of the seed by powers of 69069, then a few values are dropped"
)

var taus88 = combined(runTaus88, []int{31, 29, 28}, gslRegisters(6), generators.Entry{
	Name: "taus88", UsedIn: "GSL (taus2), Boost, Thrust", Citation: lecuyer1996,
	Seeding: byGSLTaus, Seeds: gslSeeds, Checked: "gsl_rng_taus2 of GSL 2.7.1",
})

var lfsr113 = combined(runLFSR113, []int{31, 29, 28, 25}, gslRegisters(10), generators.Entry{
	Name: "lfsr113", UsedIn: "GSL (taus113), SSJ, Linux's prandom_u32_state", Citation: lecuyer1999,
	Seeding: byGSLTaus, Seeds: gslSeeds, Checked: "gsl_rng_taus113 of GSL 2.7.1",
})

var lfsr258 = combined(runLFSR258, []int{63, 55, 52, 47, 41}, splitMixRegisters, generators.Entry{
	Name: "lfsr258", UsedIn: "SSJ", Citation: lecuyer1999,
	Seeding: bySplitMix + ", each raised if it is too small", Checked: "lfsr258 of SmokeRand",
})

// The known generators have loops of their own: constant shifts and components
// that step side by side are much faster.

func runTaus88(state, out []uint32) {
	a, b, c := state[0], state[1], state[2]
	for i := range out {
		a = stepRegister(a, 32, 31, 13, 12)
		b = stepRegister(b, 32, 29, 2, 4)
		c = stepRegister(c, 32, 28, 3, 17)
		out[i] = a ^ b ^ c
	}
	state[0], state[1], state[2] = a, b, c
}

func runLFSR113(state, out []uint32) {
	a, b, c, d := state[0], state[1], state[2], state[3]
	for i := range out {
		a = stepRegister(a, 32, 31, 6, 18)
		b = stepRegister(b, 32, 29, 2, 2)
		c = stepRegister(c, 32, 28, 13, 7)
		d = stepRegister(d, 32, 25, 3, 13)
		out[i] = a ^ b ^ c ^ d
	}
	state[0], state[1], state[2], state[3] = a, b, c, d
}

func runLFSR258(state, out []uint64) {
	a, b, c, d, e := state[0], state[1], state[2], state[3], state[4]
	for i := range out {
		a = stepRegister(a, 64, 63, 1, 10)
		b = stepRegister(b, 64, 55, 24, 5)
		c = stepRegister(c, 64, 52, 3, 29)
		d = stepRegister(d, 64, 47, 5, 23)
		e = stepRegister(e, 64, 41, 3, 8)
		out[i] = a ^ b ^ c ^ d ^ e
	}
	state[0], state[1], state[2], state[3], state[4] = a, b, c, d, e
}

// A seeder sets the registers of an engine, which have the given degrees.
type seeder[W unsigned] func(g *engine[W], degrees []int, seed uint64)

// registers completes the entry of a generator that is the xor of registers.
func registers[W unsigned](run func(state, out []W), degrees []int, set seeder[W], e generators.Entry) *generators.Entry {
	r := recurrence[W]{run: run, stuck: func(state []W) bool {
		for i, k := range degrees {
			if raised(state[i], k) != state[i] {
				return true
			}
		}
		return false
	}}
	e.Family, e.Width, e.Bits = family, bitsOf[W](), bitsOf[W]()
	for _, k := range degrees {
		e.StateBits += k
	}
	structure := generators.F2Linear{Degree: e.StateBits}
	if len(degrees) > 1 {
		structure.Factors = degrees
	}
	e.Structure = structure
	e.Start = func(seed uint64) generators.Engine {
		g := r.start(make([]W, len(degrees))...)
		set(g, degrees, seed)
		return g
	}
	return &e
}

// combined is [registers] for full periods that are coprime.
func combined[W unsigned](run func(state, out []W), degrees []int, set seeder[W], e generators.Entry) *generators.Entry {
	var period strings.Builder
	for _, k := range degrees {
		fmt.Fprintf(&period, "(2^%d - 1)", k)
		e.PeriodLog2 += log2Mersenne(k)
	}
	e.Period = period.String()
	return registers(run, degrees, set, e)
}

// raised returns z, with the lowest of its top k bits set if they are all zero.
func raised[W unsigned](z W, k int) W {
	if least := W(1) << (bitsOf[W]() - k); z < least {
		return z + least
	}
	return z
}

func gslRegisters(dropped int) seeder[uint32] {
	return func(g *engine[uint32], degrees []int, seed uint64) {
		z := uint32(seed)
		for i, k := range degrees {
			z = raised(69069*z, k)
			g.state()[i] = z
		}
		g.next(make([]uint32, dropped))
	}
}

func splitMixRegisters[W unsigned](g *engine[W], degrees []int, seed uint64) {
	for i, z := range splitMixWords[W](seed, len(degrees)) {
		g.state()[i] = raised(z, degrees[i])
	}
}

var tauswortheFamily = spec.Family{
	Name: "tausworthe", Keys: []string{"k", "q", "s", "w"},
	Example: "tausworthe:k=31/29/28,q=13/2/3,s=12/4/17",
	Summary: "the xor of registers with trinomials x^k + x^q + 1, each moved s bits a value; w is 32, or 64 if it must be or is given",
	Build:   buildTausworthe,
}

// maxRegisters bounds the work of a step and of a jump.
const maxRegisters = 64

func buildTausworthe(p *args.Args) (*generators.Entry, error) {
	ks, qs, ss := p.Ints("k", 1, 64), p.Ints("q", 1, 64), p.Ints("s", 1, 64)
	if len(qs) != len(ks) || len(ss) != len(ks) || len(ks) > maxRegisters {
		return nil, fmt.Errorf("k, q and s must have one number for each register, of which there are at most %d", maxRegisters)
	}
	var parts []register
	needed := 32
	for i, k := range ks {
		r := register{k, qs[i], ss[i]}
		if 2*r.q >= k || r.s > k-r.q {
			return nil, fmt.Errorf("the register with k=%d, q=%d and s=%d does not have 2q < k and s ≤ k - q", k, r.q, r.s)
		}
		if k > 32 {
			needed = 64
		}
		parts = append(parts, r)
	}
	width := needed
	if p.Has("w") {
		width = p.Int("w", needed, 64)
	}
	if err := p.Err(); err != nil {
		return nil, err
	}
	switch width {
	case 32:
		return tausworthe[uint32](parts, ks), nil
	case 64:
		return tausworthe[uint64](parts, ks), nil
	}
	return nil, errors.New("parameter w must be 32 or 64")
}

func tausworthe[W unsigned](parts []register, degrees []int) *generators.Entry {
	e := generators.Entry{
		Citation: "Tausworthe (1965), Random numbers generated by linear recurrence modulo two; " + lecuyer1996,
		Seeding:  "each register is the top k bits of a word of splitmix64 from the seed, or 1 if they are zero",
		Checked:  "TestU01 1.2.3's utaus, for some members",
	}
	if len(parts) == 1 {
		e.Seeding, e.Seeds = seedIsState, generators.SeedRange{Min: 1, Max: math.MaxUint64 >> (64 - degrees[0])}
	}
	run := func(state, out []W) {
		clear(out)
		for j, r := range parts {
			z := state[j]
			for i := range out {
				z = stepRegister(z, bitsOf[W](), r.k, r.q, r.s)
				out[i] ^= z
			}
			state[j] = z
		}
	}
	return registers(run, degrees, func(g *engine[W], degrees []int, seed uint64) {
		state := g.state()
		if len(parts) == 1 {
			state[0] = W(seed) << (bitsOf[W]() - degrees[0])
		} else {
			splitMixRegisters(g, degrees, seed)
		}
		for i, r := range parts {
			state[i] = continued(state[i], r)
		}
	}, e)
}

// continued returns the top k bits of z, followed by those that the trinomial
// gives after them.
func continued[W unsigned](z W, r register) W {
	below := bitsOf[W]() - r.k
	z = z >> below << below
	for bit := below - 1; bit >= 0; bit-- {
		z |= (z>>r.k ^ z>>(r.k-r.q)) & (1 << bit)
	}
	return z
}
