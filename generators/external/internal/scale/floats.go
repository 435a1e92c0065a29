package scale

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
)

// A Real is a number of a sample, with the place of its last printed digit.
type Real struct {
	Value    float64
	Decimals int
}

// Exact is the Decimals of a number that was never printed.
const Exact = 300

// A Grid cuts [0, 1) into equal cells, whose indices its Scale maps to bits.
type Grid struct {
	Scale
	// Basis says where the cells come from, such as "6 decimals".
	Basis string

	cells   float64
	floor   bool // a number lies in its cell, not at the middle
	withOne bool // 1 may come, by rounding or by design
}

// Index replaces the bits of float64s by the indices of their cells, up to the
// first that is in none. It returns how many it has replaced.
func (g Grid) Index(values []uint64) int {
	// Just below a half, so that the error of the product decides no tie.
	up := 0.4999
	if g.floor {
		up = 2
	}
	for i, v := range values {
		u := math.Float64frombits(v)
		if !(u >= 0 && u < 1) && (u != 1 || !g.withOne) {
			return i
		}
		x := float64(u * g.cells)
		k := int64(x)
		if x-float64(k) >= up {
			k++
		}
		// The half cells at 0 and at 1 make up one.
		values[i] = uint64(k)
		if uint64(k) > g.Last {
			values[i] = 0
		}
	}
	return len(values)
}

// Top returns the grid that gives the leading n bits, of at most 53, whether the
// numbers carry them or not.
func (g Grid) Top(n int) Grid {
	if n > bits.Len64(g.Last+1)-1 {
		withOne := g.withOne
		g = newGrid(1<<n, g.Basis)
		g.withOne = withOne
	}
	g.Bits = n
	return g
}

func newGrid(cells uint64, basis string) Grid {
	return Grid{Scale: Between(0, cells-1), Basis: basis, cells: float64(cells), withOne: cells <= 1<<singleBits}
}

const (
	singleBits = 24 // in the significand of a float32
	doubleBits = 53
	// fineDecimals are enough for the 32 bits that are taken of numbers on no known grid.
	fineDecimals = 11
)

// InferGrid finds how finely a sample of numbers in [0, 1] divides the interval.
//
// Most generators divide an integer by a constant. If the digits are enough to
// show that constant, the integer comes back exactly. Otherwise the digits
// themselves are the grid.
func InferGrid(sample []Real) Grid {
	upper := slices.DeleteFunc(slices.Clone(sample), func(r Real) bool { return r.Value < 0.5 })
	if len(upper) < 8 {
		upper = sample
	}
	// Large numbers have the fewest decimals, and some of them drop zeros.
	places := make([]int, len(upper))
	for i, r := range upper {
		places[i] = r.Decimals
	}
	slices.Sort(places)
	decimals := max(places[len(places)*9/10], 1)

	l := lattice{sample, decimals, 0x1p-53}
	m := l.binary(1, singleBits)
	single := m == 0 && lattice{upper, decimals, 0x1p-53}.fits(1<<singleBits)
	if single {
		l.rounding = 0x1p-24
		m = l.binary(1, singleBits-4)
	} else if m == 0 {
		m = l.binary(singleBits+1, doubleBits)
	}
	if m == 0 {
		m = l.search()
	}
	switch {
	case m != 0:
		return l.grid(m)
	case single:
		// Rounding to the nearest even float32 has biased the last few bits.
		g := newGrid(1<<16, "rounded to float32")
		g.floor = true
		return g
	case decimals >= fineDecimals:
		g := newGrid(1<<32, "finer than 2^-32")
		g.floor = true
		return g
	}
	return decimalGrid(decimals)
}

// decimalGrid leaves out three bits, about the last digit. The generator may have
// had a grid of its own, a little finer, and then some cells hold one point more
// than others.
func decimalGrid(decimals int) Grid {
	basis := fmt.Sprintf("%d decimals", decimals)
	if decimals == 1 {
		basis = "1 decimal"
	}
	g := newGrid(uint64(math.Pow10(decimals)), basis)
	g.withOne = true
	if decimals >= 4 {
		g.Bits -= 3
	}
	return g
}

