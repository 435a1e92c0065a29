package points

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/theory/internal/residue"
)

// maxBase keeps two digits, at least, in a coordinate.
const maxBase = 1 << 24

func isPrime(n int) bool { return big.NewInt(int64(n)).ProbablyPrime(0) }

func checkBase(base int) error {
	if base > maxBase || !isPrime(base) {
		return fmt.Errorf("the base is %d, and must be a prime below 2^24", base)
	}
	return nil
}

// A field is the integers modulo a prime.
type field uint64

// A polynomial has its coefficients from the constant up, and none that is 0 at
// the top.
type polynomial []uint64

// polynomial returns the one whose coefficients are the digits of n.
func (f field) polynomial(n uint64) (p polynomial) {
	for ; n > 0; n /= uint64(f) {
		p = append(p, n%uint64(f))
	}
	return p
}

func (f field) inverse(a uint64) uint64 { return residue.Pow(a, uint64(f)-2, uint64(f)) }

// subtract takes times·q from the start of p.
func (f field) subtract(p, q []uint64, times uint64) {
	for i, c := range q {
		p[i] = (p[i] + (uint64(f)-times)*c) % uint64(f)
	}
}

func (f field) mul(p, q polynomial) polynomial {
	if len(p) == 0 || len(q) == 0 {
		return nil
	}
	product := make(polynomial, len(p)+len(q)-1)
	for i, c := range p {
		f.subtract(product[i:], q, uint64(f)-c)
	}
	return product
}

// divide returns the quotient and remainder of p by q, which is not 0.
func (f field) divide(p, q polynomial) (quotient, remainder polynomial) {
	quotient, remainder = make(polynomial, max(0, len(p)-len(q)+1)), slices.Clone(p)
	inverse := f.inverse(q[len(q)-1])
	for i := range slices.Backward(quotient) {
		quotient[i] = remainder[i+len(q)-1] * inverse % uint64(f)
		f.subtract(remainder[i:], q, quotient[i])
	}
	for len(remainder) > 0 && remainder[len(remainder)-1] == 0 {
		remainder = remainder[:len(remainder)-1]
	}
	return quotient, remainder
}

// irreducibles returns the first monic irreducible polynomials, in the order of
// the numbers that they spell.
func (f field) irreducibles(count int) (found []polynomial) {
	for lead := uint64(f); ; lead *= uint64(f) {
		for n := lead; n < 2*lead; n++ {
			p := f.polynomial(n)
			if f == 2 && irreducibleBinary(n) || f > 2 && !f.hasFactor(p, found) {
				if found = append(found, p); len(found) == count {
					return found
				}
			}
		}
	}
}

// hasFactor tries the factors, whose degrees rise, up to half the degree of p.
func (f field) hasFactor(p polynomial, factors []polynomial) bool {
	for _, q := range factors {
		if 2*(len(q)-1) > len(p)-1 {
			break
		}
		if _, remainder := f.divide(p, q); len(remainder) == 0 {
			return true
		}
	}
	return false
}

// irreducibleBinary is Ben-Or's test of a polynomial over GF(2) that fits a word:
// x^(2^k) - x has every irreducible of degree k among its factors.
func irreducibleBinary(p uint64) bool {
	degree, power := bits.Len64(p)-1, uint64(2)
	for range degree / 2 {
		var square uint64
		for i := degree - 1; i >= 0; i-- {
			square = square<<1 ^ power*(power>>i&1)
			square ^= p * (square >> degree)
		}
		power = square
		a, b := p, power^2
		for b != 0 {
			for bits.Len64(a) >= bits.Len64(b) {
				a ^= b << (bits.Len64(a) - bits.Len64(b))
			}
			a, b = b, a
		}
		if a != 1 {
			return false
		}
	}
	return true
}
