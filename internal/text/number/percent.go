package number

import (
	"math"
	"strconv"
)

// Percents writes a share and what was expected of it, with enough digits to show how
// they differ.
func Percents(share, expected float64) (string, string) {
	decimals := 2 - math.Floor(math.Log10(100*max(share, expected, 1e-12)))
	if apart := math.Abs(share - expected); apart > 0 {
		decimals = max(decimals, 1-math.Floor(math.Log10(100*apart)))
	}
	write := func(x float64) string {
		scale := math.Pow(10, min(decimals, 14))
		return strconv.FormatFloat(math.Round(100*x*scale)/scale, 'f', -1, 64) + "%"
	}
	return write(share), write(expected)
}
