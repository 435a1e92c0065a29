package f2

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/crush-rng/crush/internal/math/gf2poly"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/recurrence"
)

// A Jump takes a linear generator many steps ahead. The state after Distance steps
// is the xor of its states after i steps, for each term x^i of the polynomial.
type Jump struct {
	Distance *big.Int
	// Polynomial is x^Distance modulo the minimal polynomial. Bit i%64 of word i/64
	// is the coefficient of x^i, and there is a bit for each i under Degree.
	Polynomial []uint64
	Degree     int
}

// Jump returns the jump over so many steps. It gives up when ctx ends. For a generator
// whose step gives several values, the error matches [theory.ErrNotApplicable].
func (g *Generator) Jump(ctx context.Context, distance *big.Int) (Jump, error) {
	switch {
	case g.runs == nil:
		return Jump{}, errEmpty
	case g.lanes > 0:
		return Jump{}, fmt.Errorf("a jump polynomial %w to %s: its step gives several values", theory.ErrNotApplicable, g.Name)
	case distance == nil || distance.Sign() < 0:
		return Jump{}, errors.New("the distance of a jump must not be negative")
	}
	power, err := recurrence.BinaryPowerOfX(ctx, gf2poly.NewModulus(g.minimal), distance)
	if err != nil {
		return Jump{}, err
	}
	degree := g.minimal.Degree()
	return Jump{distance, recurrence.Truncate(power, degree), degree}, nil
}
