package diehard

import (
	"cmp"
	"fmt"

	"github.com/crush-rng/crush/tests/internal/kit"
)

// multiple refuses a parameter that the given unit does not divide.
func multiple(field string, value, unit int64) error {
	if value%unit != 0 {
		return kit.Refuse(field, fmt.Sprintf("is %d, and must be a multiple of %d", value, unit))
	}
	return nil
}

// checkSamples checks the Samples of a test, and the named size of each. A sample's
// distribution is a limit for large sizes, whose error too many samples would add up.
func checkSamples(samples int, sizeField string, size, most int64) error {
	return cmp.Or(
		kit.Within("Samples", samples, leastSamples, 1e5),
		kit.Within(sizeField, size, max(1000, int64(samples)), most),
	)
}
