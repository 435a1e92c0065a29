package run

import (
	"math"
	"testing"

	"github.com/crush-rng/crush/tests"
)

func TestPValueNearOne(t *testing.T) {
	if got := pValue(tests.Statistic{LogLeft: -12 * math.Ln10}); got != "1 - 1.0e-12" {
		t.Errorf("got %s", got)
	}
}
