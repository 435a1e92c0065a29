package gf2poly

import (
	"math/big"
	"slices"
)

// DivMod returns the quotient and remainder of p by q. Like division of
// integers, it panics if q is 0.
func (p Poly) DivMod(q Poly) (quotient, remainder Poly) {
	p, q = p.trim(), q.trim()
	top, degree := p.Degree(), q.Degree()
	if degree < 0 {
		panic("gf2poly: division by zero")
	}
	remainder = append(slices.Clip(p), 0)
	quotient = make(Poly, max(top-degree, 0)/64+1)
	for shift := top - degree; shift >= 0; shift-- {
		if remainder.Has(shift + degree) {
			addShifted(remainder, q, shift)
			quotient[shift/64] |= 1 << (shift % 64)
		}
	}
	return quotient.trim(), remainder.trim()
}

// GCD returns the greatest common divisor of p and q.
func GCD(p, q Poly) Poly {
	a, b := append(slices.Clip(p), 0).trim(), append(slices.Clip(q), 0).trim()
	for len(a) > 0 && len(b) > 0 {
		if a.Degree() < b.Degree() {
			a, b = b, a
		}
		addShifted(a[:len(a)+1], b, a.Degree()-b.Degree())
		a = a.trim()
	}
	return a.Add(b)
}

// A Modulus reduces by one polynomial, with two products in place of a division
// (Barrett's method). It is safe for concurrent use.
type Modulus struct {
	poly    Poly
	degree  int
	inverse Poly // the quotient of x^(2·degree) by poly
}

// NewModulus prepares to work modulo p. It panics if p is 0.
func NewModulus(p Poly) *Modulus {
	degree := p.Degree()
	if degree < 0 {
		panic("gf2poly: division by zero")
	}
	return &Modulus{slices.Clone(p.trim()), degree, reciprocal(p, degree)}
}

// reciprocal returns the quotient of x^(degree+n) by p. Newton's step doubles the
// number of its leading terms that are known, and over GF(2) is r²·p.
func reciprocal(p Poly, n int) Poly {
	if n == 0 {
		return Poly{1}
	}
	return reciprocal(p, n/2).Square().Mul(p.Rsh(p.Degree() - n)).Rsh(n / 2 * 2)
}

// Reduce returns the remainder of p.
func (m *Modulus) Reduce(p Poly) Poly {
	switch degree := p.Degree(); {
	case degree < m.degree:
		return slices.Clone(p.trim())
	case degree > 2*m.degree:
		_, remainder := p.DivMod(m.poly)
		return remainder
	}
	quotient := p.Rsh(m.degree).Mul(m.inverse).Rsh(m.degree)
	return quotient.Mul(m.poly).Add(p)
}

// Mul returns the remainder of p·q.
func (m *Modulus) Mul(p, q Poly) Poly { return m.Reduce(p.Mul(q)) }

// Square returns the remainder of p·p.
func (m *Modulus) Square(p Poly) Poly { return m.Reduce(p.Square()) }

// Pow returns the remainder of p^n, for n not negative.
func (m *Modulus) Pow(p Poly, n *big.Int) Poly {
	p, power := m.Reduce(p), m.Reduce(Poly{1})
	for i := n.BitLen() - 1; i >= 0; i-- {
		power = m.Square(power)
		if n.Bit(i) == 1 {
			power = m.Mul(power, p)
		}
	}
	return power
}

// XPow returns the remainder of x^n, for n not negative.
func (m *Modulus) XPow(n *big.Int) Poly { return m.Pow(Poly{2}, n) }
