// Package feed reads the numbers of a text or of a binary array, in batches.
package feed

// A Feed gives the numbers of a text or an array in batches: integers in two's
// complement, or the bits of float64s.
type Feed interface {
	// Next returns some numbers, which the caller may overwrite, or else an error.
	Next() ([]uint64, error)
	// Signed reports whether the integers so far are to be taken as signed.
	Signed() bool
	// The other methods describe number i of the last batch: its line or its place
	// in the array, how it is written, and to how many decimals.
	Place(i int) int64
	Quote(i int) string
	Decimals(i int) int
}
