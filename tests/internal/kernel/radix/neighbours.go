package radix

// Differences replaces each key by its difference from the one before, and returns
// the last key. Before is the key that precedes them all.
func Differences(keys []uint64, before uint64) (last uint64) {
	if len(keys) == 0 {
		return before
	}
	last = keys[len(keys)-1]
	for i := differencesVector(keys) - 1; i > 0; i-- {
		keys[i] -= keys[i-1]
	}
	keys[0] -= before
	return last
}

// equalNeighbours counts the keys that equal the one before.
func equalNeighbours(keys []uint64) int {
	equal, left := equalNeighboursVector(keys)
	for i := 1; i < left; i++ {
		if keys[i] == keys[i-1] {
			equal++
		}
	}
	return equal
}
