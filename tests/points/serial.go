package points

import (
	"context"

	"github.com/crush-rng/crush/tests"
)

// SerialOver lays n words in a circle, takes each t in a row as a point, and counts
// the points in each of the d^t cells of a cube (Good's serial test; TestU01's
// smarsa_SerialOver). The chi-square of these counts, less that in t-1 dimensions,
// has the chi-square distribution with d^t - d^(t-1) degrees of freedom. Replications are
// summed.
//
// There may be up to 2^28 cells. Each must expect ten points, or half a point if
// there are 4,096 degrees of freedom.
//
// A run of one letter puts many points in one cell, so in a small sample the right
// tail is longer than that distribution's. With d up to 16 and fewer than 1,000 points a cell
// the tail allows for such runs, and TestU01's figure is kept as the original where it
// differs. With few cells this errs on the safe side, by a factor of 5 at 1e-6.
type SerialOver struct {
	Reps int
	// Points is how many points a replication throws (n).
	Points int64
	Drop   int
	// Cells is how many parts each axis is cut into (d).
	Cells int64
	// Dims is the number of axes (t).
	Dims int
}

// About implements [tests.Test].
func (SerialOver) About() tests.About {
	return tests.About{Name: "SerialOver", Flaw: tests.UnevenPoints, Detects: "runs of words that are not evenly spread"}
}

// Needs implements [tests.Test].
func (t SerialOver) Needs() (tests.Needs, error) { return cellNeeds(t.plan()) }

// Run implements [tests.Test].
func (t SerialOver) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return runCells(ctx, in, t)
}

func (t SerialOver) plan() (cellTest, error) {
	th, err := cubeThrow(t.Reps, t.Points, t.Drop, t.Cells, t.Dims, true)
	return hitTest{throw: th, reps: t.Reps, sizeField: "Dims"}, err
}

// Permutation counts how often t successive words fall in each of their t!
// orderings, and makes a chi-square test of the counts (Knuth's permutation test;
// TestU01's sknuth_Permutation). Replications are summed.
//
// The limits on the cells are those of [SerialOver], so t is at most 11. Drop must
// leave enough bits for ties to be rare.
type Permutation struct {
	Reps int
	// Points is how many tuples a replication reads (n).
	Points int64
	Drop   int
	// Dims is the number of words in a tuple (t).
	Dims int
}

// About implements [tests.Test].
func (Permutation) About() tests.About {
	return tests.About{Name: "Permutation", Flaw: tests.UnevenValues, Detects: "orderings of successive words that are favoured"}
}

// Needs implements [tests.Test].
func (t Permutation) Needs() (tests.Needs, error) { return cellNeeds(t.plan()) }

// Run implements [tests.Test].
func (t Permutation) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	return runCells(ctx, in, t)
}

func (t Permutation) plan() (cellTest, error) {
	th, err := orderThrow(t.Reps, t.Points, t.Drop, t.Dims)
	return hitTest{throw: th, reps: t.Reps, sizeField: "Dims"}, err
}
