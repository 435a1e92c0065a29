package suites

import (
	"math"
	"testing"

	"github.com/crush-rng/crush/battery"
)

func TestFreeSizesKeepTheirTestsAsTheyGrow(t *testing.T) {
	for _, b := range []*battery.Battery{Rabbit(), Alphabit(), BlockAlphabit()} {
		usual, err := b.RowsAt(1 << 30)
		if err != nil {
			t.Fatal(err)
		}
		for _, bytes := range []int64{1 << 36, 1 << 40, 1 << 50, 1 << 60, math.MaxInt64 - 1} {
			if rows, err := b.RowsAt(bytes); len(rows) != len(usual) {
				t.Errorf("%s at %d bytes: %d tests of %d, error %v", b.Name, bytes, len(rows), len(usual), err)
			}
		}
	}
}
