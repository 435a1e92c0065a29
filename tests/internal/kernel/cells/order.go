package cells

// MaxOrdered is the longest tuple whose orderings can be numbered in 64 bits.
const MaxOrdered = 20

// Orderings numbers the ordering of each tuple of size words, from 0 to size!-1,
// after dropping the leading drop bits of each word. It fills all of dst.
//
// The number comes from Knuth's Algorithm 3.3.2P: its digits are the places of the
// maxima in a selection sort. Of equal words, the first is the maximum.
func Orderings(dst []uint64, words []uint32, size, drop int) {
	words = words[:len(dst)*size]
	var tuple [MaxOrdered]uint64
	for i := orderingsVector(dst, words, size, drop); i < len(dst); i++ {
		// Below each word is the complement of its place, which the maximum then
		// carries along without a branch.
		for place, w := range words[i*size:][:size] {
			tuple[place] = uint64(w<<(drop&31))<<32 | uint64(^uint32(place))
		}
		var number uint64
		for left := size; left > 1; left-- {
			var top uint64
			for _, v := range tuple[:left] {
				top = max(top, v)
			}
			place := ^uint32(top)
			number = number*uint64(left) + uint64(place)
			tuple[place] = tuple[left-1]>>32<<32 | uint64(^place)
		}
		dst[i] = number
	}
}
