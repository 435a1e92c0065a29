package theory

import "math/big"

// Indices name outputs of a generator, counted from 0 and in rising order. They
// may be huge, as the distance between streams is.
type Indices []*big.Int

// At returns these indices.
func At(indices ...int) Indices {
	list := make(Indices, len(indices))
	for i, n := range indices {
		list[i] = big.NewInt(int64(n))
	}
	return list
}
