package tally

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/math/prob"
)

var effort = flag.Int("effort", 1, "how many times as many fair samples the calibration draws")

// TestCalibration holds each tail of each statistic to its level, on fair samples from
// tiny to large. A tail may be reached too seldom, and a principal one not by much.
func TestCalibration(t *testing.T) {
	die, lottery := shapeOf(symbolic.Outcomes, 6, 1), shapeOf(symbolic.Draws, 49, 6)
	deck, hex := shapeOf(symbolic.Shuffles, 52, 52), shapeOf(symbolic.Tokens, 16, 12)
	for _, c := range trial.Cases(3, []struct {
		shape        *symbolic.Shape
		rows, trials int
	}{
		{deck, 3, 100}, {lottery, 5, 200}, {hex, 5, 300},
		{die, 12, 2000}, {die, 100, 2000}, {die, 1000, 1000}, {die, 30000, 100},
		{shapeOf(symbolic.Outcomes, 2, 1), 20, 2000}, {shapeOf(symbolic.Outcomes, 2, 1), 500, 1000},
		{shapeOf(symbolic.Outcomes, 20, 1), 100, 1000}, {shapeOf(symbolic.Outcomes, 100, 1), 150, 300},
		{shapeOf(symbolic.Outcomes, 1000, 1), 200, 100}, {shapeOf(symbolic.Outcomes, 100, 1), 70000, 30},
		{weighted(0.7, 0.2, 0.09, 0.01), 100, 2000}, {weighted(0.97, 0.02, 0.01), 5000, 300},
		{shapeOf(symbolic.Shuffles, 2, 2), 50, 500}, {shapeOf(symbolic.Shuffles, 3, 3), 10, 1000}, {shapeOf(symbolic.Shuffles, 4, 4), 500, 500},
		{shapeOf(symbolic.Shuffles, 7, 7), 100, 200}, {deck, 60, 100}, {deck, 2000, 30},
		{lottery, 100, 200}, {lottery, 2000, 100}, {shapeOf(symbolic.Draws, 5, 2), 300, 1000},
		{shapeOf(symbolic.Draws, 10, 8), 400, 300}, {shapeOf(symbolic.Draws, 80, 20), 500, 30},
		{hex, 1000, 100}, {shapeOf(symbolic.Tokens, 10, 4), 3000, 100},
	}) {
		t.Run(fmt.Sprintf("%s of %d, %d rows", c.shape, len(c.shape.Labels), c.rows), func(t *testing.T) {
			t.Parallel()
			r, trials := rand.New(rand.NewPCG(uint64(c.rows), 7)), c.trials**effort
			tails, principal := map[string][]float64{}, ""
			for range trials {
				for name, s := range judged(t, c.shape, collect(c.rows, func(int) []int { return fairRow(c.shape, r) })) {
					if !(s.LogLeft <= 0 && s.LogRight <= 0) || math.IsNaN(s.Value) {
						t.Fatalf("%s: %+v", name, s)
					}
					tails[name+", left"], tails[name+", right"] = append(tails[name+", left"], s.LogLeft), append(tails[name+", right"], s.LogRight)
					if s.Principal && len(c.shape.Labels) > 2 && c.rows >= 100 {
						principal = name + ", right"
					}
				}
			}
			for name, logs := range tails {
				checkLevels(t, name, logs, name == principal)
			}
		})
	}
}

func checkLevels(t *testing.T, name string, logs []float64, tight bool) {
	t.Helper()
	for _, level := range []float64{0.1, 0.01, 1e-3, 1e-4, 1e-6} {
		var below int64
		for _, logP := range logs {
			below += int64(one(logP < math.Log(level)))
		}
		// An approximate tail may be off by a quarter.
		n := int64(len(logs))
		if prob.Binomial(below, n, 1.25*level).Right < math.Log(1e-5) || tight && level == 0.1 && prob.Binomial(below, n, 0.7*level).Left < math.Log(1e-5) {
			t.Errorf("%s: %d of %d tails are below %g", name, below, n, level)
		}
	}
}
