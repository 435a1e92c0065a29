package word

// Narrow sets dst[i] to the low 32 bits of src[i] >> shift, for all of src.
func Narrow(dst []uint32, src []uint64, shift uint) {
	dst = dst[:len(src)]
	done := narrowVector(dst, src, shift)
	dst, src = dst[done:], src[done:]
	for i, v := range src {
		dst[i] = uint32(v >> (shift & 63))
	}
}
