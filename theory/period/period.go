// Package period proves or refutes that a linear generator has its full period.
//
// The period of the longest cycle is the order of the generator's step. To show
// that it is N, the step taken N times must change nothing, and taken N/q times
// must change something, for each prime q of N. So a proof needs the factors of
// N, and fails where they are out of reach. Most refutations need none.
//
// Start with [Of].
package period

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/factor"
	"github.com/crush-rng/crush/theory/internal/recurrence"
	"github.com/crush-rng/crush/theory/internal/request"
)

// A Verdict says whether the period is full.
type Verdict string

// The verdicts.
const (
	Full      Verdict = "full"
	NotFull   Verdict = "not full"
	NotProved Verdict = "not proved"
)

// A Result is what could be shown of a period.
type Result struct {
	Verdict Verdict
	// Maximum is the full period: the longest that a generator of this form and
	// size can have. It is nil if even that needs factors that were out of reach.
	Maximum *big.Int
	// Period is that of the longest cycle, or nil if it is not known. Some seeds
	// may lie on shorter ones.
	Period *big.Int
	// Reasons is the argument, in sentences.
	Reasons []string
	// ProbablePrimes is set if the argument rests on primes that were tested and
	// not proved. The last of the Reasons then says so.
	ProbablePrimes bool
}

func (r *Result) because(format string, args ...any) {
	if reason := fmt.Sprintf(format, args...); !slices.Contains(r.Reasons, reason) {
		r.Reasons = append(r.Reasons, reason)
	}
}

// settle gives the verdict that a known period implies.
func (r *Result) settle(period *big.Int) {
	r.Period, r.Verdict = period, NotFull
	if period.Cmp(r.Maximum) >= 0 {
		r.Maximum, r.Verdict = period, Full
	}
}

// join takes in an independent part of the same generator, whose reasons get a
// prefix.
func (r *Result) join(part Result, prefix string) {
	r.Maximum, r.Period = lcm(r.Maximum, part.Maximum), lcm(r.Period, part.Period)
	if r.Verdict != NotFull && part.Verdict != Full {
		r.Verdict = part.Verdict
	}
	// One part can make up for what another lacks.
	if r.Period != nil && r.Maximum != nil {
		r.settle(r.Period)
	}
	r.ProbablePrimes = r.ProbablePrimes || part.ProbablePrimes
	for _, reason := range part.Reasons {
		r.because("%s%s", prefix, reason)
	}
}

// nothing returns the result that leaves a join unchanged.
func nothing() Result { return Result{Verdict: Full, Maximum: big.NewInt(1), Period: big.NewInt(1)} }

// Of examines the period of a generator. If ctx ends first, the verdict is
// NotProved. If the generator is not linear, the error matches
// [theory.ErrNotApplicable].
func Of(ctx context.Context, e *generators.Entry) (Result, error) { return new(Prover).Of(ctx, e) }

// A Prover remembers its factorisations, for a search among many generators of
// one size. The zero value is ready, and is safe for concurrent use.
type Prover struct {
	mu    sync.Mutex
	known map[string]factor.Factors
}

// Of is like the function [Of].
func (p *Prover) Of(ctx context.Context, e *generators.Entry) (Result, error) {
	if err := request.Applies(theory.Period, e); err != nil {
		return Result{}, err
	}
	var r Result
	var err error
	switch s := e.Structure.(type) {
	case generators.F2Linear:
		r, err = p.binary(ctx, e, s)
	case generators.Lanes:
		r, err = p.lanes(ctx, e, s)
	default:
		r, err = p.modular(ctx, e.Structure)
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		r.Verdict, r.Period = NotProved, nil
		r.because("Time ran out before the proof was finished.")
		err = nil
	}
	if r.ProbablePrimes {
		r.because(probablePrimes)
	}
	return r, err
}

func (p *Prover) modular(ctx context.Context, s generators.Structure) (Result, error) {
	parts, err := recurrence.Parts(s)
	if err != nil {
		return Result{}, err
	}
	if carry, ok := s.(generators.Carry); ok {
		return p.carry(ctx, carry, parts[0])
	}
	if len(parts) == 1 {
		return p.congruential(ctx, parts[0])
	}
	r := nothing()
	for i, part := range parts {
		own, err := p.congruential(ctx, part)
		if err != nil {
			return Result{}, err
		}
		r.join(own, fmt.Sprintf("Part %d: ", i+1))
	}
	r.because("The period of the whole is the least common multiple of those of its parts.")
	return r, nil
}

// factorsOfPowerLessOne factors b^k - 1. Numbers n are looked up as (n+1)^1 - 1.
func (p *Prover) factorsOfPowerLessOne(ctx context.Context, b *big.Int, k int) factor.Factors {
	p.mu.Lock()
	defer p.mu.Unlock()
	key := fmt.Sprintf("%x^%d", b, k)
	f, ok := p.known[key]
	if ok {
		return f
	}
	f = factor.OfPowerLessOne(ctx, b, k)
	if ctx.Err() == nil {
		if p.known == nil {
			p.known = map[string]factor.Factors{}
		}
		p.known[key] = f
	}
	return f
}

func (p *Prover) factors(ctx context.Context, n *big.Int) factor.Factors {
	return p.factorsOfPowerLessOne(ctx, plus(n, 1), 1)
}

const probablePrimes = "Primes above 2^64, other than Mersenne's, are taken on the Baillie–PSW test, which no known composite passes."

// outOfReach says why a number was not factored.
func outOfReach(ctx context.Context, n *big.Int, f factor.Factors) string {
	why := "is out of reach"
	if ctx.Err() != nil {
		why = "was left when time ran out"
	}
	largest := f.Unsplit[len(f.Unsplit)-1]
	return fmt.Sprintf("The proof needs the prime factors of %s, and a factor of %d bits %s.", number.Short(n), largest.BitLen(), why)
}

// lcm returns the least common multiple, or nil if either number is nil.
func lcm(a, b *big.Int) *big.Int {
	if a == nil || b == nil {
		return nil
	}
	l := new(big.Int).Quo(a, gcd(a, b))
	return l.Mul(l, b)
}

func gcd(a, b *big.Int) *big.Int { return new(big.Int).GCD(nil, nil, a, b) }

func plus(n *big.Int, c int64) *big.Int { return new(big.Int).Add(n, big.NewInt(c)) }

func power(b *big.Int, k int) *big.Int { return new(big.Int).Exp(b, big.NewInt(int64(k)), nil) }

func isOne(n *big.Int) bool { return n.IsInt64() && n.Int64() == 1 }
