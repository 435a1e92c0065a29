package request

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/theory"
)

// Dimensions returns the numbers from first to last.
func Dimensions(first, last int) []int {
	var dims []int
	for t := first; t <= last; t++ {
		dims = append(dims, t)
	}
	return dims
}

// Successive returns the indices from 0 to n-1.
func Successive(n int) theory.Indices {
	list := make(theory.Indices, max(n, 0))
	for i := range list {
		list[i] = big.NewInt(int64(i))
	}
	return list
}

// CheckIndices refuses indices that do not rise from 0 or more, or that number
// fewer than two or more than most.
func CheckIndices(list theory.Indices, most int) error {
	switch {
	case len(list) < 2:
		return fmt.Errorf("a projection needs at least 2 indices, not %d", len(list))
	case len(list) > most:
		return fmt.Errorf("a projection of %d dimensions is too large: the limit is %d", len(list), most)
	case slices.Contains(list, nil):
		return errors.New("an index is nil")
	case list[0].Sign() < 0:
		return fmt.Errorf("index %d is negative: outputs count from 0", list[0])
	}
	for i, n := range list[1:] {
		switch n.Cmp(list[i]) {
		case 0:
			return fmt.Errorf("index %d is given twice", n)
		case -1:
			return fmt.Errorf("indices must rise, and %d follows %d", n, list[i])
		}
	}
	return nil
}

// Choices yields the projections of a valid family that pick size outputs, from
// 2 to len(f), as rising indices. It reuses the slice.
func Choices(f theory.Family, size int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		indices := make([]int, size)
		for i := range indices {
			indices[i] = i
		}
		for yield(indices) {
			i := size - 1
			for i > 0 && indices[i] == f[size-1]-size+i {
				i--
			}
			if i == 0 {
				return
			}
			indices[i]++
			for i++; i < size; i++ {
				indices[i] = indices[i-1] + 1
			}
		}
	}
}
