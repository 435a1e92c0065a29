package word

import "math/bits"

// Reverse sets dst[i] to src[i] with its bits in reverse order, shifted left by
// shift. The slices may be the same.
func Reverse(dst, src []uint32, shift uint) {
	dst = dst[:len(src)]
	done := reverseVector(dst, src, shift)
	dst, src = dst[done:], src[done:]
	for i, v := range src {
		dst[i] = bits.Reverse32(v) << (shift & 31)
	}
}
