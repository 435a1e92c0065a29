//go:build !purego

package scan

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func productsAVX512(high, wrapped *[8]uint64, a, b *uint32, n int, drop uint)

//go:noescape
func productsAVX2(high, wrapped *[8]uint64, a, b *uint32, n int, drop uint)

// productsVector sums the first n products, whole and by their high halves.
func productsVector(a, b []uint32, drop uint) (n int, high, wrapped uint64) {
	var highs, wholes [8]uint64
	switch n = len(a) &^ 15; {
	case n == 0 || !cpu.AVX2:
		return 0, 0, 0
	case cpu.AVX512:
		productsAVX512(&highs, &wholes, &a[0], &b[0], n, drop)
	default:
		productsAVX2(&highs, &wholes, &a[0], &b[0], n, drop)
	}
	for lane := range highs {
		high += highs[lane]
		wrapped += wholes[lane]
	}
	return n, high, wrapped
}
