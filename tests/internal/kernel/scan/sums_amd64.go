//go:build !purego

package scan

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func roughSumsAVX512(dst *uint16, words *uint32, n int, drop uint)

//go:noescape
func roughSumsAVX2(dst *uint16, words *uint32, n int, drop uint)

//go:noescape
func walkSumsAVX2(counts *int64, before *uint16, start, last, most int, limit uint64) (next, finished int)

// roughSums prepares a prefix of the words for walk, and returns its length. The
// sums start a window into rough, which aligns them and puts a zero before them.
func (s *Sums) roughSums(words []uint32) int {
	// Beyond this limit, too many collections are longer than the window.
	const greatestLimit = 14 << 32
	n := len(words) &^ 31
	switch {
	case n == 0 || !cpu.AVX2 || s.limit > greatestLimit:
		return 0
	case cpu.AVX512:
		roughSumsAVX512(&s.rough[window], &words[0], n, s.drop)
	default:
		roughSumsAVX2(&s.rough[window], &words[0], n, s.drop)
	}
	return n
}

// walk counts collections from start, for as long as the rough sums settle where
// they end. It returns where the next one starts.
func (s *Sums) walk(start, covered, most int) (next, finished int) {
	counts := s.Counts[:window+1]
	return walkSumsAVX2(&counts[0], &s.rough[window-1], start, covered-window, most, s.limit>>(32-roughBits))
}
