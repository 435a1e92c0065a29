package word

// Window returns the 64 bits that start at bit at of a string like [Pack]'s. The
// first must be in the string. Those past its end are zeros.
func Window(bits []uint64, at int) uint64 {
	i, by := uint(at)/64, uint(at)%64
	w := bits[i] << by
	if i+1 < uint(len(bits)) {
		w |= bits[i+1] >> 1 >> (by ^ 63)
	}
	return w
}
