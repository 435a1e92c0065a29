// Package cube has the checks that every set of points in the unit cube makes.
package cube

import "fmt"

// MaxDimensions is the most coordinates that a point may have.
const MaxDimensions = 100_000

// CheckDimensions refuses a number of coordinates that a point cannot have.
func CheckDimensions(dims int) error {
	if dims < 1 || dims > MaxDimensions {
		return fmt.Errorf("a point set has from 1 to %d dimensions, not %d", MaxDimensions, dims)
	}
	return nil
}

// A Set is the size of a set of points.
type Set interface {
	Dimensions() int
	Len() uint64
}

// Room returns how many points fill dst, if the set has them from first on.
func Room(s Set, dst []float64, first uint64) (int, error) {
	dims, size := s.Dimensions(), s.Len()
	if dims < 1 || len(dst)%dims != 0 {
		return 0, fmt.Errorf("%d values are not a whole number of points in %d dimensions", len(dst), dims)
	}
	count := len(dst) / dims
	if first > size || uint64(count) > size-first {
		return 0, fmt.Errorf("the set has %d points, which is too few for %d after the first %d", size, count, first)
	}
	return count, nil
}
