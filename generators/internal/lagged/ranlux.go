package lagged

import (
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/internal/machine/word"
)

const luscher = "Lüscher (1994), A portable high-quality random number generator for lattice field theory simulations"

var ranlux24Base = ranluxRule{digitBits: 24}.entry(generators.Entry{
	Name:     "ranlux24-base",
	UsedIn:   "C++'s ranlux24_base; RCARRY of CERNLIB",
	Citation: "Marsaglia and Zaman (1991), A new class of random number generators",
	Checked:  "std::ranlux24_base of libstdc++ 12",
})

var ranlux24 = ranluxRule{digitBits: 24, keep: 23, block: 223}.entry(generators.Entry{
	Name:     "ranlux24",
	UsedIn:   "C++'s ranlux24; particle physics, in forms that keep 24 values of a block",
	Citation: luscher,
	Checked:  "std::ranlux24 of libstdc++ 12",
})

var ranlux48 = ranluxRule{digitBits: 48, keep: 11, block: 389}.entry(generators.Entry{
	Name:     "ranlux48",
	UsedIn:   "C++'s ranlux48",
	Citation: luscher,
	Checked:  "std::ranlux48 of libstdc++ 12",
})

// All three generators work out x[n] = x[n-short] - x[n-long] - borrow, with
// lags that come to these numbers of bits. As the borrow runs from each digit to
// the next, that is one endless subtraction, which can as well be done 64 bits at
// a time and then cut into digits of either size.
const (
	ranluxShortBits = 240
	ranluxLongBits  = 576

	ranluxStateWords = ranluxLongBits / 64
	ranluxStateBytes = ranluxLongBits / 8
)

var (
	ranluxSpan = modular.Power(ranluxLongBits)
	// ranluxModulus is the prime 2^576 - 2^240 + 1.
	ranluxModulus = new(big.Int).Sub(new(big.Int).SetBit(ranluxSpan, 0, 1), modular.Power(ranluxShortBits))
)

// A ranluxRule outputs the first keep digits of every block, or all if both are 0.
type ranluxRule struct{ digitBits, keep, block int }

// entry completes e with all that follows from the rule.
func (r ranluxRule) entry(e generators.Entry) *generators.Entry {
	long, short := ranluxLongBits/r.digitBits, ranluxShortBits/r.digitBits
	e.Family, e.Width, e.Bits, e.StateBits = "subtract-with-borrow", (r.digitBits+31)&^31, r.digitBits, ranluxLongBits+1
	e.Structure = generators.Carry{
		Base:        modular.Power(r.digitBits),
		Multipliers: onlyLags(long, map[int]*big.Int{short: big.NewInt(1), long: big.NewInt(-1)}),
		Keep:        r.keep, Block: r.block,
	}
	// The digits repeat after (modulus-1)/48 of 24 bits, or half as many of 48,
	// and neither block length divides that.
	e.Period = fmt.Sprintf("(2^576 - 2^240)/%d", 2*r.digitBits)
	e.PeriodLog2 = ranluxLongBits + math.Log2(float64(max(r.keep, 1))/float64(2*r.digitBits))
	if r.keep > 0 {
		e.Period = fmt.Sprintf("%d·%s", r.keep, e.Period)
	}
	e.Seeding = "as in C++: the state is values of the LCG 40014·x mod 2147483563 from the seed; seed 0 is the default, 19780503"
	e.Seeds = generators.SeedRange{Max: math.MaxUint32}
	e.Start = r.start
	return &e
}

func (r ranluxRule) start(seed uint64) generators.Engine {
	const a, m, defaultSeed = 40014, 2147483563, 19780503
	if seed == 0 {
		seed = defaultSeed
	}
	x := max(seed%m, 1)
	digits := make([]uint64, ranluxLongBits/r.digitBits)
	for i := range digits {
		for shift := 0; shift < r.digitBits; shift += 32 {
			x = a * x % m
			digits[i] |= x << shift & (1<<r.digitBits - 1)
		}
	}
	g := &ranlux{ranluxRule: r, lcg: carryLCG{base: modular.Power(r.digitBits), modulus: ranluxModulus}}
	state := withoutBorrow(fromDigits(modular.Bigs(digits...), g.lcg.base))
	if digits[len(digits)-1] == 0 {
		state.Add(state, big.NewInt(1))
	}
	g.setState(state)
	return g
}

// withoutBorrow returns the integer of a state, less its borrow, from the last
// 576 bits of the stream.
func withoutBorrow(past *big.Int) *big.Int {
	newest := new(big.Int).Rsh(past, ranluxLongBits-ranluxShortBits)
	return newest.Sub(past, newest)
}

