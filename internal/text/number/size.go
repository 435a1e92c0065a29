package number

import (
	"fmt"
	"math"
	"strings"

	"github.com/dustin/go-humanize"
)

// Size reads a positive number of bytes: 4096, 10MB, 1.5GiB or 2^30.
func Size(text string) (int64, error) {
	n, err := Uint64(text)
	// A comma is a decimal mark to some and a separator to others.
	if err != nil && !strings.Contains(text, ",") {
		n, err = humanize.ParseBytes(text)
	}
	if err != nil || n == 0 || n > math.MaxInt64/8 {
		return 0, fmt.Errorf("%q is not a size such as 4096, 10MB or 1GiB", text)
	}
	return int64(n), nil
}

// Bytes writes a size to three digits, in binary units if it is a whole number
// of them, else in decimal ones.
func Bytes(n int64) string {
	for i, unit := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if size := int64(1) << (10 * (i + 1)); n >= size && n%size == 0 && n/size < 1000 {
			return fmt.Sprintf("%d %s", n/size, unit)
		}
	}
	value, unit := float64(n), 0
	for ; value >= 999.5; unit++ {
		value /= 1000
	}
	return fmt.Sprintf("%.3g %s", value, []string{"B", "kB", "MB", "GB", "TB", "PB", "EB"}[unit])
}
