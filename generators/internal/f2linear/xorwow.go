package f2linear

import (
	"context"
	"fmt"
	"math/big"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/binstate"
	"github.com/crush-rng/crush/generators/internal/modular"
)

var xorwow = func() *generators.Entry {
	e := scrambled(160, func(seed uint64) generators.Engine { return startXorwow(seed).linear }, generators.Entry{
		Name: "xorwow", Width: 32, StreamLog2: 67,
		UsedIn:   "the default of NVIDIA's cuRAND",
		Citation: marsaglia2003,
		Seeding:  "as cuRAND's curand_init(seed, 0, 0)",
		Checked:  "xorwow of SmokeRand, given the state that cuRAND's header defines",
		Start:    func(seed uint64) generators.Engine { return startXorwow(seed) },
	})
	e.StateBits, e.Period, e.PeriodLog2 = 192, "2^192 - 2^32", 192
	return e
}()

const xorwowStep = 362437

// A xorwowEngine adds a counter to the values of a xorshift generator.
type xorwowEngine struct {
	linear  *engine[uint32]
	counter uint32
}

func startXorwow(seed uint64) *xorwowEngine {
	low := (uint32(seed) ^ 0xaad26b49) * 1099087573
	high := (uint32(seed>>32) ^ 0xf7dcefdd) * 2591861531
	linear := recurrence[uint32]{run: runXorshift160}.start(123456789+low, 362436069^low, 521288629+high, 88675123^high, 5783321+low)
	return &xorwowEngine{linear, 6615241 + low + high}
}

func runXorshift160(state, out []uint32) { runXorwow(state, out, 0, 0) }

// runXorwow returns the counter after its last value.
func runXorwow(state, out []uint32, counter, step uint32) uint32 {
	x, y, z, w, v := state[0], state[1], state[2], state[3], state[4]
	for i := range out {
		x ^= x >> 2
		x, y, z, w, v = y, z, w, v, x^x<<1^v^v<<4
		counter += step
		out[i] = v + counter
	}
	state[0], state[1], state[2], state[3], state[4] = x, y, z, w, v
	return counter
}

func (g *xorwowEngine) Fill(words []uint32) {
	g.counter = runXorwow(g.linear.state(), words, g.counter, xorwowStep)
}

func (g *xorwowEngine) Jump(ctx context.Context, n *big.Int) error {
	if err := g.linear.Jump(ctx, n); err != nil {
		return err
	}
	g.counter += uint32(modular.Word(n, 0)) * xorwowStep
	return nil
}

func (g *xorwowEngine) MarshalBinary() ([]byte, error) {
	return binstate.Save(g.linear.state(), g.counter)
}

func (g *xorwowEngine) UnmarshalBinary(data []byte) error {
	var linear [5 * 4]byte
	var counter uint32
	if err := binstate.Load(data, &linear, &counter); err != nil {
		return err
	}
	if err := g.linear.UnmarshalBinary(linear[:]); err != nil {
		return fmt.Errorf("the xorshift part: %w", err)
	}
	g.counter = counter
	return nil
}
