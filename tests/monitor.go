package tests

import "io"

// A Monitor is a test of a stream whose length is not known beforehand. It is
// shown the words as they come, and can be judged at any length. Like a [Test],
// it is an immutable value.
type Monitor interface {
	About() About
	// Memory bounds the bytes that a Tally holds on a stream of up to the given
	// length, whatever the size of its values.
	Memory(bytes int64) int64
	// Start returns a Tally that has seen nothing. Bits is the size of the values
	// that the words are made of: 64 for two words a value, the low half first,
	// and otherwise the bits of each value, joined most significant first.
	Start(bits int) Tally
}

// A Tally is what a [Monitor] has made of a stream so far.
type Tally interface {
	// Observe takes in the next words, which it neither changes nor keeps. The
	// stream is cut at the same places in every run: at 1 KiB, 2 KiB, 4 KiB and so
	// on, at every multiple of 64 KiB, and at its end.
	Observe(words []uint32)
	// Statistics judges all the words so far, and leaves the Tally as it is. It
	// returns only those statistics whose null distribution holds at this length.
	// Their names differ, and depend on nothing but the length and the bits.
	Statistics() []Statistic
}

// A Resumable is a [Tally] whose state can be kept in a checkpoint. An interrupted run
// continues from there only if all its tallies are Resumable. Otherwise it starts again.
type Resumable interface {
	Tally
	// Save writes the state, and leaves it as it is.
	Save(w io.Writer) error
	// Restore reads the state that Save wrote, and no byte after it. It is called on a
	// new tally, from the same build, [Monitor] and size of values as the saved one.
	Restore(r io.Reader) error
}
