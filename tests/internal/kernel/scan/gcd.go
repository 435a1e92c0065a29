package scan

import "math/bits"

// GCDs sets dst[i] to the greatest common divisor of the i-th pair of words, or
// to zero if either is zero. Each word gives the width bits after the dropped
// ones. It returns the part of dst that it wrote.
func GCDs(dst, words []uint32, drop, width uint) []uint32 {
	dst = dst[:len(words)/2]
	shift, mask := 32-drop-width, ^uint32(0)>>(32-width)
	for i := gcdsVector(dst, words, shift, mask); i < len(dst); i++ {
		dst[i] = gcd(words[2*i]>>shift&mask, words[2*i+1]>>shift&mask)
	}
	return dst
}

// gcd is Stein's binary algorithm, which needs no division.
func gcd(x, y uint32) uint32 {
	if x == 0 || y == 0 {
		return 0
	}
	a, b := int64(x>>bits.TrailingZeros32(x)), int64(y>>bits.TrailingZeros32(y))
	for a != b {
		twos := bits.TrailingZeros64(uint64(a - b))
		a, b = min(a, b), max(a-b, b-a)>>(twos&63)
	}
	return uint32(a) << bits.TrailingZeros32(x|y)
}
