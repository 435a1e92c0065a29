package search

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/theory/internal/factor"
	"github.com/crush-rng/crush/theory/internal/request"
	"github.com/crush-rng/crush/theory/lattice"
	"github.com/crush-rng/crush/theory/period"
)

const (
	// maxLag is the longest recurrence. The spectral test must reach past it.
	maxLag = 40
	// maxKeep is the longest list of results.
	maxKeep = 10_000
)

// Multipliers is a search for LCGs or multiple recursive generators of full
// period, ranked by their worst merit in the spectral test.
type Multipliers struct {
	Modulus *big.Int
	// Lags are the i whose multiplier ai is not zero, in rising order. Nil stands
	// for an LCG, as {1} does.
	Lags []int
	// Increment is that of an LCG. Nil stands for 0.
	Increment *big.Int
	// Below, if set, bounds the multipliers, for arithmetic that must not overflow.
	Below *big.Int
	// Dimensions is the most successive outputs that the merit looks at. It must
	// pass the last lag.
	Dimensions int
	// Tries is how many candidates are drawn at random, by Seed. If there are no
	// more than that, each is tried once.
	Tries int
	Seed  uint64
	// Keep is how many of the best are returned, from 1 to 10,000.
	Keep int
}

// A Recurrence is a generator that a search for multipliers found.
type Recurrence struct {
	// Source names it as the catalogue does.
	Source string
	// Multipliers are a1 to ak.
	Multipliers []*big.Int
	// Merit is its worst, which it has in this Dimension.
	Merit     float64
	Dimension int
	// Period is proved.
	Period *big.Int
}

// Run makes the search. If ctx ends, it returns what it has.
func (s Multipliers) Run(ctx context.Context, o Options) (Result[Recurrence], error) {
	if len(s.Lags) == 0 {
		s.Lags = []int{1}
	}
	if s.Increment == nil {
		s.Increment = new(big.Int)
	}
	var r Result[Recurrence]
	if err := s.validate(); err != nil {
		return r, err
	}
	choices, err := s.choices(ctx)
	if err != nil {
		return r, err
	}
	all := new(big.Int).Exp(choices.count, big.NewInt(int64(len(s.Lags))), nil)
	exhaustive := all.Cmp(big.NewInt(int64(s.Tries))) <= 0
	r.Planned, r.Drawn = s.Tries, !exhaustive
	if exhaustive {
		r.Planned = int(all.Int64())
	}
	var prover period.Prover
	r.Tried, err = scan(ctx, o, r.Planned, func(i int) (*Recurrence, error) {
		floor := 0.0
		if len(r.Best) == s.Keep {
			floor = r.Best[s.Keep-1].Merit
		}
		return s.examine(ctx, &prover, s.candidate(i, choices, exhaustive), floor)
	}, func(found Recurrence) {
		if at, twice := slices.BinarySearchFunc(r.Best, found, better); !twice {
			r.Best = slices.Insert(r.Best, at, found)
			r.Best = r.Best[:min(len(r.Best), s.Keep)]
		}
	})
	r.Exhaustive = exhaustive && r.Tried == r.Planned
	return r, err
}

func better(a, b Recurrence) int {
	return cmp.Or(cmp.Compare(b.Merit, a.Merit), slices.CompareFunc(a.Multipliers, b.Multipliers, (*big.Int).Cmp))
}

func (s Multipliers) order() int { return s.Lags[len(s.Lags)-1] }

func (s Multipliers) validate() error {
	for i, lag := range s.Lags {
		if lag < 1 || i > 0 && lag <= s.Lags[i-1] {
			return fmt.Errorf("lags must rise from 1 or more, and these are %v", s.Lags)
		}
	}
	switch {
	case s.order() > maxLag:
		return fmt.Errorf("a recurrence of order %d is too large to search: the limit is %d", s.order(), maxLag)
	case s.Modulus == nil || s.Modulus.Cmp(big.NewInt(3)) < 0:
		return errors.New("the modulus must be at least 3")
	case s.Increment.Sign() < 0 || s.Increment.Cmp(s.Modulus) >= 0:
		return errors.New("the increment must be from 0 to the modulus less 1")
	case s.Increment.Sign() != 0 && s.order() > 1:
		return errors.New("only an LCG takes an increment")
	case s.Increment.Sign() != 0 && new(big.Int).GCD(nil, nil, s.Increment, s.Modulus).BitLen() > 1:
		return errors.New("the increment shares a factor with the modulus, so no multiplier gives the full period")
	case len(s.Lags) == 1 && s.order() > 1:
		return errors.New("a recurrence with a single lag above 1 never has the full period: give at least two")
	case s.Dimensions <= s.order() || s.Dimensions > lattice.MaxDimension:
		return fmt.Errorf("the merit of a recurrence of order %d needs from %d to %d dimensions, not %d", s.order(), s.order()+1, lattice.MaxDimension, s.Dimensions)
	case s.Tries < 1:
		return fmt.Errorf("a search needs at least 1 try, not %d", s.Tries)
	case s.Keep < 1 || s.Keep > maxKeep:
		return fmt.Errorf("a search keeps from 1 to %d results, not %d", maxKeep, s.Keep)
	}
	return nil
}

