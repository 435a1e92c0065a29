package reduce

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func random(rng *rand.Rand, bits int) *big.Int {
	n := new(big.Int)
	for range bits/64 + 1 {
		n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(rng.Uint64()))
	}
	return n.Rsh(n, uint(64-bits%64))
}

// congruence is the lattice of the h with h·weights = 0 modulo m, where the
// first weight is 1. Its determinant is m.
type congruence struct {
	m       *big.Int
	weights []*big.Int
}

func newCongruence(rng *rand.Rand, n, bits int) congruence {
	c := congruence{m: random(rng, bits), weights: []*big.Int{big.NewInt(1)}}
	c.m.SetBit(c.m, bits, 1)
	for range n - 1 {
		// Short weights make some vectors far shorter than the others.
		size := bits
		if rng.IntN(4) == 0 && n < 20 {
			size = 1 + rng.IntN(bits)
		}
		c.weights = append(c.weights, random(rng, size))
	}
	return c
}

func (c congruence) basis() [][]*big.Int {
	rows := [][]*big.Int{{c.m}}
	for j := 1; j < len(c.weights); j++ {
		row := slices.Repeat([]*big.Int{new(big.Int)}, j+1)
		row[0], row[j] = new(big.Int).Neg(c.weights[j]), big.NewInt(1)
		rows = append(rows, row)
	}
	return rows
}

func (c congruence) has(h []*big.Int) bool {
	sum := innerProduct(h, c.weights)
	return sum.Mod(sum, c.m).Sign() == 0
}

func innerProduct(x, y []*big.Int) *big.Int {
	sum := new(big.Int)
	for i := range x {
		sum.Add(sum, new(big.Int).Mul(x[i], y[i]))
	}
	return sum
}

// checkReduced holds a basis to the lattice and to LLL's condition, in exact
// arithmetic. Fraction-free elimination leaves the Gram determinants on the
// diagonal.
func (c congruence) checkReduced(t *testing.T, rows [][]*big.Int) {
	t.Helper()
	n := len(rows)
	if n != len(c.weights) {
		t.Fatalf("%d vectors for rank %d", n, len(c.weights))
	}
	gram := make([][]*big.Int, n)
	for i, row := range rows {
		if !c.has(row) {
			t.Fatalf("%v is not in the lattice", row)
		}
		for _, other := range rows {
			gram[i] = append(gram[i], innerProduct(row, other))
		}
	}
	dets := []*big.Int{big.NewInt(1)}
	for k := range n {
		for i := k + 1; i < n; i++ {
			for j := k + 1; j < n; j++ {
				x := gram[i][j]
				x.Mul(x, gram[k][k]).Sub(x, new(big.Int).Mul(gram[i][k], gram[k][j])).Quo(x, dets[k])
			}
		}
		dets = append(dets, gram[k][k])
	}
	if dets[n].Cmp(new(big.Int).Mul(c.m, c.m)) != 0 {
		t.Fatal("the vectors span only part of the lattice")
	}
	for k := 1; k < n; k++ {
		ratio, _ := new(big.Rat).SetFrac(new(big.Int).Mul(dets[k+1], dets[k-1]), new(big.Int).Mul(dets[k], dets[k])).Float64()
		if ratio < lovasz-slack*slack-1e-6 {
			t.Fatalf("Gram–Schmidt vector %d falls to %g of the one before", k, ratio)
		}
	}
}

func TestReductionKeepsTheLattice(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		bits := []int{8, 61, 62, 63, 64, 130, 299, 302, 700, 2500}[rng.IntN(10)]
		c := newCongruence(rng, 2+rng.IntN(6), bits)
		b := New(c.basis())
		// Vectors that depend on the others must vanish.
		b.Add(c.basis()[1])
		b.Add([]*big.Int{new(big.Int).Mul(c.m, random(rng, 70))})
		b.Add(nil)
		if err := b.LLL(t.Context()); err != nil {
			t.Fatal(err)
		}
		c.checkReduced(t, b.Vectors())
		if err := b.BKZ(t.Context(), 4); err != nil {
			t.Fatal(err)
		}
		c.checkReduced(t, b.Vectors())
	}
}

func TestBKZBeatsLLL(t *testing.T) {
	c := newCongruence(rand.New(rand.NewPCG(2, 2)), 44, 250)
	b := New(c.basis())
	if err := b.LLL(t.Context()); err != nil {
		t.Fatal(err)
	}
	before, _ := b.Best()
	if err := b.BKZ(t.Context(), 25); err != nil {
		t.Fatal(err)
	}
	c.checkReduced(t, b.Vectors())
	if after, _ := b.Best(); after.Norm.Cmp(before.Norm) >= 0 {
		t.Errorf("squared length %d after BKZ, and %d before", after.Norm, before.Norm)
	}
}

// shorter reports whether the lattice has a nonzero vector of squared length
// below norm, by trying every integer vector that starts with h.
func (c congruence) shorter(h []*big.Int, norm int64) bool {
	if len(h) == len(c.weights) {
		return innerProduct(h, h).Sign() > 0 && c.has(h)
	}
	for x := int64(0); x*x < norm; x++ {
		if c.shorter(append(h, big.NewInt(x)), norm-x*x) || x > 0 && c.shorter(append(h, big.NewInt(-x)), norm-x*x) {
			return true
		}
	}
	return false
}

func TestShortestAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		c := newCongruence(rng, 2+rng.IntN(9), 3+rng.IntN(9))
		v, err := New(c.basis()).Shortest(t.Context())
		if err != nil || !c.has(v.Entries) || v.Norm.Sign() == 0 || innerProduct(v.Entries, v.Entries).Cmp(v.Norm) != 0 {
			t.Fatalf("%v: got %v, %v", c, v, err)
		}
		if c.shorter(nil, v.Norm.Int64()) {
			t.Fatalf("%v has a vector shorter than %v", c, v)
		}
	}
}

// The two shortest vectors differ by far less than floating point can see.
func TestShortestSettlesNearTiesExactly(t *testing.T) {
	for _, bits := range []uint{70, 400, 3000} {
		n := new(big.Int).Lsh(big.NewInt(1), bits)
		v, err := New([][]*big.Int{{new(big.Int).Add(n, big.NewInt(1))}, {new(big.Int), n}}).Shortest(t.Context())
		if err != nil || v.Entries[1].Cmp(n) != 0 {
			t.Errorf("at %d bits: %v, %v", bits, v.Entries, err)
		}
	}
}

func TestErrors(t *testing.T) {
	if _, err := New([][]*big.Int{{new(big.Int)}}).Shortest(t.Context()); err == nil {
		t.Error("the zero lattice has a shortest vector")
	}
	if err := new(Basis).BKZ(t.Context(), MaxRank+1); err == nil {
		t.Error("too large a block is accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c := newCongruence(rand.New(rand.NewPCG(4, 4)), 60, 400)
	if v, err := New(c.basis()).Shortest(ctx); !errors.Is(err, context.Canceled) || !c.has(v.Entries) {
		t.Errorf("a cancelled search gives %v, %v", v, err)
	}
}
