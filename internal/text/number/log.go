package number

import (
	"math"
	"math/big"
)

// Log2 returns the logarithm of a positive integer of any size.
func Log2(n *big.Int) float64 {
	drop := max(0, n.BitLen()-64)
	return float64(drop) + math.Log2(float64(new(big.Int).Rsh(n, uint(drop)).Uint64()))
}
