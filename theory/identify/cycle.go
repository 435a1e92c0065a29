package identify

import (
	"math"
	"slices"
)

// findCycle looks for the values at the end of the fitted part to have come before.
func findCycle(r *reading) *Finding {
	if r.fit < leastFit {
		return nil
	}
	// A shorter match could be chance.
	least := (64 + r.bits - 1) / r.bits
	length, covered := 0, 0
	for shift, match := range matchesWithEnd(r.values[:r.fit]) {
		if int(match) >= least && shift+int(match) > covered {
			length, covered = shift, shift+int(match)
		}
	}
	if length == 0 || !slices.Equal(r.values[r.fit:], r.values[r.fit-length:len(r.values)-length]) {
		return nil
	}
	f := r.confirmed(Cycle, -float64(r.bits)*math.Ln2, 1)
	if f != nil {
		f.Length, f.Start = length, r.fit-covered
	}
	return f
}

// matchesWithEnd returns, for each shift from 1, how many of the last values equal
// those that far before them. This is the Z algorithm, run backwards, so the time is
// linear whatever the values.
func matchesWithEnd(values []uint64) []int32 {
	n := len(values)
	matches := make([]int32, n)
	// The match at shift known reaches furthest, to reach.
	for shift, known, reach := 1, 0, 0; shift < n; shift++ {
		match := 0
		if shift < reach {
			match = min(reach-shift, int(matches[shift-known]))
		}
		for shift+match < n && values[n-1-match] == values[n-1-shift-match] {
			match++
		}
		matches[shift] = int32(match)
		if shift+match > reach {
			known, reach = shift, shift+match
		}
	}
	return matches
}
