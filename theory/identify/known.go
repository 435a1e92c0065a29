package identify

import (
	"io"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/math/gf2poly"
)

// defaultSeed is the seed that a generator gets when none is given.
const defaultSeed = 1

// named returns the names of the catalogue's generators that pass a test.
func named(matches func(*generators.Entry) bool) []string {
	var names []string
	for _, e := range catalogue.All() {
		if matches(e) {
			names = append(names, e.Name)
		}
	}
	return names
}

// firstValues returns n values of a generator as fractions of 2^64, or nil if it
// refuses the seed.
func firstValues(e *generators.Entry, seed uint64, n int) []uint64 {
	g, err := e.New(seed)
	if err != nil {
		return nil
	}
	size := e.Width / 8
	data, values := make([]byte, n*size), make([]uint64, n)
	if _, err := io.ReadFull(g, data); err != nil {
		return nil
	}
	for i := range values {
		values[i] = valueAt(data[i*size:], e.Width) << (64 - e.Width)
	}
	return values
}

// trySeed gives a finding the seed, if its Source then reproduces the values.
func (r *reading) trySeed(f *Finding, seed uint64) {
	e, err := catalogue.Lookup(f.Source)
	if err != nil || f.Seed != nil {
		return
	}
	shift := 64 - min(r.bits, e.Width)
	if slices.EqualFunc(firstValues(e, seed, len(r.values)), r.values, func(x, y uint64) bool { return x>>shift == y>>shift }) {
		f.Seed = &seed
	}
}

// guessSeed is for a Source whose state is a hash of its seed. It tries the seed that
// was given, and the default.
func (r *reading) guessSeed(f *Finding, given uint64) {
	r.trySeed(f, given)
	r.trySeed(f, defaultSeed)
}

// withPolynomial names the generators whose lowest bit obeys a polynomial of about
// their own degree. A generator is its own fingerprint, from any seed.
func withPolynomial(p gf2poly.Poly) []string {
	const counterDegree, trials = 2, 256 // a counter that is added brings in (x+1)²
	return named(func(e *generators.Entry) bool {
		least, most := degreesOf(e.Structure)
		if most == 0 || p.Degree() < least || p.Degree() > most+counterDegree {
			return false
		}
		values := firstValues(e, defaultSeed, p.Degree()+trials)
		return values != nil && obeys(values, 64-e.Bits, p)
	})
}

// degreesOf bounds the degree of a bit of a generator that is linear over GF(2), and is
// 0 for any other. Lanes that each obey P(x) together obey P(x^Count), or a factor of it.
func degreesOf(s generators.Structure) (least, most int) {
	switch s := s.(type) {
	case generators.F2Linear:
		return s.Degree, s.Degree
	case generators.Lanes:
		_, each := degreesOf(s.Each)
		return each + 1, s.Count * each
	}
	return 0, 0
}

// withLags names the generators that follow a lagged rule.
func withLags(f *Finding) []string {
	longSign, shortSign := 1, 1
	if f.ShortFirst {
		longSign = -1
	} else if f.Operation == Subtract || f.Operation == SubtractWithBorrow {
		shortSign = -1
	}
	carried := f.Operation == AddWithCarry || f.Operation == SubtractWithBorrow
	return named(func(e *generators.Entry) bool {
		switch s := e.Structure.(type) {
		case generators.Lagged:
			// An unknown modulus could be any but the one that the values would show.
			modulusFits := s.Modulus.Cmp(powerOfTwo(f.Bits)) != 0
			if f.Modulus != nil {
				modulusFits = s.Modulus.Cmp(f.Modulus) == 0
			}
			return !carried && modulusFits && s.Long == f.Long && s.Short == f.Short && s.LongSign == longSign && s.ShortSign == shortSign
		case generators.Carry:
			return carried && s.Block == 0 && s.Base.Cmp(f.Modulus) == 0 && len(s.Multipliers) == f.Long &&
				s.Multipliers[f.Long-1].Int64() == int64(longSign) && s.Multipliers[f.Short-1].Int64() == int64(shortSign)
		}
		return false
	})
}

// constantsOf returns those of a generator that is an LCG.
func constantsOf(e *generators.Entry) (constants, bool) {
	s, ok := e.Structure.(generators.Congruential)
	if !ok || len(s.Multipliers) != 1 {
		return constants{}, false
	}
	// The copies end up in a finding, where a caller may change them.
	return constants{m: new(big.Int).Set(s.Modulus), a: new(big.Int).Set(s.Multipliers[0]), c: new(big.Int).Set(s.Increment)}, true
}

func knownLCGs() []constants {
	var list []constants
	for _, e := range catalogue.All() {
		if g, ok := constantsOf(e); ok {
			list = append(list, g)
		}
	}
	return list
}

// withConstants names the LCGs that have these.
func withConstants(g constants) []string {
	return named(func(e *generators.Entry) bool {
		known, ok := constantsOf(e)
		return ok && known.m.Cmp(g.m) == 0 && known.a.Cmp(g.a) == 0 && known.c.Cmp(g.c) == 0
	})
}

// withDual names the combined and multiple recursive generators that have h in their
// dual lattice. An LCG is named by its constants.
func withDual(h []int64) []string {
	return named(func(e *generators.Entry) bool {
		switch s := e.Structure.(type) {
		case generators.Congruential:
			return len(s.Multipliers) > 1 && annuls(h, s)
		case generators.Combined:
			return !slices.ContainsFunc(s.Parts, func(part generators.Congruential) bool { return !annuls(h, part) })
		}
		return false
	})
}

// annuls reports whether h, as a polynomial, is a multiple of a recurrence's own.
func annuls(h []int64, s generators.Congruential) bool {
	rest := make([]*big.Int, len(h))
	for i, x := range h {
		rest[i] = big.NewInt(x)
	}
	for i, top := range slices.Backward(rest) {
		top.Mod(top, s.Modulus)
		if i < len(s.Multipliers) {
			if top.Sign() != 0 {
				return false
			}
			continue
		}
		for lag, a := range s.Multipliers {
			rest[i-1-lag].Add(rest[i-1-lag], new(big.Int).Mul(top, a))
		}
	}
	return true
}
