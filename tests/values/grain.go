package values

import (
	"fmt"
	"math"

	"github.com/crush-rng/crush/tests/internal/kit"
)

// checkGrain refuses the named field if numbers of so few bits would fail a good
// source too often. The distributions hold for real numbers; bias is how much the grain
// adds to the mean of one replication's chi-square. In all, it may add a quarter
// of a standard deviation.
func checkGrain(field string, bits, reps, df int, bias float64) error {
	n := float64(kit.Reps(reps))
	if n*bias <= math.Sqrt(2*n*float64(df))/4 {
		return nil
	}
	return refuseGrain(field, bits)
}

func refuseGrain(field string, bits int) error {
	return kit.Refuse(field, fmt.Sprintf("leaves %d bits, too few for a sample of this size: a good source would fail too often", bits))
}

// checkCellGrain refuses a Drop that leaves the cells too unequal for a test of
// repeats among so many words.
func checkCellGrain(cells, drop, reps int, words float64) error {
	grid := int64(1) << (32 - drop)
	if grid%int64(cells) == 0 {
		return nil
	}
	// The cells differ by this share, and the chance of a repeat by its square.
	uneven := float64(cells) / float64(grid)
	return checkGrain("Drop", 32-drop, reps, 1, words*math.Pow(uneven, 4))
}
