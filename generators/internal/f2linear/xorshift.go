package f2linear

import (
	"math"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/spec"
	"github.com/crush-rng/crush/internal/text/args"
)

const marsaglia2003 = "Marsaglia (2003), Xorshift RNGs"

var xorshift32 = primitive(32, generators.Entry{
	Name: "xorshift32", Width: 32,
	UsedIn:   "games, shaders and firmware",
	Citation: marsaglia2003 + "; shifts 13, 17, 5",
	Seeding:  seedIsState,
	Checked:  "uxorshift_CreateXorshift32 of TestU01 1.2.3",
	Seeds:    generators.SeedRange{Min: 1, Max: math.MaxUint32},
	Start:    xorshift[uint32](0, 13, 17, 5),
})

var xorshift64 = primitive(64, generators.Entry{
	Name: "xorshift64", Width: 64,
	UsedIn:   "hash tables, schedulers and benchmarks",
	Citation: marsaglia2003 + "; shifts 13, 7, 17",
	Seeding:  seedIsState,
	Checked:  "uxorshift_CreateXorshift64 of TestU01 1.2.3, whose state is the value",
	Seeds:    generators.SeedRange{Min: 1, Max: math.MaxUint64},
	Start:    xorshift[uint64](0, 13, 7, 17),
})

var xorshift128 = primitive(128, generators.Entry{
	Name: "xorshift128", Width: 32,
	UsedIn:   "Rust's rand_xorshift, Unity",
	Citation: marsaglia2003 + "; xor128, with shifts 11, 8, 19",
	Seeding:  bySplitMix,
	Checked:  "xorshift128 of SmokeRand",
	Start:    recurrence[uint32]{run: runXorshift128}.fromSplitMix(4),
})

func runXorshift128(state, out []uint32) {
	x, y, z, w := state[0], state[1], state[2], state[3]
	for i := range out {
		x ^= x << 11
		x, y, z, w = y, z, w, x^x>>8^w^w>>19
		out[i] = w
	}
	state[0], state[1], state[2], state[3] = x, y, z, w
}

var xorshiftFamily = spec.Family{
	Name: "xorshift", Keys: []string{"w", "a", "b", "c"},
	Example: "xorshift:w=32,a=13,b=17,c=5",
	Summary: "a word of w bits, up to 64, xored with itself shifted left by a, right by b and left by c",
	Build:   buildXorshift,
}

func buildXorshift(p *args.Args) (*generators.Entry, error) {
	w := p.Int("w", 2, 64)
	a, b, c := p.Int("a", 1, w-1), p.Int("b", 1, w-1), p.Int("c", 1, w-1)
	if err := p.Err(); err != nil {
		return nil, err
	}
	e := &generators.Entry{
		Family: family, Bits: w, StateBits: w,
		Citation: marsaglia2003, Seeding: seedIsState,
		Checked:   "TestU01 1.2.3's uxorshift, for some members",
		Seeds:     generators.SeedRange{Min: 1, Max: math.MaxUint64 >> (64 - w)},
		Structure: generators.F2Linear{Degree: w},
	}
	if w <= 32 {
		e.Width, e.Start = 32, xorshift[uint32](32-w, a, b, c)
	} else {
		e.Width, e.Start = 64, xorshift[uint64](64-w, a, b, c)
	}
	return e, nil
}

// xorshift starts a generator whose state is a word without its unused low bits.
func xorshift[W unsigned](unused, a, b, c int) func(seed uint64) generators.Engine {
	mask := ^W(0) << unused
	r := recurrence[W]{run: func(state, out []W) {
		// The masks change nothing, but spare each shift a check of its range.
		top := bitsOf[W]() - 1
		x, a, b, c := state[0], a&top, b&top, c&top
		for i := range out {
			x ^= x << a
			x ^= x >> b & mask
			x ^= x << c
			out[i] = x
		}
		state[0] = x
	}}
	return func(seed uint64) generators.Engine { return r.fromState(seed << unused) }
}
