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

// ToSpacings replaces the keys of a bag that is not empty by the spacings between them,
// scrambled for [Bag.Repeats]. It returns the least and the greatest key, from which the
// caller can add the spacing round the circle. The only error is the context's.
func (b *Bag) ToSpacings() (least, greatest uint64, err error) {
	started := false
	err = b.Sorted(func(keys []uint64) {
		if !started {
			least, greatest, keys, started = keys[0], keys[0], keys[1:], true
		}
		greatest = Differences(keys, greatest)
		b.Add(keys, Scramble)
	})
	return least, greatest, err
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
