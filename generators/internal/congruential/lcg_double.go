package congruential

import (
	"math/big"
	"math/bits"

	"github.com/crush-rng/crush/generators/internal/binstate"
	"github.com/crush-rng/crush/generators/internal/modular"
	"github.com/crush-rng/crush/internal/machine/word"
)

// wideOf returns n << shift.
func wideOf(n *big.Int, shift uint) binstate.Wide {
	n = new(big.Int).Lsh(n, shift)
	return binstate.Wide{Low: modular.Word(n, 0), High: modular.Word(n, 1)}
}

// bigOf undoes wideOf.
func bigOf(x binstate.Wide, shift uint) *big.Int {
	n := new(big.Int).SetUint64(x.High)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(x.Low)).Rsh(n, shift)
}

// A doubleTable is like a [binaryTable] for a modulus up to 2^128.
type doubleTable struct {
	a, c  [lanes]binstate.Wide
	whole bool // the output is the top 64 bits, not 32
	shift uint
}

func newDoubleTable(step affine, bits int) *doubleTable {
	t := &doubleTable{whole: bits == 64, shift: uint(128 - modular.Size(step.m))}
	for i, f := range step.laneMaps() {
		t.a[i], t.c[i] = wideOf(f.a, 0), wideOf(f.c, t.shift)
	}
	return t
}

type doubleLCG struct {
	*doubleTable
	x binstate.Wide
}

func (g *doubleLCG) Fill(words []uint32) {
	if g.whole {
		g.x = fillDoubles(word.Cast[uint64](words), g.doubleTable, g.x)
	} else {
		g.x = fillDoubles(words, g.doubleTable, g.x)
	}
}

// fillDoubles writes the top bits of the states after x, and returns the last.
func fillDoubles[V uint32 | uint64](values []V, t *doubleTable, x binstate.Wide) binstate.Wide {
	unused := bits.LeadingZeros64(uint64(^V(0)))
	for len(values) > 0 {
		n := min(len(values), lanes)
		for i := range values[:n] {
			values[i] = V(x.MulAdd(t.a[i], t.c[i]).High >> unused)
		}
		x, values = x.MulAdd(t.a[n-1], t.c[n-1]), values[n:]
	}
	return x
}

func (g *doubleLCG) state() []*big.Int         { return []*big.Int{bigOf(g.x, g.shift)} }
func (g *doubleLCG) setState(state []*big.Int) { g.x = wideOf(state[0], g.shift) }
