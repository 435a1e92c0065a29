package scan

// ChainEnds follows chains of so many words each. A chain starts at start, and a
// word takes it from i to the one of the cells 1 to i in which the word falls. It
// returns the ends, in dst.
func ChainEnds(dst []uint64, words []uint32, drop uint, steps int, start uint32) []uint64 {
	dst = dst[:len(words)/steps]
	scale := uint32(1) << drop
	for i := chainEndsVector(dst, words, drop, steps, start); i < len(dst); i += 2 {
		// Each step waits on a multiplication, so two chains go side by side.
		j := min(i+1, len(dst)-1)
		dst[i], dst[j] = twoChains(words[i*steps:][:steps], words[j*steps:][:steps], uint64(start), scale)
	}
	return dst
}

func twoChains(x, y []uint32, start uint64, scale uint32) (a, b uint64) {
	a, b = start, start
	for i, w := range y[:len(x)] {
		a = 1 + uint64(x[i]*scale)*a>>32
		b = 1 + uint64(w*scale)*b>>32
	}
	return a, b
}
