//go:build !purego

package anderson

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func multiplyAVX2(sides *[2]products, run []uint64, perLow, perHigh float64)

func multiply(sides *[2]products, run []uint64, perLow, perHigh float64) {
	if cpu.AVX2 {
		multiplyAVX2(sides, run, perLow, perHigh)
	} else {
		multiplyGo(sides, run, perLow, perHigh)
	}
}
