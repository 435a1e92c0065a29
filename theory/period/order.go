package period

import (
	"context"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/internal/math/gf2poly"
	"github.com/crush-rng/crush/internal/math/modpoly"
	"github.com/crush-rng/crush/theory/internal/factor"
	"github.com/crush-rng/crush/theory/internal/recurrence"
)

// A step reports whether n steps of a generator bring every state back.
type step func(n *big.Int) (bool, error)

// order divides a multiple of a step's order by every factor that it can spare.
// What is left is the order itself if exact is set, and otherwise still a
// multiple of it.
func (returns step) order(multiple *big.Int, f factor.Factors) (order *big.Int, exact bool, err error) {
	order = multiple
	for _, q := range slices.Concat(f.Unsplit, f.Primes) {
		for {
			less, rest := new(big.Int).QuoRem(order, q, new(big.Int))
			if rest.Sign() != 0 {
				break
			}
			if ok, err := returns(less); err != nil {
				return nil, false, err
			} else if !ok {
				break
			}
			order = less
		}
	}
	return order, !slices.ContainsFunc(f.Unsplit, func(q *big.Int) bool { return !isOne(gcd(q, order)) }), nil
}

// binaryStep is that of the recurrence over GF(2) with this polynomial.
func binaryStep(ctx context.Context, p gf2poly.Poly) step {
	m := gf2poly.NewModulus(p)
	return func(n *big.Int) (bool, error) {
		x, err := recurrence.BinaryPowerOfX(ctx, m, n)
		return x.Degree() == 0, err
	}
}

// primeStep is that of a recurrence with no increment, modulo a prime.
func primeStep(ctx context.Context, prime *big.Int, multipliers []*big.Int) step {
	ring := modpoly.NewRing(prime, multipliers)
	if prime.Bit(0) == 0 {
		exponents := []int{ring.Order()}
		for _, lag := range ring.Lags() {
			exponents = append(exponents, ring.Order()-lag)
		}
		return binaryStep(ctx, gf2poly.FromExponents(exponents...))
	}
	return func(n *big.Int) (bool, error) {
		x, err := ring.PowerOfX(ctx, n)
		return err == nil && isOne(&x[0]) && !slices.ContainsFunc(x[1:], func(c big.Int) bool { return c.Sign() != 0 }), err
	}
}

// An affine is a recurrence with an increment c. With P its polynomial, its terms
// also obey (x-1)·P, which needs no increment.
type affine struct {
	*modpoly.Ring
	multipliers []*big.Int
	increment   *big.Int
}

func newAffine(modulus *big.Int, multipliers []*big.Int, increment *big.Int) affine {
	longer := make([]*big.Int, 0, len(multipliers)+1)
	previous := big.NewInt(-1)
	for _, a := range multipliers {
		longer, previous = append(longer, new(big.Int).Sub(a, previous)), a
	}
	return affine{modpoly.NewRing(modulus, append(longer, new(big.Int).Neg(previous))), multipliers, increment}
}

// isIdentity reports whether a power of x brings every state back. It must be
// 1 + q·P, which adds q·c to each term, and q·c must be 0.
func (a affine) isIdentity(x modpoly.Poly) bool {
	k := len(a.multipliers)
	q := &x[k]
	var sum big.Int
	for i, multiplier := range a.multipliers {
		sum.Mul(q, multiplier).Add(&sum, &x[k-1-i])
		if i == k-1 {
			sum.Sub(&sum, big.NewInt(1))
		}
		if sum.Mod(&sum, a.Modulus()).Sign() != 0 {
			return false
		}
	}
	return sum.Mul(q, a.increment).Mod(&sum, a.Modulus()).Sign() == 0
}

// lift returns the order of the step modulo a power of a prime, given the part
// of it that the prime does not divide.
func (a affine) lift(ctx context.Context, coprime, prime *big.Int) (*big.Int, error) {
	order := new(big.Int).Set(coprime)
	x, err := a.PowerOfX(ctx, coprime)
	for err == nil && !a.isIdentity(x) {
		order.Mul(order, prime)
		x, err = a.Pow(ctx, x, prime)
	}
	return order, err
}
