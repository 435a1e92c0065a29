package hamming

import "math/bits"

// Lagged returns how many bits in the first n elements of s differ from the bit lag
// places later. The bits are taken most significant first, and s must have
// lag/64 + 1 more elements.
func Lagged(s []uint64, n, lag int) int64 {
	later, shift := s[lag/64:][:n+1], uint(lag%64)
	count, done := laggedVector(s[:n], later, shift)
	for i := done; i < n; i++ {
		count += int64(bits.OnesCount64(s[i] ^ (later[i]<<(shift&63) | later[i+1]>>1>>(^shift&63))))
	}
	return count
}
