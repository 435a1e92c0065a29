//go:build !purego

package lincomp

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func correctAVX2(current, previous *uint64, n int, failed, grow uint64)

// correctVector does the work of correct on the first terms, if the CPU allows, and
// returns how many.
func correctVector(current, previous []uint64, failed, grow uint64) int {
	n := len(current) &^ 3
	if !cpu.AVX2 || n == 0 {
		return 0
	}
	correctAVX2(&current[0], &previous[:n][0], n, failed, grow)
	return n
}
