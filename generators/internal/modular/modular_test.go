package modular

import (
	"math"
	"math/big"
	"math/bits"
	"testing"

	"pgregory.net/rapid"
)

func TestBits(t *testing.T) {
	for m, want := range map[uint64]int{
		2: 1, 3: 1, 10: 3, 65521: 15, 1 << 24: 24, 1e9: 29, 1<<31 - 1: 31, 1<<31 - 21069: 31, 1<<31 + 11: 31,
		3 << 30: 31, 1<<32 - 209: 32, 1 << 48: 32,
	} {
		if got := Bits(Bigs(m)[0]); got != want {
			t.Errorf("modulus %d carries %d bits, not %d", m, got, want)
		}
	}
}

func TestRingAgreesWithBigIntegers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		largest := max(rapid.Uint64().Draw(t, "m-1")>>rapid.IntRange(0, 63).Draw(t, "shift"), 1)
		m := new(big.Int).Add(Bigs(largest)[0], big.NewInt(1))
		ring := NewRing(m)
		residue := rapid.Uint64Range(0, largest)
		// The third is just past the start of a word, where Scale must be exact.
		edge := Fraction(new(big.Int).Mul(m, Bigs(rapid.Uint32().Draw(t, "word"))[0]), Power(32), 0)
		xs := append(Bigs(residue.Draw(t, "x"), largest-residue.Draw(t, "y")), edge.Mod(edge, m))
		aligned, words := make([]uint64, len(xs)), make([]uint32, len(xs))
		ring.Align(aligned, xs)
		ring.Scale(words, aligned)
		for i, x := range xs {
			if want := new(big.Int).Lsh(x, 32); want.Quo(want, m).Uint64() != uint64(words[i]) {
				t.Errorf("%v scales to %d, not %v", x, words[i], want)
			}
		}
		got := ring.Residues([]uint64{ring.Add(aligned[0], aligned[1]), ring.Sub(aligned[0], aligned[1])})
		for i, want := range []*big.Int{new(big.Int).Add(xs[0], xs[1]), new(big.Int).Sub(xs[0], xs[1])} {
			if want.Mod(want, m).Cmp(got[i]) != 0 {
				t.Errorf("operation %d gives %v, not %v", i, got[i], want)
			}
		}
		if !ring.Binary() {
			low := math.MaxUint64 - rapid.Uint64().Draw(t, "low")
			quotient, rest := ring.QuoRem(aligned[1], low)
			if q, r := bits.Div64(aligned[1], low, ring.Modulus); q != quotient || r != rest {
				t.Errorf("the division gives %d and %d, not %d and %d", quotient, rest, q, r)
			}
		}
	})
}

func TestAdvanceEqualsStepping(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := Power(rapid.IntRange(2, 140).Draw(t, "size"))
		m.Sub(m, big.NewInt(rapid.Int64Range(0, 2).Draw(t, "less")))
		order, n := rapid.IntRange(1, 9).Draw(t, "order"), rapid.IntRange(0, 100).Draw(t, "n")
		random := make([]*big.Int, 2*order)
		for i := range random {
			x := new(big.Int).SetBytes(rapid.SliceOfN(rapid.Byte(), 18, 18).Draw(t, "residue"))
			random[i] = x.Mod(x, m)
		}
		multipliers, x := random[:order], random[order:]
		got := Advance(m, multipliers, x, big.NewInt(int64(n)))
		for range n {
			sum := new(big.Int)
			for i, a := range multipliers {
				sum.Add(sum, new(big.Int).Mul(a, x[len(x)-1-i]))
			}
			x = append(x, sum.Mod(sum, m))
		}
		for i, want := range x[n:] {
			if got[i].Cmp(want) != 0 {
				t.Fatalf("value %d is %v, not %v", i, got[i], want)
			}
		}
	})
}

func TestDecodeRefusesWhatIsNoResidue(t *testing.T) {
	layout := Layout(Bigs[uint64](256, 1000))
	if state, err := layout.Decode([]byte{255, 0xe7, 3}); err != nil || state[0].Int64() != 255 || state[1].Int64() != 999 {
		t.Errorf("the largest state decodes as %v, %v", state, err)
	}
	for _, data := range [][]byte{nil, {1, 2}, {1, 0xe8, 3}} {
		if _, err := layout.Decode(data); err == nil {
			t.Errorf("%v is taken", data)
		}
	}
}
