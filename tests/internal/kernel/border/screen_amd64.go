//go:build !purego

package border

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func screenAVX512(sets *Set, words *uint32, n int, drop, shift, proper uint32)

//go:noescape
func screenAVX2(sets *Set, words *uint32, n int, drop, shift, proper uint32)

// screenVector does a prefix of screen's work and returns its length.
func screenVector(sets []Set, words []uint32, drop, width int) int {
	n := len(words) &^ 15
	shift, proper := uint32(32-drop-width), uint32(1)<<(width-1)-1
	switch {
	case n == 0 || !cpu.AVX2:
		return 0
	case cpu.AVX512:
		screenAVX512(&sets[0], &words[0], n, uint32(drop), shift, proper)
	default:
		screenAVX2(&sets[0], &words[0], n, uint32(drop), shift, proper)
	}
	return n
}
