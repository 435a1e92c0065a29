package values

import (
	"cmp"
	"fmt"
	"math"

	"github.com/crush-rng/crush/tests/internal/kernel/scan"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// An interval is the words whose number, after the dropped bits, is in [low, high).
type interval struct {
	drop        uint
	first, size uint32
}

func newInterval(low, high float64, drop int) interval {
	first, end := uint64(math.Ceil(low*(1<<32))), uint64(math.Ceil(high*(1<<32)))
	return interval{uint(drop), uint32(first), uint32(end - first)}
}

// mark returns, in dst, a bit for each word that says whether it is inside.
func (v interval) mark(dst []uint64, words []uint32) []uint64 {
	return scan.Inside(dst, words, v.drop, v.first, v.size)
}

// checkInterval refuses the Low and High of a test unless the bits left after
// Drop fall between them as often as real numbers would.
func checkInterval(low, high float64, drop int) error {
	if err := cmp.Or(kit.Within("Low", low, 0, 1), kit.Within("High", high, low, 1)); err != nil {
		return err
	}
	grid := math.Ldexp(1, 32-drop)
	share := (math.Ceil(high*grid) - math.Ceil(low*grid)) / grid
	switch {
	case share == 0 || share == 1:
		return kit.Refuse("High", "leaves no number inside the interval, or none outside")
	case math.Abs(share-(high-low)) > 1e-7*min(share, 1-share):
		return kit.Refuse("Drop", fmt.Sprintf("leaves %d bits, too few to tell [%g, %g) from its neighbours", 32-drop, low, high))
	}
	return nil
}
