package congruential

import (
	"context"
	"math/big"

	"github.com/crush-rng/crush/generators"
)

// An affine map takes x to a·x + c mod m. Any number of steps of an LCG is one.
type affine struct{ m, a, c *big.Int }

func stepOf(r generators.Congruential) affine {
	return affine{r.Modulus, r.Multipliers[0], r.Increment}
}

func (f affine) recurrence() generators.Congruential {
	return generators.Congruential{Modulus: f.m, Multipliers: []*big.Int{f.a}, Increment: f.c}
}

func (f affine) apply(x *big.Int) *big.Int {
	y := new(big.Int).Mul(f.a, x)
	return y.Add(y, f.c).Mod(y, f.m)
}

// after returns the map that applies g and then f.
func (f affine) after(g affine) affine {
	a := new(big.Int).Mul(f.a, g.a)
	return affine{f.m, a.Mod(a, f.m), f.apply(g.c)}
}

// repeat returns the map that applies f n times.
func (f affine) repeat(ctx context.Context, n *big.Int) (affine, error) {
	power := affine{f.m, big.NewInt(1), new(big.Int)}
	for i := n.BitLen() - 1; i >= 0; i-- {
		if err := ctx.Err(); err != nil {
			return affine{}, err
		}
		power = power.after(power)
		if n.Bit(i) == 1 {
			power = f.after(power)
		}
	}
	return power, nil
}

// lanes is how many values an LCG works out from one state. None of them waits
// for another, so they fill a pipeline or a vector.
const lanes = 64

// laneMaps returns the maps of 1, 2, … lanes steps.
func (f affine) laneMaps() (maps [lanes]affine) {
	maps[0] = f
	for i := 1; i < lanes; i++ {
		maps[i] = f.after(maps[i-1])
	}
	return maps
}