type ranlux struct {
	ranluxRule
	lcg carryLCG
	// stream is a stretch of the subtraction, and borrow what its end owes.
	stream [ranluxStateWords + 3*512]uint64
	borrow uint64
	// next is the byte at which the next output starts. It may be past the end.
	next int
	// used is how many digits of the block are out.
	used int
}

// ahead returns the stream from the next output on, at least as far as a state
// reaches.
func (g *ranlux) ahead() []byte {
	stream := word.Cast[byte](g.stream[:])
	if g.next+ranluxStateBytes > len(stream) {
		spent := len(g.stream) - ranluxStateWords
		copy(g.stream[:], g.stream[spent:])
		g.next -= 8 * spent
		g.subtract()
	}
	return stream[g.next:]
}

// subtract fills the stream after its first nine words. The short lag is 48 bits
// more than three words, so three new words do not depend on each other but for
// the borrow.
func (g *ranlux) subtract() {
	const odd = ranluxShortBits % 64
	y, borrow := &g.stream, g.borrow
	d, c, b, a := y[5], y[6], y[7], y[8]
	for i := ranluxStateWords; i < len(y)-2; i += 3 {
		first, second, third := d>>(64-odd)|c<<odd, c>>(64-odd)|b<<odd, b>>(64-odd)|a<<odd
		d = a
		c, borrow = bits.Sub64(first, y[i-9], borrow)
		b, borrow = bits.Sub64(second, y[i-8], borrow)
		a, borrow = bits.Sub64(third, y[i-7], borrow)
		y[i], y[i+1], y[i+2] = c, b, a
	}
	g.borrow = borrow
}

func (g *ranlux) Fill(words []uint32) {
	if g.digitBits > 32 {
		fillDigits(g, word.Cast[uint64](words))
	} else {
		fillDigits(g, words)
	}
}

func fillDigits[V uint32 | uint64](g *ranlux, values []V) {
	size, shift := g.digitBits/8, bits.Len64(uint64(^V(0)))-g.digitBits
	for len(values) > 0 {
		stream := g.ahead()
		n := min(len(values), (len(stream)-8)/size)
		if g.keep > 0 {
			n = min(n, g.keep-g.used)
			g.used += n
		}
		for i := range values[:n] {
			values[i] = V(binary.LittleEndian.Uint64(stream[i*size:]) << (shift & 63))
		}
		g.next += n * size
		if g.used == g.keep {
			g.next += (g.block - g.keep) * size
			g.used = 0
		}
		values = values[n:]
	}
}

// state returns the integer of the state. The digits to come, lowest first, are
// those of -state/modulus in the 2-adic numbers.
func (g *ranlux) state() *big.Int {
	future := slices.Clone(g.ahead()[:ranluxStateBytes])
	slices.Reverse(future)
	state := new(big.Int).SetBytes(future)
	return state.Mul(state, ranluxModulus).Neg(state).Mod(state, ranluxSpan)
}

func (g *ranlux) setState(state *big.Int) {
	past := g.lcg.past(state, ranluxSpan)
	for i := range ranluxStateWords {
		g.stream[len(g.stream)-ranluxStateWords+i] = modular.Word(past, i)
	}
	g.borrow = new(big.Int).Sub(state, withoutBorrow(past)).Uint64()
	g.next = 8 * len(g.stream)
}

func (g *ranlux) Jump(ctx context.Context, n *big.Int) error {
	used := new(big.Int)
	if g.keep > 0 {
		// Each block that is finished adds its dropped digits.
		blocks := new(big.Int).Add(n, big.NewInt(int64(g.used)))
		blocks.QuoRem(blocks, big.NewInt(int64(g.keep)), used)
		n = blocks.Mul(blocks, big.NewInt(int64(g.block-g.keep))).Add(blocks, n)
	}
	later, err := g.lcg.advance(ctx, g.state(), n)
	if err != nil {
		return err
	}
	g.setState(later)
	g.used = int(used.Int64())
	return nil
}

func (g *ranlux) layout() modular.Layout {
	return modular.Layout{ranluxModulus, big.NewInt(int64(max(g.keep, 1)))}
}

func (g *ranlux) MarshalBinary() ([]byte, error) {
	return g.layout().Encode([]*big.Int{g.state(), big.NewInt(int64(g.used))}), nil
}

func (g *ranlux) UnmarshalBinary(data []byte) error {
	state, err := g.layout().Decode(data)
	if err != nil {
		return err
	}
	if state[0].Sign() == 0 {
		return errFixedPoint
	}
	g.setState(state[0])
	g.used = int(state[1].Int64())
	return nil
}
