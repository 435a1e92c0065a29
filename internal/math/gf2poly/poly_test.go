package gf2poly

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
)

func random(r *rand.Rand, degree int) Poly {
	p := FromExponents(degree)
	for i := range degree {
		p[i/64] |= r.Uint64() & 1 << (i % 64)
	}
	return p
}

// slowMul is the definition of the product, on the bits of integers.
func slowMul(p, q Poly) Poly {
	factor, product, shifted := new(big.Int), new(big.Int), new(big.Int)
	for _, e := range q.Exponents() {
		factor.SetBit(factor, e, 1)
	}
	for _, e := range p.Exponents() {
		product.Xor(product, shifted.Lsh(factor, uint(e)))
	}
	var exponents []int
	for e := range product.BitLen() {
		if product.Bit(e) == 1 {
			exponents = append(exponents, e)
		}
	}
	return FromExponents(exponents...)
}

var degrees = []int{0, 1, 2, 63, 64, 65, 127, 511, 512, 3071, 3072, 3200, 6143, 6200, 9000, 19937}

func TestProductsMatchTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, a := range degrees {
		for _, b := range degrees {
			p, q := random(r, a), random(r, b)
			want := slowMul(p, q)
			cputest.Each(t, func(path string) {
				if !p.Mul(q).Equal(want) {
					t.Errorf("%s: wrong product of degrees %d and %d", path, a, b)
				}
			})
		}
		p := random(r, a)
		if !p.Square().Equal(p.Mul(p)) || p.Mul(nil).Degree() != -1 || !p.Lsh(a).Rsh(a).Equal(p) {
			t.Errorf("degree %d: wrong square, product by 0 or shift", a)
		}
	}
}

func TestDivisionUndoesProduct(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, a := range degrees {
		divisor := random(r, a)
		m := NewModulus(divisor)
		for _, b := range []int{0, 1, a / 2, a, a + 1, a + 70} {
			quotient, remainder := random(r, b), random(r, a).Rsh(1)
			p := quotient.Mul(divisor).Add(remainder)
			q, rest := p.DivMod(divisor)
			if !q.Equal(quotient) || !rest.Equal(remainder) || !m.Reduce(p).Equal(remainder) {
				t.Errorf("wrong division with divisor of degree %d and quotient of degree %d", a, b)
			}
		}
	}
}

// Mersenne exponents make an irreducible trinomial primitive. These are from
// Zierler (1969), Primitive trinomials whose degree is a Mersenne exponent.
var trinomials = [][2]int{{2, 1}, {31, 3}, {127, 1}, {521, 32}, {1279, 418}, {4423, 271}}

func TestPowersOfX(t *testing.T) {
	for _, k := range trinomials {
		m := NewModulus(FromExponents(k[0], k[1], 0))
		period := new(big.Int).Lsh(big.NewInt(1), uint(k[0]))
		period.Sub(period, big.NewInt(1))
		if got := m.XPow(period).String(); got != "1" {
			t.Errorf("x^(2^%d-1) = %s", k[0], got)
		}
		if got := m.XPow(big.NewInt(int64(k[0]))); !got.Equal(FromExponents(k[1], 0)) {
			t.Errorf("x^%d = %s", k[0], got)
		}
	}
}

func TestGCD(t *testing.T) {
	a, b := FromExponents(127, 1, 0), FromExponents(521, 32, 0)
	common := random(rand.New(rand.NewPCG(5, 6)), 256)
	if got := GCD(a.Mul(common), b.Mul(common)); !got.Equal(common) {
		t.Errorf("got %s", got)
	}
	if got := GCD(nil, a).String(); got != "x^127 + x + 1" {
		t.Errorf("got %s", got)
	}
}

// follows reports whether the first n bits of s obey the recurrence p.
func follows(s Poly, n int, p Poly) bool {
	exponents := p.Exponents()
	for i := range n - p.Degree() {
		sum := false
		for _, e := range exponents {
			sum = sum != s.Has(i+e)
		}
		if sum {
			return false
		}
	}
	return true
}

func TestMinimalOfEveryShortSequence(t *testing.T) {
	const n = 10
	for s := range uint64(1 << n) {
		least := Poly{1}
		for !follows(Poly{s}, n, least) {
			least[0]++
		}
		// Bits past the end must not count.
		got := Minimal([]uint64{s | 0xabc<<n}, n)
		if got.Degree() != least.Degree() || !follows(Poly{s}, n, got) {
			t.Fatalf("%010b: got %s, and the least is %s", s, got, least)
		}
	}
}

func TestMinimalOfLongSequences(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for _, k := range trinomials {
		n := 2 * k[0]
		s := append(random(r, k[0]-1), make(Poly, n/64)...)
		for i := k[0]; i < n; i++ {
			if s.Has(i-k[0]) != s.Has(i-k[0]+k[1]) {
				s[i/64] |= 1 << (i % 64)
			}
		}
		if got := Minimal(s, n); !got.Equal(FromExponents(k[0], k[1], 0)) {
			t.Errorf("degree %d: got %s", k[0], got)
		}
	}
	for n := 1; n < 400; n++ {
		if got := Minimal(FromExponents(n-1), n); got.Degree() != n {
			t.Errorf("a 1 after %d zeros: got %s", n-1, got)
		}
		s := random(r, n).Lsh(r.IntN(n))
		if got := Minimal(s, n); !follows(s, n, got) {
			t.Errorf("%x does not follow %s", s, got)
		}
	}
}

func BenchmarkSquareMod19937(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	m, p := NewModulus(random(r, 19937)), random(r, 19936)
	cputest.Each(b, func(path string) {
		b.Run(path, func(b *testing.B) {
			for b.Loop() {
				m.Square(p)
			}
		})
	})
}

func BenchmarkMinimal19937(b *testing.B) {
	s := random(rand.New(rand.NewPCG(1, 2)), 2*19937)
	for b.Loop() {
		Minimal(s, 2*19937)
	}
}
