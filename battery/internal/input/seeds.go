package input

// DeriveSeed mixes some numbers into one. Stored results replay only while it stays
// as it is.
func DeriveSeed(first uint64, more ...int) uint64 {
	x := scramble(first)
	for _, n := range more {
		x = scramble(x + uint64(n))
	}
	return x
}

// scramble is a bijection that spreads each bit over all of them: an offset,
// then the 64-bit finaliser of MurmurHash3.
func scramble(x uint64) uint64 {
	x += 0x243f6a8885a308d3
	x = (x ^ x>>33) * 0xff51afd7ed558ccd
	x = (x ^ x>>33) * 0xc4ceb9fe1a85ec53
	return x ^ x>>33
}
