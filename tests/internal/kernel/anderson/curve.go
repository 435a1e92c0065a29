package anderson

import (
	"math"
	"sort"
)

// bodyEdge is the chance on either side that a Curve leaves to the slow function.
const bodyEdge = 0x1p-14

// A Curve evaluates a costly distribution function of positive numbers quickly. In
// the body of the distribution it uses cubics, each for the floats that share their leading
// bits. It is safe for concurrent use.
type Curve struct {
	cdf    func(float64) float64
	shift  uint   // leaves the leading bits of a float
	first  uint64 // the leading bits of the first cubic
	cubics [][4]float64
}

// NewCurve returns the Curve of cdf, for about the given number of evaluations.
// It has 2^fineness cubics from each power of two to the next. Its error is
// 1/3072 of the fourth derivative of cdf, times the fourth power of their width.
func NewCurve(cdf func(float64) float64, fineness int, evaluations int64) *Curve {
	c := &Curve{cdf: cdf, shift: uint(52 - fineness)}
	start := func(leading int) float64 { return math.Float64frombits(uint64(leading) << c.shift) }
	reach := func(p float64) int {
		return sort.Search(int(math.Float64bits(0x1p64)>>c.shift), func(leading int) bool { return cdf(start(leading)) >= p })
	}
	first, end := reach(bodyEdge), reach(1-bodyEdge)-1
	if end <= first || evaluations < 4*int64(end-first) {
		return c
	}
	c.first, c.cubics = uint64(first), make([][4]float64, end-first)
	for i := range c.cubics {
		c.cubics[i] = fitCubic(cdf, start(first+i), start(first+i+1))
	}
	return c
}

// fitCubic returns the cubic in (x-from)/(to-from), constant first, that meets f at
// Chebyshev's nodes between from and to.
func fitCubic(f func(float64) float64, from, to float64) (cubic [4]float64) {
	// These are the zeros of the fourth Chebyshev polynomial, moved to [0, 1].
	nodes := [4]float64{0.038060233744356624, 0.30865828381745514, 0.6913417161825449, 0.9619397662556434}
	for i := range nodes {
		x := from + float64(nodes[i]*(to-from))
		nodes[i], cubic[i] = (x-from)/(to-from), f(x)
	}
	// Take Newton's divided differences, and then multiply his form out.
	for order := 1; order < 4; order++ {
		for i := 3; i >= order; i-- {
			cubic[i] = (cubic[i] - cubic[i-1]) / (nodes[i] - nodes[i-order])
		}
	}
	for order := 2; order >= 0; order-- {
		for i := order; i < 3; i++ {
			cubic[i] -= float64(nodes[order] * cubic[i+1])
		}
	}
	return cubic
}

// Apply replaces each number by the chance of one no greater.
func (c *Curve) Apply(numbers []float64) {
	// A stuck source gives the same number for ever, and seldom in the body.
	last, chance := math.NaN(), 0.0
	for {
		numbers = numbers[c.applyBody(numbers):]
		if len(numbers) == 0 {
			return
		}
		if numbers[0] != last {
			last, chance = numbers[0], c.cdf(numbers[0])
		}
		numbers[0], numbers = chance, numbers[1:]
	}
}

// applyBody replaces numbers until one is outside the body, and returns how many.
func (c *Curve) applyBody(numbers []float64) int {
	cubics, first, shift := c.cubics, c.first, c.shift&63
	rest, scale := uint64(1)<<shift-1, math.Ldexp(1, -int(shift))
	for i, x := range numbers {
		bits := math.Float64bits(x)
		piece := bits>>shift - first
		if piece >= uint64(len(cubics)) {
			return i
		}
		a, t := &cubics[piece], float64(int64(bits&rest))*scale
		numbers[i] = a[0] + float64(t*(a[1]+float64(t*(a[2]+float64(t*a[3])))))
	}
	return len(numbers)
}
