// Package lincomp follows the linear complexity of a string of bits as it grows:
// the length of the shortest linear feedback shift register that writes it.
package lincomp

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/math/gf2poly"
)

// Profile returns the linear complexity of the first n bits of a string, most
// significant bit first. On the way it calls jump, unless that is nil, for each
// bit at which the complexity grows, with the amount. The only error is the
// context's.
//
// It takes the steps of Berlekamp and Massey's algorithm, by divide and conquer.
// The steps depend only on two series: the discrepancies that the current register
// has from here on, and those that the previous one had from where it failed. Any
// k steps read k terms of each, and amount to a matrix of polynomials.
func Profile(ctx context.Context, s []uint64, n int, jump func(at, size int)) (int, error) {
	current := make(gf2poly.Poly, (n+63)/64)
	for i := range current {
		current[i] = bits.Reverse64(s[i])
	}
	// By convention the empty register failed just before the first bit.
	previous := current.Lsh(1).Add(gf2poly.Poly{1})
	w := walk{ctx: ctx, jump: jump}
	w.steps(pair{current, previous}, n, false)
	return w.complexity, ctx.Err()
}

// A pair is the two series, or the polynomials that multiply them.
type pair struct{ current, previous gf2poly.Poly }

// A matrix stands for k steps. The product of a row with the series before them is
// x^k times that series after them.
type matrix struct{ current, previous pair }

// A walk is the state of the algorithm, apart from the series.
type walk struct {
	ctx            context.Context
	at, complexity int
	jump           func(at, size int)
}

// steps takes n steps, and returns their matrix if it is wanted.
func (w *walk) steps(series pair, n int, wanted bool) matrix {
	if w.ctx.Err() != nil {
		return matrix{}
	}
	if n <= 64 {
		return w.wordSteps(lowWord(series.current), lowWord(series.previous), n)
	}
	words := (n + 63) / 64
	series = pair{lowWords(series.current, words), lowWords(series.previous, words)}
	half := words / 2 * 64
	first := w.steps(series, half, true)
	series = pair{w.dot(first.current, series).Rsh(half), w.dot(first.previous, series).Rsh(half)}
	second := w.steps(series, n-half, wanted)
	if !wanted {
		return matrix{}
	}
	left := pair{first.current.current, first.previous.current}
	right := pair{first.current.previous, first.previous.previous}
	return matrix{
		pair{w.dot(second.current, left), w.dot(second.current, right)},
		pair{w.dot(second.previous, left), w.dot(second.previous, right)},
	}
}

// wordSteps takes up to 64 steps, one at a time.
func (w *walk) wordSteps(current, previous uint64, n int) matrix {
	// The rows of the matrix are (a, b) and (c, d). The second gains a factor x at
	// each step, but the last factor waits, so that both fit in words.
	var a, b, c, d uint64 = 1, 0, 0, 1
	for step := range n {
		if step > 0 {
			c, d = c<<1, d<<1
		}
		if current&1 == 1 {
			current, a, b = current^previous, a^c, b^d
			if size := w.at + 1 - 2*w.complexity; size > 0 {
				// The register that has just failed becomes the previous one.
				previous, c, d = previous^current, c^a, d^b
				w.complexity += size
				if w.jump != nil {
					w.jump(w.at, size)
				}
			}
		}
		current >>= 1
		w.at++
	}
	return matrix{
		pair{gf2poly.Poly{a}, gf2poly.Poly{b}},
		pair{gf2poly.Poly{c << 1, c >> 63}, gf2poly.Poly{d << 1, d >> 63}},
	}
}

func (w *walk) dot(p, q pair) gf2poly.Poly {
	return w.mul(p.current, q.current).Add(w.mul(p.previous, q.previous))
}

// mul gives up once the context has ended, as one product can take long.
func (w *walk) mul(p, q gf2poly.Poly) gf2poly.Poly {
	if w.ctx.Err() != nil {
		return nil
	}
	return p.Mul(q)
}

func lowWords(p gf2poly.Poly, words int) gf2poly.Poly { return p[:min(len(p), words)] }

func lowWord(p gf2poly.Poly) uint64 {
	if len(p) == 0 {
		return 0
	}
	return p[0]
}
