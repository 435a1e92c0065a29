package kit

import (
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/records"
)

// SharedRecords is [tests.Input.Records] for an f that writes to none of the words. It takes
// them by [tests.Input.PeekShared], which may save a copy.
func SharedRecords(in *tests.Input, count int64, size int, f func(block []uint32)) error {
	return records.Each(in.PeekShared, in.Discard, count, size, f)
}
