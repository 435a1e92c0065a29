// Package gf2poly is arithmetic on polynomials over GF(2), fast enough for the
// degrees of the largest generators.
package gf2poly

import (
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// A Poly has the coefficient of x^i in bit i%64 of word i/64. The zero value is
// the polynomial 0. Functions accept zero words at the top, never return any, and
// never change their arguments.
type Poly []uint64

// FromExponents returns the sum of x^e over the exponents, which are not negative.
func FromExponents(exponents ...int) Poly {
	if len(exponents) == 0 {
		return nil
	}
	p := make(Poly, slices.Max(exponents)/64+1)
	for _, e := range exponents {
		p[e/64] ^= 1 << (e % 64)
	}
	return p.trim()
}

func (p Poly) trim() Poly {
	for len(p) > 0 && p[len(p)-1] == 0 {
		p = p[:len(p)-1]
	}
	return p
}

// Degree returns the degree, which is -1 for the polynomial 0.
func (p Poly) Degree() int {
	if p = p.trim(); len(p) == 0 {
		return -1
	}
	return 64*(len(p)-1) + bits.Len64(p[len(p)-1]) - 1
}

// Has reports whether x^i is a term.
func (p Poly) Has(i int) bool { return i >= 0 && i/64 < len(p) && p[i/64]>>(i%64)&1 == 1 }

// Weight returns the number of terms.
func (p Poly) Weight() int {
	n := 0
	for _, w := range p {
		n += bits.OnesCount64(w)
	}
	return n
}

// Exponents returns those of the terms, from the lowest.
func (p Poly) Exponents() []int {
	var exponents []int
	for i, w := range p {
		for ; w != 0; w &= w - 1 {
			exponents = append(exponents, 64*i+bits.TrailingZeros64(w))
		}
	}
	return exponents
}

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool { return slices.Equal(p.trim(), q.trim()) }

// String writes the polynomial as in "x^31 + x + 1".
func (p Poly) String() string {
	var terms []string
	for _, e := range slices.Backward(p.Exponents()) {
		switch e {
		case 0:
			terms = append(terms, "1")
		case 1:
			terms = append(terms, "x")
		default:
			terms = append(terms, "x^"+strconv.Itoa(e))
		}
	}
	if terms == nil {
		return "0"
	}
	return strings.Join(terms, " + ")
}

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	sum := make(Poly, max(len(p), len(q)))
	copy(sum, p)
	add(sum, q)
	return sum.trim()
}

// Lsh returns p·x^n, for n not negative.
func (p Poly) Lsh(n int) Poly {
	shifted := make(Poly, len(p)+n/64+1)
	addShifted(shifted, p, n)
	return shifted.trim()
}

// Rsh returns the quotient of p by x^n, for n not negative.
func (p Poly) Rsh(n int) Poly {
	p = p[min(n/64, len(p)):]
	shifted, by := make(Poly, len(p)), uint(n%64)
	var above uint64
	for i, w := range slices.Backward(p) {
		shifted[i] = w>>by | above<<1<<(63-by)
		above = w
	}
	return shifted.trim()
}

// add adds src to the start of dst.
func add(dst, src []uint64) {
	dst = dst[:len(src)]
	for i, w := range src {
		dst[i] ^= w
	}
}

// addShifted adds src·x^n to dst, which has len(src) + n/64 + 1 words or more.
func addShifted(dst, src []uint64, n int) {
	dst = dst[n/64:][:len(src)+1]
	by := uint(n) % 64
	var carry uint64
	for i, w := range src {
		dst[i] ^= w<<by | carry
		carry = w >> 1 >> (63 - by)
	}
	dst[len(src)] ^= carry
}
