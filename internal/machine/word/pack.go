package word

// PackGroup words fill a whole number of uint64s, however wide their fields.
const PackGroup = 64

// Pack joins a field of each word of src into a string of bits, most significant
// bit first: the string starts at the top of dst[0]. A field is the width bits
// that follow the leading drop bits. Pack fills ⌈len(src)·width/64⌉ elements of
// dst, pads the last with zeros, and overwrites src.
func Pack(dst []uint64, src []uint32, drop, width int) {
	dst = dst[:(len(src)*width+63)/64]
	done := packVector(dst, src, drop, width)
	dst, src = dst[done/PackGroup*width:], src[done:]

	var (
		open   uint64 // the bits that wait for dst, at the top
		filled uint
	)
	size := uint(width)
	mask := ^uint64(0) << (64 - size)
	for len(src) > 0 {
		// Two fields at a time halve the work that depends on the last step.
		field, n := uint64(src[0])<<((32+drop)&63)&mask, size
		if len(src) > 1 {
			field |= uint64(src[1]) << ((32 + drop) & 63) & mask >> (size & 63)
			src, n = src[1:], 2*size
		}
		src = src[1:]
		open |= field >> (filled & 63)
		if filled+n >= 64 {
			dst[0], dst = open, dst[1:]
			open = field << 1 << ((63 - filled) & 63)
		}
		filled = (filled + n) & 63
	}
	if filled > 0 {
		dst[0] = open
	}
}
