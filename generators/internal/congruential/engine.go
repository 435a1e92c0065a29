package congruential

import (
	"context"
	"errors"
	"math/big"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/generators/internal/modular/seeding"
)

// A stepper runs recurrences in the arithmetic that is fastest for their
// moduli. Its state is the last values of each recurrence in turn, oldest first.
type stepper interface {
	Fill(words []uint32)
	state() []*big.Int
	setState(state []*big.Int)
}

// An engine adds to a stepper what need not be fast: jumping and saving.
type engine struct {
	stepper
	parts   []generators.Congruential
	jumpers []*modular.Jumper // of the parts, each made at its first use
}

func newEngine(s stepper, state []*big.Int, parts ...generators.Congruential) *engine {
	s.setState(state)
	return &engine{s, parts, make([]*modular.Jumper, len(parts))}
}

// split returns the share of a state that each part has.
func split(state []*big.Int, parts []generators.Congruential) [][]*big.Int {
	shares := make([][]*big.Int, len(parts))
	for i, part := range parts {
		order := len(part.Multipliers)
		shares[i], state = state[:order], state[order:]
	}
	return shares
}

func (e *engine) Jump(ctx context.Context, n *big.Int) error {
	var state []*big.Int
	for i, share := range split(e.state(), e.parts) {
		later, err := e.advance(ctx, i, share, n)
		if err != nil {
			return err
		}
		state = append(state, later...)
	}
	e.setState(state)
	return nil
}

// advance returns the state of part i, n steps later.
func (e *engine) advance(ctx context.Context, i int, state []*big.Int, n *big.Int) ([]*big.Int, error) {
	part := e.parts[i]
	// Only a recurrence of order 1 may have an increment.
	if part.Increment.Sign() != 0 {
		steps, err := stepOf(part).repeat(ctx, n)
		if err != nil {
			return nil, err
		}
		return []*big.Int{steps.apply(state[0])}, nil
	}
	if e.jumpers[i] == nil {
		e.jumpers[i] = modular.NewJumper(part.Modulus, part.Multipliers)
	}
	return e.jumpers[i].Advance(ctx, state, n)
}

func layoutOf(parts []generators.Congruential) modular.Layout {
	var l modular.Layout
	for _, part := range parts {
		l = append(l, modular.Repeat(part.Modulus, len(part.Multipliers))...)
	}
	return l
}

func (e *engine) MarshalBinary() ([]byte, error) { return layoutOf(e.parts).Encode(e.state()), nil }

func (e *engine) UnmarshalBinary(data []byte) error {
	state, err := layoutOf(e.parts).Decode(data)
	if err != nil {
		return err
	}
	for i, share := range split(state, e.parts) {
		if modular.AllZero(share) && avoidsZero(e.parts[i]) {
			return errors.New("the state is zero, which the generator never reaches")
		}
	}
	e.setState(state)
	return nil
}

// avoidsZero reports whether the zero state follows no state but itself.
func avoidsZero(r generators.Congruential) bool {
	return r.Increment.Sign() == 0 && modular.Coprime(r.Multipliers[len(r.Multipliers)-1], r.Modulus)
}

const bySplitMix = "the state is the first values of splitmix64 from the seed, each modulo its modulus, " +
	"and the first is raised if the cycle would be short"

// seededState is the state that bySplitMix describes.
func seededState(seed uint64, parts ...generators.Congruential) []*big.Int {
	state := seeding.Residues(layoutOf(parts), seed)
	for i, share := range split(state, parts) {
		seeding.MakeCoprime(share, parts[i].Modulus)
	}
	return state
}

// stateBits is the size of the state of the parts.
func stateBits(parts ...generators.Congruential) int {
	size := 0
	for _, part := range parts {
		size += len(part.Multipliers) * modular.Size(part.Modulus)
	}
	return size
}
