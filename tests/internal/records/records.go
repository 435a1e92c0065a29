// Package records has the loop that reads an input by whole records. Package tests and
// its kit both need it, and it is no part of the exported API.
package records

// Each gives f count records of size words each, in blocks of one or more whole records.
// Peek and discard are methods of the same input.
func Each(peek func(least int) ([]uint32, error), discard func(n int), count int64, size int, f func(block []uint32)) error {
	for count > 0 && size > 0 {
		words, err := peek(size)
		if err != nil {
			return err
		}
		n := int(min(count, int64(len(words)/size)))
		discard(n * size)
		f(words[:n*size])
		count -= int64(n)
	}
	return nil
}
