package modpoly

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// x^n must give term n of a sequence from its first terms, as stepping does.
func TestPowersFollowTheRecurrence(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		m := new(big.Int).Lsh(big.NewInt(rng.Int64N(1000)+2), uint(rng.IntN(130)))
		k, n, e := 1+rng.IntN(9), rng.IntN(40), 1+rng.IntN(5)
		var multipliers, terms []*big.Int
		for range k {
			multipliers = append(multipliers, big.NewInt(rng.Int64N(3)*(rng.Int64N(1<<60)-1<<59)))
			terms = append(terms, big.NewInt(rng.Int64()))
		}
		for len(terms) <= n*e {
			next := new(big.Int)
			for i, a := range multipliers {
				next.Add(next, new(big.Int).Mul(a, terms[len(terms)-1-i]))
			}
			terms = append(terms, next.Mod(next, m))
		}
		ring := NewRing(m, multipliers)
		p, err := ring.PowerOfX(t.Context(), big.NewInt(int64(n)))
		if err == nil {
			p, err = ring.Pow(t.Context(), p, big.NewInt(int64(e)))
		}
		if err != nil {
			t.Fatal(err)
		}
		off := new(big.Int).Neg(terms[n*e])
		for i := range p {
			off.Add(off, new(big.Int).Mul(&p[i], terms[i]))
		}
		if off.Mod(off, m).Sign() != 0 {
			t.Fatalf("(x^%d)^%d is wrong modulo %d with multipliers %v", n, e, m, multipliers)
		}
	}
}
