package fft

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
)

// A step splits each block of rows, a remainder modulo x^blockRows - t^radix, into
// the remainders modulo the factors of that.
type step struct {
	radix, blockRows int
	// twiddles has radix-1 rows for each block: t, t² and so on in each lane.
	twiddles []float64
}

// plan returns the steps that follow the first, for strings of n bits.
func plan(ctx context.Context, n int) []step {
	var steps []step
	roots := newRoots(n)
	for size := n / lanes; size > 1; size /= steps[len(steps)-1].radix {
		s, blocks := step{radix: 4, blockRows: size}, n/lanes/size
		if bits.TrailingZeros(uint(size))%2 == 1 {
			s.radix = 2
		}
		s.twiddles = mem.Dirty[float64](ctx, blocks*(s.radix-1)*rowSize)
		rest, part := s.twiddles, size/s.radix
		for block := range blocks {
			// The block's lowest frequency is its index, read backwards.
			lowest := lanes * int(bits.Reverse32(uint32(block))>>(32-bits.TrailingZeros(uint(blocks))))
			for power := 1; power < s.radix; power, rest = power+1, rest[rowSize:] {
				out := (*row)(rest)
				for lane := range lanes {
					out.set(lane, roots.power((lowest+lane)*part*power))
				}
			}
		}
		steps = append(steps, s)
	}
	return steps
}

// apply takes the step on whole blocks, the first of which has the given index.
func (s step) apply(rows []float64, first int) {
	twiddles, part := s.twiddles[first*(s.radix-1)*rowSize:], s.blockRows/s.radix*rowSize
	switch {
	case splitVector(s.radix, rows, twiddles, part):
	case s.radix == 2:
		halve(rows, twiddles, part)
	case s.radix == 5:
		fifth(rows, twiddles, part)
	default:
		quarter(rows, twiddles, part)
	}
}

// halve splits blocks of two parts, each of that many floats.
func halve(rows, twiddles []float64, part int) {
	for ; len(rows) > 0; rows, twiddles = rows[2*part:], twiddles[rowSize:] {
		t := (*row)(twiddles)
		for i := 0; i < part; i += rowSize {
			low, high := (*row)(rows[i:]), (*row)(rows[part+i:])
			for lane := range lanes {
				a, b := low.at(lane), high.at(lane).times(t.at(lane))
				low.set(lane, a.plus(b))
				high.set(lane, a.minus(b))
			}
		}
	}
}

// quarter splits blocks of four parts. It leaves them as halving twice would.
func quarter(rows, twiddles []float64, part int) {
	for ; len(rows) > 0; rows, twiddles = rows[4*part:], twiddles[3*rowSize:] {
		t1, t2, t3 := (*row)(twiddles), (*row)(twiddles[rowSize:]), (*row)(twiddles[2*rowSize:])
		for i := 0; i < part; i += rowSize {
			r0, r1, r2, r3 := (*row)(rows[i:]), (*row)(rows[part+i:]), (*row)(rows[2*part+i:]), (*row)(rows[3*part+i:])
			for lane := range lanes {
				a, c := r0.at(lane), r2.at(lane).times(t2.at(lane))
				a, c = a.plus(c), a.minus(c)
				b, d := r1.at(lane).times(t1.at(lane)), r3.at(lane).times(t3.at(lane))
				b, d = b.plus(d), b.minus(d)
				r0.set(lane, a.plus(b))
				r1.set(lane, a.minus(b))
				r2.set(lane, c.plusI(d))
				r3.set(lane, c.minusI(d))
			}
		}
	}
}

// The constants of a split in five, from the angle of a fifth of a turn.
const (
	meanCosine = -0.25               // (cos 72° + cos 144°) / 2
	halfSpread = 0.55901699437494742 // (cos 72° - cos 144°) / 2
	sine72     = 0.95105651629515357
	sine144    = 0.58778525229247313
)

// fifth splits blocks of five parts.
func fifth(rows, twiddles []float64, part int) {
	for ; len(rows) > 0; rows, twiddles = rows[5*part:], twiddles[4*rowSize:] {
		t1, t2, t3, t4 := (*row)(twiddles), (*row)(twiddles[rowSize:]), (*row)(twiddles[2*rowSize:]), (*row)(twiddles[3*rowSize:])
		for i := 0; i < part; i += rowSize {
			r0, r1, r2 := (*row)(rows[i:]), (*row)(rows[part+i:]), (*row)(rows[2*part+i:])
			r3, r4 := (*row)(rows[3*part+i:]), (*row)(rows[4*part+i:])
			for lane := range lanes {
				b, e := r1.at(lane).times(t1.at(lane)), r4.at(lane).times(t4.at(lane))
				b, e = b.plus(e), b.minus(e)
				c, d := r2.at(lane).times(t2.at(lane)), r3.at(lane).times(t3.at(lane))
				c, d = c.plus(d), c.minus(d)
				a, sum, spread := r0.at(lane), b.plus(c), b.minus(c).scaled(halfSpread)
				r0.set(lane, a.plus(sum))
				a = a.plus(sum.scaled(meanCosine))
				even, odd := a.plus(spread), e.scaled(sine72).plus(d.scaled(sine144))
				r1.set(lane, even.plusI(odd))
				r4.set(lane, even.minusI(odd))
				even, odd = a.minus(spread), e.scaled(sine144).minus(d.scaled(sine72))
				r2.set(lane, even.plusI(odd))
				r3.set(lane, even.minusI(odd))
			}
		}
	}
}
