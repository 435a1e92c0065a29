// Package runs measures the runs of equal bits in strings that are kept in
// uint64s, most significant bit first.
package runs

import "math/bits"

// Long is the length from which a [Tally] does not tell runs apart.
const Long = 64

// A Tally counts the runs of a string that comes in pieces. A run is counted when
// the next one starts.
type Tally struct {
	started bool
	history uint64 // the last 64 bits
	// Short runs are counted in bulk: reached[j] of them were longer than j, and
	// zerosReached[j] of those were runs of zeros.
	reached, zerosReached [Long + 1]int64
}

// Add appends the first n bits of s to the string.
func (t *Tally) Add(s []uint64, n int) {
	if n == 0 {
		return
	}
	if !t.started {
		// Put a long run of the other bit before the string, and take it off the counts.
		t.started, t.history = true, s[0]>>63-1
		for j := range Long {
			t.reached[j]--
			t.zerosReached[j] -= int64(s[0] >> 63)
		}
	}
	whole := s[:n/64]
	for _, x := range whole[t.addVector(whole):] {
		t.add(x, 64)
	}
	if n%64 > 0 {
		t.add(s[n/64], uint(n%64))
	}
}

// add appends the first n bits of x.
func (t *Tally) add(x uint64, n uint) {
	starts := (x ^ (x>>1 | t.history<<63)) &^ (1<<(64-n) - 1)
	t.follow(x, t.history, starts, 0)
	t.history = t.history<<n | x>>(64-n)
}

// follow counts the runs that end just before the marked bits of x, and that are
// known to be longer than j, from that length up.
func (t *Tally) follow(x, history, ends uint64, j int) {
	// Earlier has, in the place of each bit of x, the bit j+1 before it.
	earlier, history := x>>(j+1)|history<<(63-j), history>>(j+1)
	for ; ends != 0 && j < Long; j++ {
		t.reached[j] += int64(bits.OnesCount64(ends))
		t.zerosReached[j] += int64(bits.OnesCount64(ends & x))
		earlier, history = earlier>>1|history<<63, history>>1
		ends &= earlier ^ x
	}
}

// AtLeast returns how many runs of the bit had the length or more, up to [Long].
func (t *Tally) AtLeast(bit, length int) int64 {
	if bit == 0 {
		return t.zerosReached[length-1]
	}
	return t.reached[length-1] - t.zerosReached[length-1]
}

// Lengths returns how many runs of the bit had each length from 1 to most, where
// the last count includes the longer runs.
func (t *Tally) Lengths(bit, most int) []int64 {
	counts := make([]int64, most)
	var longer int64
	for length := most; length > 0; length-- {
		counts[length-1] = t.AtLeast(bit, length) - longer
		longer += counts[length-1]
	}
	return counts
}

// Open returns the bit and the length, up to [Long], of the run that has not ended.
func (t *Tally) Open() (bit, length int) {
	last := t.history & 1
	return int(last), bits.TrailingZeros64(t.history ^ -last)
}
