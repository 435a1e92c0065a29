// Package modpoly computes with polynomials modulo an integer m and the
// characteristic polynomial of a recurrence. There, x^n lists how term n of any
// sequence depends on its first k terms.
package modpoly

import (
	"context"
	"math/big"
	"math/bits"
)

// A Poly is k coefficients from 0 to m-1, the constant first. It is never
// changed once it is returned.
type Poly []big.Int

// A Ring is the polynomials modulo m and x^k - a1·x^(k-1) - … - ak.
type Ring struct {
	modulus     *big.Int
	multipliers []*big.Int
	// lags are the i with ai nonzero. Long recurrences have few.
	lags []int
}

// NewRing returns the ring of the recurrence with multipliers a1 to ak, where
// k is at least 1 and the modulus is positive.
func NewRing(modulus *big.Int, multipliers []*big.Int) *Ring {
	r := &Ring{modulus: modulus}
	for i, a := range multipliers {
		a = new(big.Int).Mod(a, modulus)
		r.multipliers = append(r.multipliers, a)
		if a.Sign() != 0 {
			r.lags = append(r.lags, i+1)
		}
	}
	return r
}

// Modulus returns m.
func (r *Ring) Modulus() *big.Int { return r.modulus }

// Order returns k.
func (r *Ring) Order() int { return len(r.multipliers) }

// Lags returns each i whose ai is not zero, in rising order.
func (r *Ring) Lags() []int { return r.lags }

// PowerOfX returns x^n, for n not negative.
func (r *Ring) PowerOfX(ctx context.Context, n *big.Int) (Poly, error) {
	// The leading bits of n give a power that needs no reduction.
	rest, lead := n.BitLen(), 0
	for rest > 0 && 2*lead+int(n.Bit(rest-1)) < r.Order() {
		rest--
		lead = 2*lead + int(n.Bit(rest))
	}
	p := make(Poly, r.Order())
	p[lead].Mod(big.NewInt(1), r.modulus)
	for i := rest - 1; i >= 0; i-- {
		var err error
		if p, err = r.product(ctx, p, p, int(n.Bit(i))); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// Pow returns p^n, for n positive.
func (r *Ring) Pow(ctx context.Context, p Poly, n *big.Int) (Poly, error) {
	power := p
	for i := n.BitLen() - 2; i >= 0; i-- {
		var err error
		if power, err = r.Mul(ctx, power, power); err == nil && n.Bit(i) == 1 {
			power, err = r.Mul(ctx, power, p)
		}
		if err != nil {
			return nil, err
		}
	}
	return power, nil
}

// Mul returns p·q.
func (r *Ring) Mul(ctx context.Context, p, q Poly) (Poly, error) { return r.product(ctx, p, q, 0) }

// Advance returns a state of the recurrence n steps later, given x^n. A state is
// k terms in a row, oldest first, each from 0 to m-1.
//
// If x^n is r0 + r1·x + …, then term i+n is r0·(term i) + r1·(term i+1) + … for
// every i. With the r in reverse order, those sums are the middle of one product.
func (r *Ring) Advance(ctx context.Context, state []*big.Int, power Poly) ([]*big.Int, error) {
	k := r.Order()
	terms, weights := make([]big.Int, 2*k-1), make([]big.Int, k)
	for i := range k {
		terms[i].Set(state[i])
		weights[i].Set(&power[k-1-i])
	}
	var spare big.Int
	for i := k; i < len(terms); i++ {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		for _, lag := range r.lags {
			terms[i].Add(&terms[i], spare.Mul(&terms[i-lag], r.multipliers[lag-1]))
		}
		terms[i].Mod(&terms[i], r.modulus)
	}
	sums, later := r.convolve(weights, terms, 0), make([]*big.Int, k)
	for i := range later {
		later[i] = new(big.Int).Mod(&sums[k-1+i], r.modulus)
	}
	return later, nil
}

// checkEvery is how many coefficients are worked out between looks at a context.
const checkEvery = 64

// product returns p·q·x^shift.
func (r *Ring) product(ctx context.Context, p, q Poly, shift int) (Poly, error) {
	return r.reduce(ctx, r.convolve(p, q, shift))
}

// convolve returns p·q·x^shift, not reduced, where p has k coefficients. It lays
// the coefficients side by side in one integer, far enough apart that no sum of
// products reaches the next, so that one multiplication of integers does all the
// work (Kronecker's substitution).
func (r *Ring) convolve(p, q []big.Int, shift int) []big.Int {
	full := make([]big.Int, len(p)+len(q)-1+shift)
	if r.Order() == 1 {
		full[shift].Mul(&p[0], &q[0])
		return full
	}
	slot := (2*r.modulus.BitLen()+bits.Len(uint(len(p))))/bits.UintSize + 1
	x := pack(p, slot)
	y := x
	if &p[0] != &q[0] {
		y = pack(q, slot)
	}
	words := new(big.Int).Mul(x, y).Bits()
	for i := 0; i*slot < len(words); i++ {
		end := min((i+1)*slot, len(words))
		full[i+shift].SetBits(words[i*slot : end : end])
	}
	return full
}

func pack(p []big.Int, slot int) *big.Int {
	words := make([]big.Word, len(p)*slot)
	for i := range p {
		copy(words[i*slot:], p[i].Bits())
	}
	return new(big.Int).SetBits(words)
}

// reduce rewrites the powers from x^k up by the recurrence, in place.
func (r *Ring) reduce(ctx context.Context, full []big.Int) (Poly, error) {
	var spare big.Int
	for i := len(full) - 1; i >= 0; i-- {
		if i%checkEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c := &full[i]
		spare.QuoRem(c, r.modulus, c)
		if i < r.Order() || c.Sign() == 0 {
			continue
		}
		for _, lag := range r.lags {
			full[i-lag].Add(&full[i-lag], spare.Mul(c, r.multipliers[lag-1]))
		}
	}
	return full[:r.Order()], nil
}
