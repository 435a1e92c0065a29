package prob

import "math"

// A largeShape is a gamma or beta distribution that is nearly normal. Near its
// centre, series and continued fractions take up to √shape terms, and the uniform
// expansion (Temme, 1979) takes a fixed few.
//
// Let u be a value's distance from the mean, and w the signed root of twice its
// deviance, both scaled so that u ≈ w near 0. Then u·du/dw = w·(1 + skew·u + bend·u²),
// and the density of w is the normal one times w/u. That ratio is expanded in powers
// of w, and integrated term by term.
type largeShape struct {
	// size is the lesser shape. Skew is in units of 1/√size, and bend in those of 1/size.
	size, skew, bend float64
	// logFactor is what Stirling's formula leaves out of the density.
	logFactor float64
}

const (
	// leastLargeShape and widestRoot bound the size, and w/√size, for which
	// largeTerms terms reach the precision of a float64.
	leastLargeShape = 1e3
	widestRoot      = 0.25
	largeTerms      = 14
)

// tails returns the tails at a value that has the given deviance, and lies above
// the mean or not. It reports false if the expansion does not reach so far.
func (s largeShape) tails(deviance float64, above bool) (Tails, bool) {
	w, unit := math.Sqrt(2*deviance), 1/math.Sqrt(s.size)
	if !(w*unit <= widestRoot) {
		return Tails{}, false
	}
	skew := s.skew
	if !above {
		skew = -skew
	}
	// These are the coefficients of u/w, of its square and of its inverse.
	var ratio, square, inverse [largeTerms]float64
	ratio[0], square[0], inverse[0] = 1, 1, 1
	// These are the moments of w·unit in the normal tail beyond w.
	var moments [largeTerms]float64
	moments[0] = 1
	edge, sum := unit*normalHazard(w), 0.0
	for k := 1; k < largeTerms; k++ {
		square[k], moments[k] = skew*ratio[k-1], edge
		if k >= 2 {
			square[k] += s.bend * square[k-2]
			moments[k] += float64(k-1) / s.size * moments[k-2]
		}
		square[k] *= 2 / float64(k+2)
		cross := 0.0
		for i := 1; i < k; i++ {
			cross += ratio[i] * ratio[k-i]
			inverse[k] -= ratio[i] * inverse[k-i]
		}
		ratio[k] = (square[k] - cross) / 2
		inverse[k] -= ratio[k]
		sum += inverse[k] * moments[k]
		edge *= w * unit
	}
	tail := s.logFactor + normalBeyond(w) + math.Log1p(sum)
	if above {
		return FromRight(tail), true
	}
	return FromLeft(tail), true
}

// largeGamma is [Gamma] near the centre of a large shape.
func largeGamma(x, shape float64) (Tails, bool) {
	return largeShape{size: shape, skew: 1, logFactor: -stirlingError(shape)}.tails(deviance(shape, x), x > shape)
}

// largeBeta is [Beta] near the centre of two large shapes.
func largeBeta(x, y, a, b float64) (Tails, bool) {
	n, size := a+b, min(a, b)
	if size < leastLargeShape {
		return Tails{}, false
	}
	// The lesser of x and y has the more digits.
	above := n*x > a
	if y < x {
		above = n*y < b
	}
	return largeShape{
		size: size, skew: (b - a) / math.Sqrt(n*max(a, b)), bend: -size / n,
		logFactor: stirlingError(n) - stirlingError(a) - stirlingError(b),
	}.tails(deviance(a, n*x)+deviance(b, n*y), above)
}
