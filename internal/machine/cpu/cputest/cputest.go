// Package cputest runs test code on every kernel path that the machine has.
package cputest

import "github.com/crush-rng/crush/internal/machine/cpu"

// Each calls f once for each path, the Go twins last. The switches are global,
// so no test of a package that calls Each may be parallel.
func Each(f func(path string)) {
	avx512, avx2 := cpu.AVX512, cpu.AVX2
	defer func() { cpu.AVX512, cpu.AVX2 = avx512, avx2 }()
	if cpu.AVX512 {
		f(cpu.Path())
		cpu.AVX512 = false
	}
	if cpu.AVX2 {
		f(cpu.Path())
		cpu.AVX2 = false
	}
	f(cpu.Path())
}