// A progression is the values that a multiplier may take.
type progression struct{ first, step, count *big.Int }

// choices leaves out the multipliers that the modulus alone rules out.
func (s Multipliers) choices(ctx context.Context) (progression, error) {
	m := s.Modulus
	p := progression{first: big.NewInt(1), step: big.NewInt(1)}
	switch {
	case s.order() > 1:
	case m.BitLen() > 3 && int(m.TrailingZeroBits()) == m.BitLen()-1:
		// These give the full period with or without an increment, and a cycle
		// that fills its lattice.
		p.first, p.step = big.NewInt(5), big.NewInt(8)
	case s.Increment.Sign() != 0:
		f := factor.Of(ctx, m)
		if len(f.Unsplit) > 0 && ctx.Err() != nil {
			return p, fmt.Errorf("stopped before the modulus was factored: %w", ctx.Err())
		}
		if len(f.Unsplit) > 0 {
			return p, fmt.Errorf("the factors of the modulus %s are out of reach, and a full period depends on them", number.Short(m))
		}
		for _, prime := range f.Primes {
			p.step.Mul(p.step, prime)
		}
		if m.TrailingZeroBits() >= 2 {
			p.step.Lsh(p.step, 1)
		}
		if p.step.Cmp(m) == 0 {
			return p, fmt.Errorf("with an increment, only the multiplier 1 has the full period modulo %s: use an increment of 0", number.Short(m))
		}
		p.first.Add(p.first, p.step)
	}
	end := m
	if s.Below != nil && s.Below.Cmp(m) < 0 {
		end = s.Below
	}
	if end.Cmp(p.first) <= 0 {
		return p, fmt.Errorf("no multiplier below %d can give the full period", end)
	}
	p.count = new(big.Int).Sub(end, p.first)
	p.count.Add(p.count, p.step).Sub(p.count, big.NewInt(1)).Quo(p.count, p.step)
	return p, nil
}

// candidate returns the multipliers a1 to ak of candidate i. The digits of one
// number choose them: i itself if all are to be tried, else a random one.
func (s Multipliers) candidate(i int, p progression, exhaustive bool) []*big.Int {
	digits := big.NewInt(int64(i))
	if !exhaustive {
		var key [32]byte
		binary.LittleEndian.PutUint64(key[:], s.Seed)
		binary.LittleEndian.PutUint64(key[8:], uint64(i))
		// Eight bytes to spare leave no bias that matters.
		random := make([]byte, len(s.Lags)*(p.count.BitLen()/8+1)+8)
		_, _ = rand.NewChaCha8(key).Read(random) // It never fails.
		digits.SetBytes(random)
	}
	multipliers := make([]*big.Int, s.order())
	for j := range multipliers {
		multipliers[j] = new(big.Int)
	}
	for _, lag := range s.Lags {
		a := multipliers[lag-1]
		digits.QuoRem(digits, p.count, a)
		a.Mul(a, p.step).Add(a, p.first)
	}
	return multipliers
}

// examine returns a candidate if its merit reaches the floor and its period is
// full. The spectral test goes first, since most candidates fail it at once.
func (s Multipliers) examine(ctx context.Context, prover *period.Prover, multipliers []*big.Int, floor float64) (*Recurrence, error) {
	e := &generators.Entry{Structure: generators.Congruential{Modulus: s.Modulus, Multipliers: multipliers, Increment: s.Increment}}
	l, err := lattice.Of(e)
	if err != nil {
		return nil, err
	}
	rows, err := l.Spectral(ctx, lattice.Request{Dimensions: request.Dimensions(s.order()+1, s.Dimensions), Floor: floor})
	worst := lattice.Worst(rows)
	if err != nil || worst.Merit < floor {
		return nil, err
	}
	proof, err := prover.Of(ctx, e)
	if err == nil && proof.Verdict == period.NotProved {
		err = fmt.Errorf("no period can be proved for this modulus: %s", strings.Join(proof.Reasons, " "))
	}
	if err != nil || proof.Verdict != period.Full {
		return nil, err
	}
	return &Recurrence{Source: s.source(multipliers), Multipliers: multipliers, Merit: worst.Merit, Dimension: len(worst.Indices), Period: proof.Period}, nil
}

func (s Multipliers) source(multipliers []*big.Int) string {
	m := number.Literal(s.Modulus)
	if s.order() == 1 {
		return fmt.Sprintf("lcg:m=%s,a=%d,c=%d", m, multipliers[0], s.Increment)
	}
	list := make([]string, len(multipliers))
	for i, a := range multipliers {
		list[i] = a.String()
	}
	return fmt.Sprintf("mrg:m=%s,a=%s", m, strings.Join(list, "/"))
}
