package nearest

import (
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// Each point is an earlier one with some bits changed, so that long matches and
// further rounds are common.
func TestLongestMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		n, dims := rapid.IntRange(2, 40).Draw(rt, "points"), rapid.IntRange(1, MaxDims).Draw(rt, "dims")
		m := NewMatcher(t.Context(), n, dims)
		points := [][]uint32{rapid.SliceOfN(rapid.Uint32(), dims, dims).Draw(rt, "first")}
		shared, repeats := 0, int64(0)
		for len(points) < n {
			point := slices.Clone(rapid.SampledFrom(points).Draw(rt, "like"))
			point[rapid.IntRange(0, dims-1).Draw(rt, "axis")] ^= 1 << 31 >> rapid.IntRange(0, 32).Draw(rt, "bit")
			longest := 0
			for _, other := range points {
				var differ uint32
				for axis, x := range point {
					differ |= x ^ other[axis]
				}
				longest = max(longest, bits.LeadingZeros32(differ))
			}
			shared, repeats, points = max(shared, longest), repeats+int64(longest/32), append(points, point)
		}
		for range 2 {
			copy(m.Points, slices.Concat(points...))
			if got, gotRepeats, err := m.Longest(); err != nil || got != shared || gotRepeats != repeats {
				rt.Fatalf("%d bits and %d repeats, error %v; want %d and %d", got, gotRepeats, err, shared, repeats)
			}
		}
	})
}
