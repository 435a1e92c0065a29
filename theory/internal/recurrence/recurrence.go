// Package recurrence rewrites every structure that is linear modulo an integer
// as plain congruential recurrences.
package recurrence

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/generators"
)

// maxLag bounds the memory of a recurrence, which has a multiplier for each lag.
const maxLag = 1 << 24

// Parts returns the recurrences whose outputs add up, modulo 1 and but for
// their signs, to the generator's. It refuses a malformed structure.
func Parts(s generators.Structure) ([]generators.Congruential, error) {
	var parts []generators.Congruential
	switch s := s.(type) {
	case generators.Congruential:
		parts = append(parts, s)
	case generators.Combined:
		parts = s.Parts
	case generators.Lagged:
		if s.Short < 1 || s.Long <= s.Short {
			return nil, fmt.Errorf("lags %d and %d are not a long and a short one", s.Long, s.Short)
		}
		if s.Long > maxLag {
			return nil, fmt.Errorf("a lag of %d is too long: the limit is %d", s.Long, maxLag)
		}
		parts = append(parts, ofLagged(s))
	case generators.Carry:
		if s.Base == nil || s.Base.Cmp(big.NewInt(2)) < 0 || len(s.Multipliers) == 0 || slices.Contains(s.Multipliers, nil) {
			return nil, errors.New("a generator with carry needs multipliers, and a base of at least 2")
		}
		if s.Keep < 0 || s.Keep > s.Block {
			return nil, fmt.Errorf("a generator cannot keep %d of every %d outputs", s.Keep, s.Block)
		}
		parts = append(parts, ofCarry(s))
	}
	if len(parts) == 0 {
		return nil, errors.New("the generator has no recurrence modulo an integer")
	}
	for _, p := range parts {
		if p.Modulus == nil || p.Modulus.Cmp(big.NewInt(2)) < 0 {
			return nil, errors.New("the generator's modulus is less than 2")
		}
		if len(p.Multipliers) == 0 || slices.Contains(p.Multipliers, nil) || p.Increment == nil {
			return nil, errors.New("the generator's multipliers or increment are missing")
		}
	}
	return parts, nil
}

func ofLagged(s generators.Lagged) generators.Congruential {
	zero := new(big.Int)
	a := slices.Repeat([]*big.Int{zero}, s.Long)
	a[s.Short-1], a[s.Long-1] = big.NewInt(int64(s.ShortSign)), big.NewInt(int64(s.LongSign))
	return generators.Congruential{Modulus: s.Modulus, Multipliers: a, Increment: zero}
}

// ofCarry returns the equivalent LCG. With a = a1 + a2·b + … + ak·b^(k-1), its
// modulus is a·b - 1, so a is the inverse of the base.
func ofCarry(s generators.Carry) generators.Congruential {
	a := new(big.Int)
	for _, digit := range slices.Backward(s.Multipliers) {
		a.Mul(a, s.Base).Add(a, digit)
	}
	m := new(big.Int).Mul(a, s.Base)
	m.Sub(m, big.NewInt(1)).Abs(m)
	return generators.Congruential{Modulus: m, Multipliers: []*big.Int{a.Mod(a, m)}, Increment: new(big.Int)}
}
