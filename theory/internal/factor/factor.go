// Package factor finds the prime factors of integers, as far as a bounded
// effort can: trial division, Pollard's rho and elliptic curves, which together
// reach factors of about 20 digits.
package factor

import (
	"context"
	"math/big"
	"slices"
	"sync"
)

const (
	// trialLimit bounds the divisors that are tried one by one.
	trialLimit = 1 << 12
	// maxBits is the size of the largest number that is tested for being prime.
	// The test cannot be interrupted, and takes about a second there.
	maxBits = 10_000
)

// Factors are the distinct factors of a number, in rising order.
type Factors struct {
	// Primes are certain up to 2^64, and so are Mersenne primes. Any other has
	// passed the Baillie–PSW test, which no known composite does, and sets
	// Probable.
	Primes   []*big.Int
	Probable bool
	// Unsplit are the factors that were out of reach. With none, the
	// factorisation is complete.
	Unsplit []*big.Int
}

// Of factors a positive number. If ctx ends, what is left is Unsplit.
func Of(ctx context.Context, n *big.Int) Factors {
	// A number 2^j·(2^k - 1), such as RANLUX's modulus less one, has a shortcut.
	odd := new(big.Int).Rsh(n, n.TrailingZeroBits())
	if isOnes(odd) {
		return ofProduct(ctx, append(cyclotomic(big.NewInt(2), odd.BitLen()), new(big.Int).Quo(n, odd)))
	}
	return ofProduct(ctx, []*big.Int{n})
}

// OfPowerLessOne factors b^k - 1, for b above 1 and k positive.
func OfPowerLessOne(ctx context.Context, b *big.Int, k int) Factors {
	if k == 1 {
		return Of(ctx, new(big.Int).Sub(b, big.NewInt(1)))
	}
	return ofProduct(ctx, cyclotomic(b, k))
}

// cyclotomic returns the value at b of the cyclotomic polynomial of each divisor
// of k. Their product is b^k - 1.
func cyclotomic(b *big.Int, k int) []*big.Int {
	var divisors []int
	var values []*big.Int
	for d := 1; d <= k; d++ {
		if k%d != 0 {
			continue
		}
		value := new(big.Int).Exp(b, big.NewInt(int64(d)), nil)
		value.Sub(value, big.NewInt(1))
		for i, smaller := range divisors {
			if d%smaller == 0 {
				value.Quo(value, values[i])
			}
		}
		divisors, values = append(divisors, d), append(values, value)
	}
	return values
}

// trialDivisors are tried on every number before any search.
var trialDivisors = sync.OnceValue(func() []*big.Int { return append(primesUpTo(trialLimit), knownFactors()...) })

func ofProduct(ctx context.Context, pieces []*big.Int) Factors {
	var f Factors
	var work []*big.Int
	for _, n := range pieces {
		n = new(big.Int).Set(n)
		for _, p := range trialDivisors() {
			if p.Cmp(n) <= 0 && Remove(n, p) > 0 {
				work = append(work, new(big.Int).Set(p))
			}
		}
		work = append(work, n)
	}
	s := splitter{effort: totalEffort}
	for len(work) > 0 {
		// The smallest come first, as they are the cheapest.
		work = distinct(work)
		n := work[0]
		work = work[1:]
		switch {
		case n.BitLen() <= 1:
		case isMersennePrime(n):
			f.Primes = append(f.Primes, n)
		case n.BitLen() > maxBits || n.BitLen() > 64 && ctx.Err() != nil:
			f.Unsplit = append(f.Unsplit, n)
		case n.ProbablyPrime(0):
			f.Primes = append(f.Primes, n)
			f.Probable = f.Probable || n.BitLen() > 64
		default:
			if d := s.split(ctx, n); d != nil {
				rest := new(big.Int).Set(n)
				Remove(rest, d)
				work = append(work, d, rest)
			} else {
				f.Unsplit = append(f.Unsplit, n)
			}
		}
	}
	f.Primes, f.Unsplit = distinct(f.Primes), distinct(f.Unsplit)
	return f
}

func distinct(list []*big.Int) []*big.Int {
	slices.SortFunc(list, (*big.Int).Cmp)
	return slices.CompactFunc(list, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// Remove divides the positive n by d as often as it can, in place, and returns
// how often.
func Remove(n, d *big.Int) int {
	var quotient, remainder big.Int
	for times := 0; ; times++ {
		if quotient.QuoRem(n, d, &remainder); remainder.Sign() != 0 {
			return times
		}
		n.Set(&quotient)
	}
}

// sieve returns whether each number up to limit is prime.
func sieve(limit int) []bool {
	prime := slices.Repeat([]bool{true}, limit+1)
	prime[0], prime[1] = false, false
	for p := 2; p*p <= limit; p++ {
		for n := p * p; prime[p] && n <= limit; n += p {
			prime[n] = false
		}
	}
	return prime
}

func primesUpTo(limit int) []*big.Int {
	var primes []*big.Int
	for n, prime := range sieve(limit) {
		if prime {
			primes = append(primes, big.NewInt(int64(n)))
		}
	}
	return primes
}
