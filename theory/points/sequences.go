package points

import (
	"fmt"
	"slices"

	"github.com/crush-rng/crush/theory/internal/cube"
)

// radicalInverse returns the axis that mirrors the digits of a point's number.
func radicalInverse(base uint64) axis {
	digits, place := digitsOf(base)
	columns := make([]uint64, digits)
	for c := range columns {
		place /= base
		columns[c] = place
	}
	return newAxis(base, columns)
}

// Halton returns Halton's sequence, whose coordinate j is the radical inverse in
// the j-th prime. It starts at the origin.
func Halton(dims int) (Set, error) {
	if err := cube.CheckDimensions(dims); err != nil {
		return nil, err
	}
	set := &digital{Info: Info{Name: "Halton sequence", Sequence: true}, size: maxPoints}
	// The j-th prime is below 14j for as many coordinates as a point may have.
	composite := make([]bool, 14*dims)
	for p := 2; len(set.axes) < dims; p++ {
		if composite[p] {
			continue
		}
		for multiple := 2 * p; multiple < len(composite); multiple += p {
			composite[multiple] = true
		}
		a := radicalInverse(uint64(p))
		set.axes, set.size = append(set.axes, a), min(set.size, a.scale)
	}
	return set, nil
}

// Faure returns Faure's sequence, whose t-value is 0. The base is a prime of at
// least dims, and 0 stands for the least such. It starts at the origin.
func Faure(dims, base int) (Set, error) {
	if err := cube.CheckDimensions(dims); err != nil {
		return nil, err
	}
	if base == 0 {
		for base = dims; !isPrime(base); {
			base++
		}
	}
	if err := checkBase(base); err != nil {
		return nil, err
	}
	if base < dims {
		return nil, fmt.Errorf("a Faure sequence in %d dimensions needs a base of at least %[1]d, not %d", dims, base)
	}
	b := uint64(base)
	digits, size := digitsOf(b)
	set := &digital{Info: Info{Name: fmt.Sprintf("Faure sequence in base %d", base), Base: base, Sequence: true}, size: size}
	for j := range uint64(dims) {
		// Column c of the j-th power of Pascal's matrix has the coefficients
		// of (x + j)^c.
		powers := []polynomial{{1}}
		for c := 1; c < digits; c++ {
			powers = append(powers, field(b).mul(powers[c-1], polynomial{j, 1}))
		}
		set.axes = append(set.axes, axisOf(b, digits, func(row, c int) uint64 {
			if row > c {
				return 0
			}
			return powers[c][row]
		}))
	}
	return set, nil
}

// maxNiederreiterDimensions keeps the building of the matrices within a second.
const maxNiederreiterDimensions = 5000

// Niederreiter returns Niederreiter's sequence in a prime base, with the free
// choices made as by Bratley, Fox and Niederreiter (1992). It starts at the
// origin. In base 2 it is in the order of the Gray code.
func Niederreiter(dims, base int) (Set, error) {
	if dims < 1 || dims > maxNiederreiterDimensions {
		return nil, fmt.Errorf("a Niederreiter sequence has from 1 to %d dimensions, not %d", maxNiederreiterDimensions, dims)
	}
	if err := checkBase(base); err != nil {
		return nil, err
	}
	f := field(base)
	digits, size := digitsOf(uint64(base))
	set := &digital{
		Info: Info{Name: fmt.Sprintf("Niederreiter sequence in base %d", base), Base: base, Sequence: true},
		size: size, gray: base == 2,
	}
	for _, p := range f.irreducibles(dims) {
		// Each power of p gives as many rows as p has degree. They are windows
		// on a sequence that has the power for its characteristic polynomial.
		var rows [][]uint64
		for degree, power := len(p)-1, p; len(rows) < digits; power = f.mul(power, p) {
			terms := append(make([]uint64, len(rows)), slices.Repeat([]uint64{1}, degree)...)
			terms = f.recur(terms, power, digits+degree)
			for start := range degree {
				rows = append(rows, terms[start:])
			}
		}
		set.axes = append(set.axes, axisOf(uint64(base), digits, func(row, c int) uint64 { return rows[row][c] }))
	}
	return set, nil
}

// recur extends a sequence to a length, by the recurrence of a monic polynomial.
func (f field) recur(terms []uint64, p polynomial, length int) []uint64 {
	for degree := len(p) - 1; len(terms) < length; {
		var sum uint64
		for i, term := range terms[len(terms)-degree:] {
			sum += term * (uint64(f) - p[i])
		}
		terms = append(terms, sum%uint64(f))
	}
	return terms
}
