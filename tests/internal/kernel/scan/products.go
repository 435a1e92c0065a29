package scan

// Products returns the sum of (a[i]<<drop)·(b[i]<<drop), for fewer than 2^32
// terms, as the sums of their high and of their low 32 bits.
func Products(a, b []uint32, drop uint) (high, low uint64) {
	b = b[:len(a)]
	// The whole sum may wrap, since the high halves tell what it lost.
	done, high, wrapped := productsVector(a, b, drop)
	scale := uint32(1) << drop
	for i := done; i < len(a); i++ {
		product := uint64(a[i]*scale) * uint64(b[i]*scale)
		high += product >> 32
		wrapped += product
	}
	return high, wrapped - high<<32
}
