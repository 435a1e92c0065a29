package factor

import (
	"context"
	"math/big"
)

// totalEffort is what one factorisation may spend, in products of two small
// numbers. Counting work rather than time gives every machine the same answer.
const totalEffort = 100_000_000

// A splitter looks for a divisor of n, and counts what that costs.
type splitter struct {
	n *big.Int
	// price is the effort of one product modulo n.
	effort, price     int
	product, quotient big.Int
}

// split returns a proper divisor of a composite number with no tiny factor, or
// nil.
func (s *splitter) split(ctx context.Context, n *big.Int) *big.Int {
	words := (n.BitLen() + 63) / 64
	s.n, s.price = n, 1+words/4+words*words/40
	if root := perfectRoot(ctx, n); root != nil {
		return root
	}
	if d := s.rho(ctx); d != nil {
		return d
	}
	return s.curves(ctx)
}

func (s *splitter) spent(ctx context.Context) bool { return s.effort <= 0 || ctx.Err() != nil }

// mul sets z to x·y modulo n, with either sign.
func (s *splitter) mul(z, x, y *big.Int) {
	s.effort -= s.price
	s.quotient.QuoRem(s.product.Mul(x, y), s.n, z)
}

// divisor returns the greatest common divisor of x and n if it is proper. Done
// reports that it is not 1, so that going on with x is of no use.
func (s *splitter) divisor(x *big.Int) (d *big.Int, done bool) {
	d = new(big.Int).GCD(nil, nil, x, s.n)
	if done = d.BitLen() > 1; !done || d.Cmp(s.n) == 0 {
		return nil, done
	}
	return d, true
}

// perfectRoot returns r if n is r^k for some k above 1, and otherwise nil. The
// other methods would need as long for that as for two unequal factors.
func perfectRoot(ctx context.Context, n *big.Int) *big.Int {
	for _, k := range primesUpTo(max(2, n.BitLen()/12)) {
		less := new(big.Int).Sub(k, big.NewInt(1))
		root := new(big.Int).Lsh(big.NewInt(1), uint(n.BitLen()/int(k.Int64())+1))
		for ctx.Err() == nil { // Newton's method, from above
			next := new(big.Int).Exp(root, less, nil)
			next.Quo(n, next).Add(next, new(big.Int).Mul(less, root)).Quo(next, k)
			if next.Cmp(root) >= 0 {
				break
			}
			root = next
		}
		if new(big.Int).Exp(root, k, nil).Cmp(n) == 0 {
			return root
		}
	}
	return nil
}

// rho is Pollard's method, with Brent's search for the cycle. It finds factors
// of up to about eight digits, which one curve would find all at once.
func (s *splitter) rho(ctx context.Context) *big.Int {
	// A small number's factors fall due so close together that each difference
	// needs its own gcd.
	batch := 1
	if s.n.BitLen() > 64 {
		batch = 32
	}
	for c := int64(1); c <= 8; c++ {
		var x, saved, difference big.Int
		increment, all := big.NewInt(c), big.NewInt(1)
		for step := 1; ; step++ {
			if step > 1<<14 || s.spent(ctx) {
				return nil
			}
			s.mul(&x, &x, &x)
			x.Add(&x, increment)
			s.mul(all, all, difference.Sub(&x, &saved))
			if step&(step-1) == 0 {
				saved.Set(&x)
			}
			if step%batch != 0 {
				continue
			}
			if d, done := s.divisor(all); d != nil {
				return d
			} else if done {
				batch = 1
				break
			}
		}
	}
	return nil
}
