//go:build !purego

package scan

import (
	"github.com/crush-rng/crush/internal/machine/cpu"
	"github.com/crush-rng/crush/internal/machine/word"
)

//go:noescape
func couponLengthsAVX512(lengths, steps, cells *uint8, n int, missing *[64]uint8)

//go:noescape
func couponsAVX2(counts *[64]int64, cells *uint8, start, last, most int, sets *[2][16]uint8) (next, finished int)

// collectAVX2 takes a whole collection at a time, which pays if it is long. The kernel looks
// at 64 cells, so it leaves the last to Go.
func (c *Coupons) collectAVX2(start, end, most int) (next, finished int, ok bool) {
	if !cpu.AVX2 || c.kinds < 7 || c.kinds > 16 {
		return 0, 0, false
	}
	// Each cell brings its own kind, and those that do not exist.
	var sets [2][16]uint8
	for cell := range 16 {
		set := 1<<cell | -1<<c.kinds
		sets[0][cell], sets[1][cell] = uint8(set), uint8(set>>8)
	}
	start, finished = couponsAVX2(&c.Counts, &c.cells[0], start, end-64, most, &sets)
	next, more := c.collect(start, end, most-finished)
	return next, finished + more, true
}

// couponTables serve the AVX-512 path. Where a collection starts depends on the
// one before, so that path finds the length from every start at once, and then
// hops along the starts that count.
type couponTables struct {
	// missing has, for each eight kinds, those that a cell is not.
	missing [][64]uint8
	// steps are the lengths, but at most MaxDraws.
	lengths, steps []uint8
}

func newCouponTables(kinds int) couponTables {
	t := couponTables{lengths: word.Aligned[uint8](Block + 2*margin), steps: word.Aligned[uint8](Block + 2*margin)}
	for first := 0; first < kinds; first += 8 {
		var missing [64]uint8
		for cell := range missing {
			missing[cell] = 1<<min(8, kinds-first) - 1
			if cell >= first {
				missing[cell] &^= 1 << (cell - first)
			}
		}
		t.missing = append(t.missing, missing)
	}
	return t
}

// collectVector does the work of collect, if it can.
func (c *Coupons) collectVector(start, end, most int) (next, finished int, ok bool) {
	if !cpu.IceLake {
		return c.collectAVX2(start, end, most)
	}
	t := &c.vector
	if t.missing == nil {
		*t = newCouponTables(c.kinds)
	}
	// What lies beyond end can only finish collections that pass it, and those wait.
	n := (end + 63) &^ 63
	clear(t.lengths[:n])
	for i := range t.missing {
		couponLengthsAVX512(&t.lengths[0], &t.steps[0], &c.cells[0], n, &t.missing[i])
	}
	lengths, steps := t.lengths[:end], t.steps[:end]
	for ; finished < most && uint(start) < uint(end); finished++ {
		after := start + int(steps[start])
		if after > end {
			break
		}
		c.Counts[lengths[start]&63]++
		start = after
	}
	return start, finished, true
}
