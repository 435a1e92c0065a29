package cli

import (
	"errors"
	"math"
	"strconv"

	"github.com/crush-rng/crush/internal/text/number"
)

// PositiveCount reads how many points or draws, as 1000, 2^20 or 1e6.
func PositiveCount(text string) (uint64, error) {
	n, err := number.Uint64(text)
	if x, notFloat := strconv.ParseFloat(text, 64); err != nil && notFloat == nil && x >= 0 && x <= 1<<53 && x == math.Trunc(x) {
		n, err = uint64(x), nil
	}
	if err == nil && n == 0 {
		err = errors.New("there must be at least 1")
	}
	return n, err
}
