package modular

import (
	"math/big"

	"github.com/crush-rng/crush/internal/text/args"
)

// ReadModulus returns a parameter that is a modulus.
func ReadModulus(p *args.Args, key string) *big.Int {
	m := p.Big(key)
	if m.Cmp(big.NewInt(2)) < 0 {
		p.Fail("parameter %s is %s, and must be at least 2", key, p.Text(key))
		return big.NewInt(2)
	}
	return m
}

// ReadWordModulus is like [ReadModulus] for a modulus that a [Ring] takes.
func ReadWordModulus(p *args.Args, key string) *big.Int {
	m := ReadModulus(p, key)
	if Size(m) > 64 {
		p.Fail("parameter %s is %s, and must be at most 2^64", key, p.Text(key))
	}
	return m
}

// Residue returns the value n of a parameter modulo m. A negative value is
// natural in a recurrence, but one as large as m is more likely a slip.
func Residue(p *args.Args, key string, n, m *big.Int) *big.Int {
	r := new(big.Int).Mod(n, m)
	if n.CmpAbs(m) >= 0 {
		p.Fail("parameter %s must be below the modulus: %v is %v modulo %s", key, n, r, Text(m))
	}
	return r
}