// A lattice looks for an m such that a sample's numbers are multiples of 1/m.
type lattice struct {
	sample   []Real
	decimals int
	rounding float64 // the relative error of the arithmetic that made them
}

func (l lattice) grid(m uint64) Grid {
	if d := int(math.Round(math.Log10(float64(m)))); float64(m) == math.Pow10(d) {
		return decimalGrid(d)
	}
	even := func(r Real) bool { return int64(math.Round(r.Value*float64(m)))%2 == 0 }
	if m%2 == 0 && m >= 4 && len(l.sample) >= 32 && !slices.ContainsFunc(l.sample, even) {
		g := newGrid(m/2, "odd multiples of "+reciprocal(m))
		g.floor = true
		return g
	}
	g := newGrid(m, "multiples of "+reciprocal(m))
	// Dividing by the greatest integer, as in rand()/RAND_MAX, gives 1 a cell too.
	if m&(m+1) == 0 && (m > 1<<12 || slices.ContainsFunc(l.sample, func(r Real) bool { return r.Value == 1 })) {
		g.Scale, g.withOne = Between(0, m), true
	}
	return g
}

func reciprocal(m uint64) string {
	if m&(m-1) == 0 {
		return fmt.Sprintf("2^-%d", bits.Len64(m)-1)
	}
	return fmt.Sprintf("1/%d", m)
}

// binary tries 2^b-1 and 2^b for each b in a range, and returns the first that
// fits, or zero.
func (l lattice) binary(from, to int) uint64 {
	for b := from; b <= to; b++ {
		if m := uint64(1)<<b - 1; b > 1 && b <= 48 && l.fits(m) {
			return m
		}
		if l.fits(1 << b) {
			return 1 << b
		}
	}
	return 0
}

// fits reports whether the digits tell the multiples of 1/m apart, and every
// number is one of them, against odds of 2^40 to one.
func (l lattice) fits(m uint64) bool {
	if l.decimals < 2 || float64(m) >= math.Pow10(l.decimals) {
		return false
	}
	rounding := l.rounding
	if m&(m-1) != 0 {
		rounding *= 4 // of 1/m, of a product with it, and of ours
	}
	chance := 1.0
	for _, r := range l.sample {
		x := float64(r.Value * float64(m))
		slack := float64(0.5000001*math.Pow10(-r.Decimals)*float64(m)) + float64(x*rounding)
		if math.Abs(x-math.Round(x)) > slack {
			return false
		}
		chance *= min(1, 2*slack)
	}
	return chance < 0x1p-40
}

// search returns any m that fits, or zero. The least gap between the numbers is
// a small multiple of 1/m, and each greater gap makes the estimate sharper.
func (l lattice) search() uint64 {
	values := make([]float64, len(l.sample))
	for i, r := range l.sample {
		values[i] = r.Value
	}
	slices.Sort(values)
	noise := math.Pow10(-l.decimals) + float64(4*l.rounding) // of a gap
	var gaps []float64
	for i := 1; i < len(values); i++ {
		if gap := values[i] - values[i-1]; gap > noise {
			gaps = append(gaps, gap)
		}
	}
	if len(gaps) < 2 {
		return 0
	}
	slices.Sort(gaps)
	lengths := slices.Concat(gaps, values)
	for parts := 1.0; parts <= 1<<16 && gaps[0]/parts > 4*noise; parts++ {
		if step := sharpen(gaps[0]/parts, noise/parts, noise, lengths); step > 0 {
			if m := uint64(math.Round(1 / step)); m >= 2 && l.fits(m) {
				return m
			}
		}
	}
	return 0
}

// sharpen improves a step, known within some doubt, from lengths that are its
// multiples within some noise. It returns zero if one is not.
func sharpen(step, doubt, noise float64, lengths []float64) float64 {
	for _, length := range lengths {
		k := math.Round(length / step)
		slack := noise + float64(k*doubt)
		if slack >= step/2 || math.Abs(length-float64(k*step)) > slack {
			return 0
		}
		if k > 0 && noise/k < doubt {
			step, doubt = length/k, noise/k
		}
	}
	return step
}
