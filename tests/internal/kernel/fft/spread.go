package fft

import (
	"context"
	"encoding/binary"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/word"
)

const byteTableSize = 256 * rowSize

// A byteTable has a row for each byte: the transform of its bits, lowest first.
type byteTable [byteTableSize]float64

func (t *byteTable) row(b uint8) *row { return (*row)(t[int(b)*rowSize:]) }

func newByteTable(ctx context.Context) *byteTable {
	t, roots := (*byteTable)(mem.Dirty[float64](ctx, byteTableSize)), newRoots(lanes)
	for b := range 256 {
		for lane := range lanes {
			var sum number
			for bit := range 8 {
				sum = sum.plus(roots.power(bit * lane % lanes).times(number{re: float64(b>>bit&1*2 - 1)}))
			}
			t.row(uint8(b)).set(lane, sum)
		}
	}
	return t
}

// teeth has the bits of each byte, highest first, in the low bits of eight bytes.
var teeth = func() (teeth [256]uint64) {
	for b := range teeth {
		for bit := range 8 {
			teeth[b] |= uint64(b>>(7-bit)&1) << (8 * bit)
		}
	}
	return teeth
}()

// comb cuts a string into eight parts, and sets bit p of dst[j] to bit j of part p.
func comb(dst []uint8, str []uint64) {
	if len(dst) < 64 {
		clear(dst)
		for i := range 8 * len(dst) {
			dst[i%len(dst)] |= uint8(str[i/64]>>(63-i%64)&1) << (i / len(dst))
		}
		return
	}
	size := len(dst) / 8
	part := func(p int) []uint8 { return word.Cast[uint8](str)[p*size:][:size] }
	a, b, c, d, e, f, g, h := part(0), part(1), part(2), part(3), part(4), part(5), part(6), part(7)
	for i := range size {
		low := teeth[a[i]] + 2*teeth[b[i]] + 4*(teeth[c[i]]+2*teeth[d[i]])
		high := teeth[e[i]] + 2*teeth[f[i]] + 4*(teeth[g[i]]+2*teeth[h[i]])
		// In memory the bytes of a word run backwards.
		binary.LittleEndian.PutUint64(dst[8*(i^7):], low+16*high)
	}
}

// spread takes the first step. Each row becomes the transform of a byte of one
// string, plus i times that of the other.
func spread(rows []float64, first, second []uint8, firstTable, secondTable *byteTable) {
	for j := range first {
		out, re, im := (*row)(rows[j*rowSize:]), firstTable.row(first[j]), secondTable.row(second[j])
		for lane := range lanes {
			out.set(lane, re.at(lane).plusI(im.at(lane)))
		}
	}
}
