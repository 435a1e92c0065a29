package lattice

import (
	"context"
	"math/big"

	"github.com/crush-rng/crush/internal/math/modpoly"
	"github.com/crush-rng/crush/theory"
)

// dual returns a basis of the dual lattice of the outputs. Row j has j+1
// entries, so the first t rows are a basis for the first t outputs.
//
// A vector h is dual when Σ h[j]·x^step[j] is zero in each part's ring, which is
// one congruence for each coefficient.
func (l *Lattice) dual(ctx context.Context, outputs theory.Indices) ([][]*big.Int, error) {
	basis := make([][]*big.Int, len(outputs))
	for j := range basis {
		basis[j] = zeros(j + 1)
		basis[j][j].SetInt64(1)
	}
	for _, ring := range l.parts {
		powers, err := l.powers(ctx, ring, outputs)
		if err != nil {
			return nil, err
		}
		weights := make([]*big.Int, len(outputs))
		for c := range ring.Order() {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			for j := range weights {
				weights[j] = &powers[j][c]
			}
			l.restrict(basis, weights, ring.Modulus())
		}
	}
	return basis, nil
}

func zeros(n int) []*big.Int {
	entries, v := make([]big.Int, n), make([]*big.Int, n)
	for i := range v {
		v[i] = &entries[i]
	}
	return v
}

// powers returns x^step for the step that gives each output. It goes from one
// to the next, as the gaps between them often repeat.
func (l *Lattice) powers(ctx context.Context, ring *modpoly.Ring, outputs theory.Indices) ([]modpoly.Poly, error) {
	powers := make([]modpoly.Poly, len(outputs))
	jumps := map[string]modpoly.Poly{}
	last, gap := new(big.Int), new(big.Int)
	for j, index := range outputs {
		step := l.kept.position(index)
		key := string(gap.Sub(step, last).Bytes())
		var err error
		if jumps[key] == nil {
			if jumps[key], err = ring.PowerOfX(ctx, gap); err != nil {
				return nil, err
			}
		}
		powers[j], last = jumps[key], step
		if j > 0 {
			if powers[j], err = ring.Mul(ctx, powers[j-1], powers[j]); err != nil {
				return nil, err
			}
		}
	}
	return powers, nil
}

// restrict narrows a triangular basis to its vectors h with h·weights = 0
// modulo m, which need not be prime.
//
// It goes down the rows with a pivot: the combination of the rows so far whose
// residue is the greatest common divisor of theirs and m. Each row becomes its
// least multiple whose residue the pivot can cancel. Entries off the diagonal
// matter only modulo the lattice's modulus, as that times any unit vector is
// dual.
func (l *Lattice) restrict(basis [][]*big.Int, weights []*big.Int, m *big.Int) {
	var residue, gcd, u, v, times, minus, old, x big.Int
	pivot, divisor := zeros(len(basis)), new(big.Int).Set(m)
	for j, row := range basis {
		residue.SetInt64(0)
		for i, h := range row {
			residue.Add(&residue, x.Mul(h, weights[i]))
		}
		if residue.Mod(&residue, m).Sign() == 0 {
			continue
		}
		if minus.QuoRem(&residue, divisor, &x); x.Sign() == 0 {
			for i, p := range pivot[:j] {
				if p.Sign() != 0 {
					row[i].Sub(row[i], x.Mul(&minus, p)).Mod(row[i], l.modulus)
				}
			}
			continue
		}
		gcd.GCD(&u, &v, divisor, &residue)
		times.Quo(divisor, &gcd)
		minus.Quo(&residue, &gcd)
		divisor.Set(&gcd)
		for i, h := range row {
			old.Set(h)
			h.Mul(h, &times).Sub(h, x.Mul(&minus, pivot[i]))
			if i < j {
				h.Mod(h, l.modulus)
			}
			pivot[i].Mul(pivot[i], &u).Add(pivot[i], x.Mul(&old, &v)).Mod(pivot[i], l.modulus)
		}
	}
}
