package points

import (
	"math/bits"

	"github.com/crush-rng/crush/theory/internal/cube"
)

// A digital set makes each coordinate's digits from those of the point's number,
// by a matrix. It is a net when all its axes have one base.
type digital struct {
	Info
	axes []axis
	size uint64
	// gray takes a base-2 sequence in the order of the Gray code, which changes
	// the order within each block of 2^m points, and not the first such block.
	gray bool
	// scrambles counts the randomisations so far, so that none repeats the draws
	// of another.
	scrambles uint64
	// modulus is that of a polynomial lattice rule, and sobol marks a Sobol'
	// sequence. The axes of both keep their polynomials, to be written to a file.
	modulus uint64
	sobol   bool
}

// An axis is one coordinate of a digital set. A vector of digits is held as the
// integer that they spell, so a coordinate is that integer over scale.
type axis struct {
	base, scale uint64
	digits      int
	// columns[c] is what digit c of the point's number, from the lowest, adds.
	columns []uint64
	// spelled has the digits of each column in an odd base.
	spelled []spelling
	// shift is added to every point, digit by digit.
	shift uint64
	// nest, if not 0, is the key of an Owen scramble.
	nest uint64
	// polynomial, if not 0, is the one that the matrix comes of.
	polynomial uint64
}

// A spelling is the digits of a column from the lowest, but for the zeros at each
// end. Those are most of them, as the matrices are triangular or diagonal.
type spelling struct {
	first  int
	digits []uint32
}

func newAxis(base uint64, columns []uint64) axis {
	a := axis{base: base, columns: columns}
	a.digits, a.scale = digitsOf(base)
	if base > 2 {
		a.spelled = make([]spelling, len(columns))
		for c, column := range columns {
			s := spelling{digits: a.spell(column)}
			for len(s.digits) > 0 && s.digits[0] == 0 {
				s = spelling{s.first + 1, s.digits[1:]}
			}
			for len(s.digits) > 0 && s.digits[len(s.digits)-1] == 0 {
				s.digits = s.digits[:len(s.digits)-1]
			}
			a.spelled[c] = s
		}
	}
	return a
}

// axisOf builds an axis from the entries of its matrix. Row 0 gives the first
// digit after the point.
func axisOf(base uint64, width int, entry func(row, column int) uint64) axis {
	digits, _ := digitsOf(base)
	columns := make([]uint64, width)
	for c := range columns {
		for row := range digits {
			columns[c] = columns[c]*base + entry(row, c)
		}
	}
	return newAxis(base, columns)
}

// spell returns the digits of a vector, from the lowest.
func (a *axis) spell(vector uint64) []uint32 {
	digits := make([]uint32, a.digits)
	for i := 0; vector > 0; i++ {
		vector, digits[i] = vector/a.base, uint32(vector%a.base)
	}
	return digits
}

// apply returns start plus the matrix times the digits of index.
func (a *axis) apply(start, index uint64) uint64 {
	if a.base == 2 {
		for ; index > 0; index &= index - 1 {
			start ^= a.columns[bits.TrailingZeros64(index)]
		}
		return start
	}
	var sums [precision]uint64
	for c := 0; index > 0; c, index = c+1, index/a.base {
		times := index % a.base
		for i, digit := range a.spelled[c].digits {
			sums[a.spelled[c].first+i] += times * uint64(digit)
		}
	}
	var vector uint64
	for i, place := 0, uint64(1); i < a.digits; i, place = i+1, place*a.base {
		vector += (sums[i] + start) % a.base * place
		start /= a.base
	}
	return vector
}

func (d *digital) Dimensions() int { return len(d.axes) }
func (d *digital) Len() uint64     { return d.size }

func (d *digital) Fill(dst []float64, first uint64) error {
	count, err := cube.Room(d, dst, first)
	if err != nil {
		return err
	}
	// The axes take turns at a stretch of points, which stays in cache.
	stride := len(d.axes)
	for stretch := max(256, 1<<15/stride); count > 0; count, first = count-stretch, first+uint64(stretch) {
		stretch = min(stretch, count)
		for j := range d.axes {
			a, out := &d.axes[j], dst[j:stretch*stride]
			if a.base == 2 {
				a.fillBinary(out, stride, first, d.gray)
			} else {
				a.fillOdd(out, stride, first)
			}
		}
		dst = dst[stretch*stride:]
	}
	return nil
}

// fillBinary writes the coordinate of points from index on, stride apart.
func (a *axis) fillBinary(dst []float64, stride int, index uint64, gray bool) {
	// steps[c] is what changes when the carry stops at bit c.
	var steps [65]uint64
	copy(steps[:], a.columns)
	code := index ^ index>>1
	if !gray {
		code = index
		for c := 1; c < len(a.columns); c++ {
			steps[c] ^= steps[c-1]
		}
	}
	vector, nest := a.apply(a.shift, code), a.nest
	for i := 0; i < len(dst); i += stride {
		value := vector
		if nest != 0 {
			value = nestBinary(nest, vector)
		}
		dst[i] = float64(int64(value)) * (1.0 / maxPoints)
		index++
		vector ^= steps[bits.TrailingZeros64(index)]
	}
}

// fillOdd is fillBinary for an odd base. Each digit of the number that changes
// goes up by 1 modulo the base, and so adds its column once.
func (a *axis) fillOdd(dst []float64, stride int, index uint64) {
	vector := a.apply(a.shift, index)
	counter, digits, base := a.spell(index), a.spell(vector), uint32(a.base)
	places := [precision]uint64{1}
	for k := 1; k < a.digits; k++ {
		places[k] = places[k-1] * a.base
	}
	for i := 0; i < len(dst); i += stride {
		value := vector
		if a.nest != 0 {
			value = a.nestOdd(digits)
		}
		dst[i] = float64(int64(value)) / float64(a.scale)
		for c, column := range a.spelled {
			for k, digit := range column.digits {
				k += column.first
				old := digits[k]
				digits[k] = min(old+digit, old+digit-base)
				vector += (uint64(digits[k]) - uint64(old)) * places[k]
			}
			if counter[c]++; counter[c] < base {
				break
			}
			counter[c] = 0
		}
	}
}

// Natural returns a Sobol' or base-2 Niederreiter sequence in the order of its
// definition, and not that of the Gray code. It returns any other set as it is.
func Natural(s Set) Set {
	switch s := s.(type) {
	case *digital:
		natural := *s
		natural.gray = false
		return &natural
	case *shifted:
		return &shifted{Natural(s.Set), s.by}
	}
	return s
}
