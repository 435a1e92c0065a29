package prob

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

// The expected tails come from quadrature and simulation, by testdata/anderson.py.
func TestAndersonDarlingAgreesWithOtherMethods(t *testing.T) {
	data, err := os.ReadFile("testdata/anderson.json")
	if err != nil {
		t.Fatal(err)
	}
	var rows []struct {
		N              int64
		Side           string
		A2, Log, Error float64
	}
	if err := json.Unmarshal(data, &rows); err != nil || len(rows) == 0 {
		t.Fatalf("%d rows, error %v", len(rows), err)
	}
	for _, row := range rows {
		tails := AndersonDarling(row.A2, row.N)
		got, allowed := tails.Right, 4*row.Error
		if row.Side == "left" {
			got = tails.Left
		}
		switch {
		case row.N > 1e9:
			allowed = 1e-8
		case row.N == 2:
			// The table smooths over the kinks of this distribution.
			allowed += 1e-3
		case row.Side == "left" && row.Log < math.Log(1e-32):
			allowed = -0.05 * row.Log
		}
		if !(math.Abs(got-row.Log) <= allowed) {
			t.Errorf("%+v: got %g", row, got)
		}
	}
}

// The statistic has mean 1 and variance 2(π²-9)/3 + (10-π²)/n for every n.
func TestAndersonDarlingHasItsMoments(t *testing.T) {
	for _, n := range []int64{1, 2, 3, 7, 9, 11, 14, 27, 56, 100, 129, 1000, 1e7} {
		// Integrate the right tail over the log of the excess.
		const step = 1.0 / 64
		least := andersonLeast(n)
		mean, square := least, least*least
		for y := 1e-9; y < 50; y *= math.Exp(step) {
			area := math.Exp(AndersonDarling(least+y, n).Right) * y * step
			mean, square = mean+area, square+2*(least+y)*area
		}
		want := 2*(math.Pi*math.Pi-9)/3 + (10-math.Pi*math.Pi)/float64(n)
		if math.Abs(mean-1) > 3e-5 || math.Abs(square-1-want) > 1e-4 {
			t.Errorf("n = %d: mean %.7f and variance %.7f, want 1 and %.7f", n, mean, square-1, want)
		}
	}
}

func TestAndersonDarlingTailsAreMonotone(t *testing.T) {
	for _, n := range []int64{1, 2, 3, 9, 50, 128, 129, 257, 1e4, 1e9, math.MaxInt64} {
		least := andersonLeast(n)
		before := AndersonDarling(least/2, n)
		for y := 1e-12; y < 1e9; y *= 1.05 {
			got := AndersonDarling(least+y, n)
			if !(got.Left >= before.Left && got.Right <= before.Right) || math.IsInf(got.Left+got.Right, 0) {
				t.Fatalf("n = %d, at %g above the least: %v follows %v", n, y, got, before)
			}
			before = got
		}
	}
	for _, got := range []Tails{AndersonDarling(1, 0), AndersonDarling(math.NaN(), 5)} {
		if !math.IsNaN(got.Left) || !math.IsNaN(got.Right) {
			t.Errorf("got %v for bad arguments, want NaN", got)
		}
	}
}
