package modular

import (
	"context"
	"math/big"

	"github.com/crush-rng/crush/internal/math/modpoly"
)

// A Term is Multiplier·x[n-Lag].
type Term struct {
	Lag        int
	Multiplier *big.Int
}

// Terms returns the terms of the multipliers a1 to ak that are not zero.
func Terms(multipliers []*big.Int) []Term {
	var terms []Term
	for i, a := range multipliers {
		if a.Sign() != 0 {
			terms = append(terms, Term{i + 1, a})
		}
	}
	return terms
}

// A Jumper skips along x[n] = a1·x[n-1] + … + ak·x[n-k] mod m. It keeps the work
// of its last jump, as streams are laid out by repeating one, and so is not safe
// for concurrent use.
type Jumper struct {
	ring     *modpoly.Ring
	distance *big.Int
	power    modpoly.Poly // x^distance
}

// NewJumper returns the jumper of the multipliers a1 to ak.
func NewJumper(m *big.Int, multipliers []*big.Int) *Jumper {
	return &Jumper{ring: modpoly.NewRing(m, multipliers)}
}

// Advance returns a state n steps later. A state is the last k values, oldest
// first. The only error is that of ctx.
func (j *Jumper) Advance(ctx context.Context, state []*big.Int, n *big.Int) ([]*big.Int, error) {
	if j.distance == nil || j.distance.Cmp(n) != 0 {
		power, err := j.ring.PowerOfX(ctx, n)
		if err != nil {
			return nil, err
		}
		j.distance, j.power = new(big.Int).Set(n), power
	}
	return j.ring.Advance(ctx, state, j.power)
}

// Advance is one jump that is too brief to need a context, as in seeding.
func Advance(m *big.Int, multipliers, state []*big.Int, n *big.Int) []*big.Int {
	later, _ := NewJumper(m, multipliers).Advance(context.Background(), state, n)
	return later
}
