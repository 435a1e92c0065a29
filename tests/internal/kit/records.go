package kit

import "github.com/crush-rng/crush/tests"

// SharedRecords is [tests.Input.Records] for an f that writes to none of the words. It takes
// them by [tests.Input.PeekShared], which may save a copy.
func SharedRecords(in *tests.Input, count int64, size int, f func(block []uint32)) error {
	for count > 0 && size > 0 {
		words, err := in.PeekShared(size)
		if err != nil {
			return err
		}
		n := int(min(count, int64(len(words)/size)))
		in.Discard(n * size)
		f(words[:n*size])
		count -= int64(n)
	}
	return nil
}
