package identify

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// asResidues returns the values as fractions of m, if they are the bare states of an
// LCG whose modulus m is no power of two. Otherwise it returns nil.
func asResidues(readings []*reading) *reading {
	for _, r := range readings {
		m := r.bareModulus()
		if m&(m-1) == 0 || slices.Max(r.values[:r.fit])>>(64-r.bits) >= m {
			continue
		}
		scaled := *r
		scaled.values, scaled.bits = make([]uint64, len(r.values)), max(r.bits, 32)
		scaled.levels = 0
		// Uniform bits would give a residue up to twice, as m is above 2^(bits-1).
		scaled.logExcess = float64(scaled.bits-r.bits+1) * math.Ln2
		for i := range r.values {
			fraction, _ := bits.Div64(r.integer(i)%m, 0, m)
			scaled.values[i] = fraction &^ (scaled.unit() - 1)
		}
		return &scaled
	}
	return nil
}

// bareModulus returns the modulus of an LCG whose states are the values, or else 0 or
// a small number. Successive differences d, e and f of such a one have d·f = e² mod m.
func (r *reading) bareModulus() uint64 {
	if r.fit < rungs[0].needs() {
		return 0
	}
	var differences []*big.Int
	common, m := new(big.Int), new(big.Int)
	for n := r.settled(); n+1 < min(r.fit, r.settled()+40); n++ {
		d := new(big.Int).SetUint64(r.integer(n + 1))
		differences = append(differences, d.Sub(d, new(big.Int).SetUint64(r.integer(n))))
		common.GCD(nil, nil, common, d)
	}
	for i, e := range differences[1 : len(differences)-1] {
		determinant := new(big.Int).Mul(differences[i], differences[i+2])
		m.GCD(nil, nil, m, determinant.Sub(determinant, new(big.Int).Mul(e, e)))
	}
	// A factor of all the differences is in the determinants twice, and in m once.
	if common.Sign() == 0 || !m.Quo(m, common).IsUint64() {
		return 0
	}
	return m.Uint64()
}
