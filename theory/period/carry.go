package period

import (
	"context"
	"math/big"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
)

const (
	// easyBits is the size of a composite modulus that is worth factoring only to
	// learn by how much the period falls short.
	easyBits = 128
	// fermatBits is the size of the largest modulus that gets Fermat's test, which
	// cannot be interrupted.
	fermatBits = 12_000
)

// carry examines a generator with carry through its LCG, whose multiplier has
// the order of the base.
func (p *Prover) carry(ctx context.Context, s generators.Carry, lcg generators.Congruential) (Result, error) {
	const composite = "M is not prime, so the states fall into shorter cycles."
	m := lcg.Modulus
	units := plus(m, -1)
	r := Result{Verdict: NotFull, Maximum: units}
	r.because("The generator follows an LCG whose modulus M is %s, and its period is the order of the base modulo M.", number.Short(m))
	if size := m.BitLen(); size > easyBits && size <= fermatBits && !isOne(new(big.Int).Exp(big.NewInt(3), units, m)) {
		r.because(composite)
		return r, nil
	}
	// The base has the same order as its inverse, and is far smaller.
	lcg.Multipliers = []*big.Int{s.Base}
	own, err := p.congruential(ctx, lcg)
	if err != nil {
		return r, err
	}
	if own.Maximum == nil {
		return Result{Verdict: NotProved, Reasons: append(r.Reasons, own.Reasons...), ProbablePrimes: own.ProbablePrimes}, nil
	}
	isPrime := own.Maximum.Cmp(units) == 0
	j := s.Base.BitLen() - 1
	if !isPrime {
		r.because(composite)
	} else if int(s.Base.TrailingZeroBits()) == j {
		r.Maximum = mostForPowerOfTwo(m, j)
		r.because("M is prime, and a base of 2^%d can have an order of at most (M - 1)/%d.", j, new(big.Int).Quo(units, r.Maximum))
	}
	if own.Period != nil {
		r.settle(own.Period)
	} else if isPrime {
		r.Verdict = NotProved
		r.because("The proof needs the prime factors of M - 1, and they were not all found.")
	}
	if s.Keep > 0 {
		r.because("These count the steps of the recurrence, which gives an output at %d of every %d.", s.Keep, s.Block)
	}
	r.ProbablePrimes = own.ProbablePrimes
	return r, nil
}

// mostForPowerOfTwo returns the largest order that 2^j can have modulo a prime:
// less than m - 1 where 2 is a square, or j shares a factor with 2's order.
func mostForPowerOfTwo(m *big.Int, j int) *big.Int {
	most := plus(m, -1)
	if big.Jacobi(big.NewInt(2), m) == 1 {
		most.Rsh(most, 1)
	}
	return most.Quo(most, gcd(most, big.NewInt(int64(j))))
}
