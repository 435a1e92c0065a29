//go:build !purego

package congruential

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func binaryAVX512(dst *uint32, n int, t *binaryTable, x uint64) uint64

//go:noescape
func binaryAVX2(dst *uint32, n int, t *binaryTable, x uint64) uint64

//go:noescape
func smallAVX512(dst *uint32, n int, t *smallTable, x uint64) uint64

//go:noescape
func smallAVX2(dst *uint32, n int, t *smallTable, x uint64) uint64

//go:noescape
func residuesAVX512(dst *[blockSize]float64, n int, t *blockTable, halves *[2 * blockOrder]float64)

//go:noescape
func residuesAVX2(dst *[blockSize]float64, n int, t *blockTable, halves *[2 * blockOrder]float64)

//go:noescape
func differencesAVX512(dst *uint32, n int, c *blockCombination)

//go:noescape
func differencesAVX2(dst *uint32, n int, c *blockCombination)

// binaryVector fills a prefix of words, and returns its length and the state
// after it.
func binaryVector(words []uint32, t *binaryTable, x uint64) (int, uint64) {
	switch n := len(words) &^ (lanes - 1); {
	case n == 0 || !cpu.AVX2:
		return 0, x
	case cpu.AVX512:
		return n, binaryAVX512(&words[0], n, t, x)
	default:
		return n, binaryAVX2(&words[0], n, t, x)
	}
}

// smallVector is like binaryVector for a smallTable.
func smallVector(words []uint32, t *smallTable, x uint64) (int, uint64) {
	switch n := len(words) &^ (lanes - 1); {
	case n == 0 || !cpu.AVX2:
		return 0, x
	case cpu.AVX512:
		return n, smallAVX512(&words[0], n, t, x)
	default:
		return n, smallAVX2(&words[0], n, t, x)
	}
}

// residuesVector writes a prefix of the next n values and returns its length.
func residuesVector(values *[blockSize]float64, n int, t *blockTable, halves *[2 * blockOrder]float64) int {
	switch n &^= 7; {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		residuesAVX512(values, n, t, halves)
	default:
		residuesAVX2(values, n, t, halves)
	}
	return n
}

// differencesVector combines g's values into a prefix of words and returns its
// length.
func differencesVector(words []uint32, g *blockCombination) int {
	n := len(words) &^ 7
	switch {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		differencesAVX512(&words[0], n, g)
	default:
		differencesAVX2(&words[0], n, g)
	}
	return n
}
