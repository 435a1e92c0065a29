package period

import (
	"context"
	"fmt"
	"math/big"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory/internal/factor"
)

// maxStateBits bounds the state of a recurrence modulo an integer. A proof takes
// a squaring for each bit, and would take days beyond it.
const maxStateBits = 1 << 22

// congruential examines an LCG or an MRG.
func (p *Prover) congruential(ctx context.Context, s generators.Congruential) (Result, error) {
	k := len(s.Multipliers)
	if k == 1 && new(big.Int).Mod(s.Increment, s.Modulus).Sign() != 0 {
		return p.mixed(ctx, s), nil
	}
	if size := k * s.Modulus.BitLen(); size > maxStateBits {
		return Result{}, fmt.Errorf("a state of %d bits is too large for a proof of its period: the limit is %d", size, maxStateBits)
	}
	return p.byPrimes(ctx, s)
}

// mixed examines an LCG with an increment. Hull and Dobell's conditions decide
// whether it passes through every state, and need no factors.
func (p *Prover) mixed(ctx context.Context, s generators.Congruential) Result {
	m, b := s.Modulus, plus(s.Multipliers[0], -1)
	r := Result{Verdict: NotFull, Maximum: m}
	switch {
	case !isOne(gcd(s.Increment, m)):
		r.because("The increment shares the factor %s with the modulus.", number.Short(gcd(s.Increment, m)))
	case new(big.Int).Exp(b, big.NewInt(int64(m.BitLen())), m).Sign() != 0:
		r.because("A prime divides the modulus but not a - 1.")
	case m.TrailingZeroBits() >= 2 && b.Sign() != 0 && b.TrailingZeroBits() < 2:
		r.because("4 divides the modulus but not a - 1.")
	default:
		r.settle(m)
		r.because("Hull and Dobell's conditions hold: the increment is coprime to the modulus, and a - 1 is a multiple " +
			"of each of its primes, and of 4 if it is. Every seed lies on the one cycle.")
		return r
	}
	// The verdict stands even if the exact period is out of reach.
	if exact, err := p.byPrimes(ctx, s); err == nil {
		r.Period = exact.Period
	}
	return r
}

// byPrimes examines a recurrence modulo each prime power of its modulus. By the
// Chinese remainder theorem they are independent.
func (p *Prover) byPrimes(ctx context.Context, s generators.Congruential) (Result, error) {
	f := p.factors(ctx, s.Modulus)
	if len(f.Unsplit) > 0 {
		return Result{Verdict: NotProved, Reasons: []string{outOfReach(ctx, s.Modulus, f)}}, nil
	}
	r := nothing()
	r.ProbablePrimes = f.Probable
	for _, prime := range f.Primes {
		exponent := factor.Remove(new(big.Int).Set(s.Modulus), prime)
		part, err := p.primePower(ctx, s, prime, exponent)
		if err != nil {
			return Result{}, err
		}
		r.join(part, "")
	}
	return r, nil
}

// primePower examines a recurrence modulo one power of a prime.
func (p *Prover) primePower(ctx context.Context, s generators.Congruential, prime *big.Int, exponent int) (Result, error) {
	k := len(s.Multipliers)
	units := plus(power(prime, k), -1)
	r := Result{Verdict: NotFull, Maximum: new(big.Int).Mul(units, power(prime, exponent-1))}
	if k == 1 && prime.Bit(0) == 0 && exponent > 2 {
		r.Maximum.Rsh(r.Maximum, 1) // no odd number generates all the others
	}
	name := number.Short(prime)
	if !isOne(gcd(s.Multipliers[k-1], prime)) {
		r.because("%s divides both the modulus and the last multiplier, so each step loses part of the state.", name)
		return r, nil
	}

	// A repeated factor of the polynomial adds a power of the prime to the order.
	// Taking that many steps at a time leaves the part that divides p^k - 1.
	repeats := big.NewInt(1)
	for repeats.Cmp(big.NewInt(int64(k))) < 0 {
		repeats.Mul(repeats, prime)
	}
	single := primeStep(ctx, prime, s.Multipliers)
	returns := step(func(n *big.Int) (bool, error) { return single(new(big.Int).Mul(n, repeats)) })
	if ok, err := returns(units); err != nil || !ok {
		r.because("The characteristic polynomial is reducible modulo %s.", name)
		return r, err
	}
	f := p.factorsOfPowerLessOne(ctx, prime, k)
	if ctx.Err() != nil && len(f.Unsplit) > 0 {
		r.Verdict = NotProved
		r.because("%s", outOfReach(ctx, units, f))
		return r, nil
	}
	order, exact, err := returns.order(units, f)
	if err != nil {
		return r, err
	}
	r.ProbablePrimes = f.Probable
	primitive := order.Cmp(units) == 0
	switch {
	case primitive && !exact:
		r.Verdict = NotProved
		r.because("No test that could be made refutes a full period. %s", outOfReach(ctx, units, f))
	case primitive && k > 1:
		r.because("The characteristic polynomial is primitive modulo %s.", name)
	case primitive && prime.Bit(0) == 1:
		r.because("The multiplier is a primitive root modulo %s.", name)
	case k > 1:
		r.because("The characteristic polynomial is not primitive modulo %s.", name)
	case !primitive:
		r.because("The multiplier is not a primitive root modulo %s.", name)
	}
	switch {
	case !exact:
		return r, nil
	case primitive && exponent > 1 && prime.Bit(0) == 0 && isTrinomial(s):
		r.settle(r.Maximum)
		r.because("It has three terms, so by Brent's theorem the period doubles with each bit of the modulus, from any state that is not all even.")
		return r, nil
	}
	err = r.lift(ctx, s, order, prime, exponent)
	return r, err
}

// isTrinomial reports a recurrence of two terms and an order above 2, which is
// what Brent's "On the periods of generalized Fibonacci recurrences" (1994) asks.
// His theorem spares a long lag a power that would take minutes.
func isTrinomial(s generators.Congruential) bool {
	terms := 0
	for _, a := range s.Multipliers {
		if a.Sign() != 0 {
			terms++
		}
	}
	return terms == 2 && len(s.Multipliers) > 2 && s.Increment.Sign() == 0
}

// lift settles the period modulo a prime power, from the part of it that the
// prime does not divide.
func (r *Result) lift(ctx context.Context, s generators.Congruential, coprime, prime *big.Int, exponent int) error {
	modulus := power(prime, exponent)
	period, err := newAffine(modulus, s.Multipliers, s.Increment).lift(ctx, coprime, prime)
	if err != nil {
		return err
	}
	r.settle(period)
	switch {
	case exponent == 1 && len(r.Reasons) > 0:
	case r.Verdict == Full:
		r.because("Modulo %s, the longest cycle is as long as any can be. A state that is all multiples of %s may lie on a shorter one.",
			number.Short(modulus), number.Short(prime))
	default:
		r.because("Modulo %s, the longest cycle has only %s steps.", number.Short(modulus), number.Short(period))
	}
	return nil
}
