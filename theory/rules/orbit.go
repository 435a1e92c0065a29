package rules

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"github.com/crush-rng/crush/theory/internal/twofold"
)

// An orbit is points k, kg, kg², …. Entry i of its correlation with another is
// the sum over j of its own excess at j times the other's shape at i+j.
type orbit struct {
	members     []uint32
	correlation []twofold.Number

	// The spectra in floats. Size is the product of the norms of their sequences.
	shapes, excess, mixed []complex128
	sequence              []float64
	size, shapesNorm      float64
	// The spectra to 31 digits, made only if floats cannot choose.
	preciseShapes, preciseExcess, preciseMixed []twofold.Complex
}

// padded returns the length of the transforms, a power of two. Unless the orbit
// has that length, the shapes go round it twice, and the excess is padded with 0.
func (o *orbit) padded() int {
	length := uint(len(o.members))
	if length > 1 && bits.OnesCount(length) == 1 {
		return int(length)
	}
	return 2 << bits.Len(length-1)
}

// transform brings the spectra in floats up to date.
func (o *orbit) transform(ctx context.Context, b *builder, f fourier) {
	size := o.padded()
	if o.sequence == nil {
		o.sequence, o.correlation = make([]float64, size), make([]twofold.Number, len(o.members))
		o.shapes, o.excess, o.mixed = make([]complex128, size/2+1), make([]complex128, size/2+1), make([]complex128, size/2+1)
		for i := range o.sequence {
			o.sequence[i] = b.shapes[o.members[i%len(o.members)]].Hi
		}
		o.shapesNorm = math.Sqrt(floats.Dot(o.sequence, o.sequence))
		f.forward(ctx, o.shapes, o.sequence)
	}
	for i, k := range o.members {
		o.sequence[i] = b.excess[k].Hi
	}
	clear(o.sequence[len(o.members):])
	o.size = o.shapesNorm * math.Sqrt(floats.Dot(o.sequence, o.sequence))
	f.forward(ctx, o.excess, o.sequence)
}

func (o *orbit) correlate(ctx context.Context, other *orbit, f fourier) {
	for i, shape := range other.shapes {
		o.mixed[i] = shape * cmplx.Conj(o.excess[i])
	}
	f.backward(ctx, o.sequence, o.mixed)
	scale := 2 / float64(len(o.sequence))
	for i := range o.correlation {
		o.correlation[i] = twofold.Of(o.sequence[i] * scale)
	}
}

// transformPrecisely is transform to 31 digits.
func (o *orbit) transformPrecisely(ctx context.Context, b *builder, f twofold.Fourier) {
	size := o.padded()
	if o.preciseShapes == nil {
		o.preciseShapes, o.preciseExcess = make([]twofold.Complex, size), make([]twofold.Complex, size)
		// With one coset a spectrum is used once, and can be written over.
		o.preciseMixed = o.preciseExcess
		if len(b.group.units) > b.group.order {
			o.preciseMixed = make([]twofold.Complex, size)
		}
		for i := range o.preciseShapes {
			o.preciseShapes[i].Re = b.shapes[o.members[i%len(o.members)]]
		}
		f.Forward(ctx, o.preciseShapes)
	}
	clear(o.preciseExcess)
	for i, k := range o.members {
		o.preciseExcess[i].Re = b.excess[k]
	}
	f.Forward(ctx, o.preciseExcess)
}

func (o *orbit) correlatePrecisely(ctx context.Context, other *orbit, f twofold.Fourier) {
	for i, shape := range other.preciseShapes {
		o.preciseMixed[i] = shape.Mul(o.preciseExcess[i].Conj())
	}
	f.Backward(ctx, o.preciseMixed)
	for i := range o.correlation {
		o.correlation[i] = o.preciseMixed[i].Re.Over(float64(len(o.preciseMixed)))
	}
}
