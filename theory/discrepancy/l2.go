package discrepancy

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/parallel"
	"github.com/crush-rng/crush/theory/internal/twofold"
)

// L2 has three discrepancies. Each is the root mean square, over a family of
// boxes, of a box's volume less the share of the points that it holds.
type L2 struct {
	// Star takes the boxes with a corner at the origin (Warnock's formula).
	Star float64
	// Centred takes those with a corner at the nearest corner of the cube, and
	// WrapAround all the boxes of the torus. Both add up every projection, as
	// Hickernell (1998) defines them.
	Centred, WrapAround float64
}

// maxL2Dimensions keeps 3^-d, the scale of the squared L2-star, within a float.
const maxL2Dimensions = 600

// L2 returns the L2 discrepancies, in time that grows as d·n², or as n·log n in
// one dimension. They do not apply past 600 dimensions. If they could not end by
// the deadline of ctx, the error is [theory.ErrTooLarge].
func (s *Sample) L2(ctx context.Context, o Options) (L2, error) {
	n := int(s.Len())
	switch {
	case n == 0:
		return L2{}, errNoPoints
	case s.dims == 1:
		return lineL2(s.column(0)), nil
	case s.dims > maxL2Dimensions:
		return L2{}, fmt.Errorf("an L2 discrepancy %w in %d dimensions: past %d it leaves the range of floats", theory.ErrNotApplicable, s.dims, maxL2Dimensions)
	}
	if err := parallel.Afford(ctx, o.Workers, 0.75*float64(n)*float64(n)*float64(s.dims)); err != nil {
		return L2{}, err
	}
	columns := make([][]float64, s.dims)
	for j := range columns {
		columns[j] = s.column(j)
	}
	// rows[k][i] is what point i and those before it add to kernel k.
	var rows [kernels][]twofold.Number
	for k := range rows {
		rows[k] = make([]twofold.Number, n)
	}
	meter := &parallel.Meter{Report: o.Progress, Total: n * (n + 1) / 2}
	if err := parallel.For(ctx, o.Workers, n, func(i int) {
		for k, sum := range rowSums(columns, i) {
			rows[k][i] = sum
		}
		meter.Add(i + 1)
	}); err != nil {
		return L2{}, err
	}
	root := func(k int, constant twofold.Number) float64 {
		return math.Sqrt(max(0, twofold.Sum(rows[k]).Over(float64(n)).Over(float64(n)).Add(constant).Hi))
	}
	return L2{
		Star:       root(star, twofold.Quotient(1, 3).Pow(s.dims)),
		Centred:    root(centred, twofold.Quotient(13, 12).Pow(s.dims)),
		WrapAround: root(wrapped, twofold.Quotient(4, 3).Pow(s.dims).Times(-1)),
	}, nil
}

// The kernels, in the order of the fields of L2.
const (
	star = iota
	centred
	wrapped
	kernels
)

// rowSums returns n² times the terms of each squared discrepancy that belong to
// point i: its pairs with itself and the points before it, less its integral.
func rowSums(columns [][]float64, i int) (sums [kernels]twofold.Number) {
	var products [256][kernels]float64
	for start := 0; start <= i; start += len(products) {
		block := products[:min(len(products), i+1-start)]
		for p := range block {
			block[p] = [kernels]float64{2, 2, 2} // for the pair in both orders
		}
		if own := i - start; own < len(block) {
			block[own] = [kernels]float64{1, 1, 1}
		}
		for _, column := range columns {
			multiplyPairs(block, column[i], column[start:])
		}
		// A long sum in floats would lose the digits that the figure is made of.
		for few := range slices.Chunk(block, 16) {
			var a, b, c float64
			for p := range few {
				a, b, c = a+few[p][star], b+few[p][centred], c+few[p][wrapped]
			}
			for k, sum := range [kernels]float64{a, b, c} {
				sums[k] = sums[k].Add(twofold.Of(sum))
			}
		}
	}
	one := twofold.Of(1)
	starIntegral := twofold.Of(2 * float64(len(columns[0])))
	centredIntegral := starIntegral
	for _, column := range columns {
		x, fromCentre := column[i], math.Abs(column[i]-0.5)
		starIntegral = starIntegral.Mul(one.Sub(twofold.Of(x).Times(x))).Times(0.5)
		centredIntegral = centredIntegral.Mul(one.Add(twofold.Of(1 - fromCentre).Times(fromCentre / 2)))
	}
	sums[star], sums[centred] = sums[star].Sub(starIntegral), sums[centred].Sub(centredIntegral)
	return sums
}

// multiplyPairs multiplies in one coordinate's factor for each pair (x, ys[p]).
func multiplyPairs(products [][kernels]float64, x float64, ys []float64) {
	own := 2 + math.Abs(x-0.5)
	for p, y := range ys[:len(products)] {
		apart, product := math.Abs(x-y), &products[p]
		// This is 1 - max(x, y), without the cost of a comparison.
		product[star] *= ((1 - x) + (1 - y) - apart) / 2
		product[centred] *= (own + math.Abs(y-0.5) - apart) / 2
		product[wrapped] *= 1.5 - float64(apart*(1-apart))
	}
}

// lineL2 is L2 in one dimension, where sorting leaves only sums of squares. The
// centred discrepancy is then the star, and the square of the wrap-around is
// twice the variance of the local discrepancy.
func lineL2(xs []float64) L2 {
	slices.Sort(xs)
	n := float64(len(xs))
	var sum, squares twofold.Number
	for i, x := range xs {
		off := twofold.Of(x).Sub(twofold.Quotient(float64(i)+0.5, n))
		sum, squares = sum.Add(off), squares.Add(off.Mul(off))
	}
	mean := sum.Over(n)
	square := squares.Over(n).Add(twofold.Quotient(1, 12*n).Over(n))
	return L2{math.Sqrt(square.Hi), math.Sqrt(square.Hi), math.Sqrt(2 * square.Sub(mean.Mul(mean)).Hi)}
}

// RandomL2 returns the root mean square of each discrepancy over independent
// uniform points, so many in so many dimensions.
func RandomL2(count uint64, dims int) L2 {
	root := func(diagonal, integral float64) float64 {
		return math.Sqrt((math.Pow(diagonal, float64(dims)) - math.Pow(integral, float64(dims))) / float64(count))
	}
	return L2{root(1.0/2, 1.0/3), root(5.0/4, 13.0/12), root(3.0/2, 4.0/3)}
}
