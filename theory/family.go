package theory

import (
	"errors"
	"fmt"
	"math/big"
)

// A Family is a set of projections, written t1, t2, … as L'Ecuyer and Lemieux
// write it. It has the successive outputs in 2 to t1 dimensions and, for each
// later ts, every choice of s among the first ts outputs that includes the
// first. So {8, 32, 16} adds to dimensions 2 to 8 the pairs up to 31 apart, and
// the triples within 16 outputs.
type Family []int

const (
	// maxProjections is the size of the largest family.
	maxProjections = 10_000_000
	// maxOrder is the most outputs that a projection picks, other than
	// successive ones.
	maxOrder = 32
)

// Validate refuses a family that is malformed or too large to examine.
func (f Family) Validate() error {
	switch {
	case len(f) == 0:
		return errors.New("the family of projections is empty")
	case len(f) > maxOrder:
		return fmt.Errorf("a family of projections has at most %d numbers, not %d", maxOrder, len(f))
	case f[0] < 2:
		return fmt.Errorf("a family of projections starts with a dimension of at least 2, not %d", f[0])
	}
	total := big.NewInt(int64(f[0] - 1))
	for size := 2; size <= len(f); size++ {
		span := f[size-1]
		if span < size {
			return fmt.Errorf("a projection cannot take %d of the first %d outputs", size, span)
		}
		total.Add(total, new(big.Int).Binomial(int64(span-1), int64(size-1)))
	}
	if total.Cmp(big.NewInt(maxProjections)) > 0 {
		return fmt.Errorf("%w: the family has %.3g projections, and the limit is %d", ErrTooLarge, new(big.Float).SetInt(total), maxProjections)
	}
	return nil
}
