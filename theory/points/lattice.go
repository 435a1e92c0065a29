package points

import (
	"fmt"
	"slices"

	"github.com/crush-rng/crush/theory/internal/cube"
	"github.com/crush-rng/crush/theory/internal/residue"
)

// A lattice has the points (offset + Σ i_k·vectors[k]) / modulus, modulo 1. The
// i_k are the digits of the point's number in the mixed radices, and a vector
// times its radix is 0.
type lattice struct {
	name    string
	modulus uint64
	radices []uint64
	vectors [][]uint64
	offset  []uint64
}

// Lattice returns the rank-1 lattice rule whose point i is i·vector/n, modulo 1.
// The vector is taken modulo n.
func Lattice(n uint64, vector []uint64) (Set, error) { return rankOne("lattice rule", n, vector) }

// Korobov returns the [Lattice] whose vector is 1, a, a², … modulo n.
func Korobov(n, a uint64, dims int) (Set, error) {
	if err := cube.CheckDimensions(dims); err != nil {
		return nil, err
	}
	return rankOne("Korobov lattice rule", n, residue.Powers(a, max(n, 1), dims))
}

func rankOne(name string, n uint64, vector []uint64) (Set, error) {
	if err := cube.CheckDimensions(len(vector)); err != nil {
		return nil, err
	}
	if n < 2 || n > maxPoints {
		return nil, fmt.Errorf("a lattice rule has from 2 to 2^%d points, not %d", precision, n)
	}
	reduced := make([]uint64, len(vector))
	for j, z := range vector {
		reduced[j] = z % n
	}
	return &lattice{name, n, []uint64{n}, [][]uint64{reduced}, make([]uint64, len(vector))}, nil
}

func (l *lattice) Dimensions() int { return len(l.offset) }

func (l *lattice) Len() uint64 {
	size := uint64(1)
	for _, radix := range l.radices {
		size *= radix
	}
	return size
}

func (l *lattice) Fill(dst []float64, first uint64) error {
	if _, err := cube.Room(l, dst, first); err != nil {
		return err
	}
	point, counter := slices.Clone(l.offset), make([]uint64, len(l.radices))
	for k, radix := range l.radices {
		first, counter[k] = first/radix, first%radix
		for j, z := range l.vectors[k] {
			point[j] = residue.Add(point[j], residue.Mul(counter[k], z, l.modulus), l.modulus)
		}
	}
	for ; len(dst) > 0; dst = dst[len(point):] {
		for j, x := range point {
			dst[j] = float64(int64(x)) / float64(l.modulus)
		}
		for k, vector := range l.vectors {
			for j, z := range vector {
				point[j] = residue.Add(point[j], z, l.modulus)
			}
			if counter[k]++; counter[k] < l.radices[k] {
				break
			}
			counter[k] = 0
		}
	}
	return nil
}

// ruleOf returns the size and vector of a rank-1 lattice, for a figure that needs
// them. A shift changes no such figure.
func ruleOf(s Set, figure string) (n uint64, vector []uint64, err error) {
	if !Describe(s).Rule {
		return 0, nil, inapplicable(figure, "a rank-1 lattice", s)
	}
	for {
		if l, ok := s.(*lattice); ok {
			return l.modulus, l.vectors[0], nil
		}
		s = s.(*shifted).Set
	}
}

// plainRule returns the size and vector of a rank-1 lattice that has no shift.
func plainRule(s Set) (n uint64, vector []uint64, ok bool) {
	l, ok := s.(*lattice)
	if !ok || len(l.radices) > 1 || slices.Max(l.offset) > 0 {
		return 0, nil, false
	}
	return l.modulus, l.vectors[0], true
}
