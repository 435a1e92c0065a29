package fft

import (
	"math"
	"math/bits"
)

// A number is complex. Unlike complex128 it rounds every product, on any machine,
// as the kernels do.
type number struct{ re, im float64 }

func (a number) plus(b number) number  { return number{a.re + b.re, a.im + b.im} }
func (a number) minus(b number) number { return number{a.re - b.re, a.im - b.im} }

// plusI returns a + ib, and minusI returns a - ib.
func (a number) plusI(b number) number  { return number{a.re - b.im, a.im + b.re} }
func (a number) minusI(b number) number { return number{a.re + b.im, a.im - b.re} }

func (a number) times(b number) number {
	return number{float64(a.re*b.re) - float64(a.im*b.im), float64(a.re*b.im) + float64(a.im*b.re)}
}

func (a number) scaled(x float64) number { return number{float64(a.re * x), float64(a.im * x)} }
func (a number) conjugate() number       { return number{a.re, -a.im} }
func (a number) norm() float64           { return float64(a.re*a.re) + float64(a.im*a.im) }

type row [rowSize]float64

func (r *row) at(lane int) number     { return number{r[lane], r[lanes+lane]} }
func (r *row) set(lane int, z number) { r[lane], r[lanes+lane] = z.re, z.im }

// roots gives the n-th roots of unity as products from two short tables.
type roots struct {
	fine, coarse []number
	fineBits     int
}

func newRoots(n int) roots {
	fineBits := bits.Len(uint(n)) / 2
	r := roots{make([]number, 1<<fineBits), make([]number, (n-1)>>fineBits+1), fineBits}
	for e := range r.fine {
		r.fine[e] = turn(float64(e) / float64(n))
	}
	for e := range r.coarse {
		r.coarse[e] = turn(float64(e<<fineBits) / float64(n))
	}
	return r
}

// power returns exp(2πie/n), for e below n.
func (r *roots) power(e int) number {
	return r.coarse[e>>(r.fineBits&63)].times(r.fine[e&(len(r.fine)-1)])
}

func turn(fraction float64) number {
	sin, cos := math.Sincos(2 * math.Pi * fraction)
	return number{cos, sin}
}
