package discrepancy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/parallel"
)

// Star returns the exact star discrepancy: the largest difference, over the boxes
// with a corner at the origin, between the volume and the share of the points. In
// two dimensions the time grows as n², and in more it does not apply. If it could
// not end by the deadline of ctx, the error is [theory.ErrTooLarge].
func (s *Sample) Star(ctx context.Context, o Options) (float64, error) {
	n := int(s.Len())
	switch {
	case n == 0:
		return 0, errNoPoints
	case s.dims > 2:
		return 0, fmt.Errorf("the exact star discrepancy %w in %d dimensions: its cost grows exponentially, so it is computed in 1 or 2. The L2 discrepancies apply",
			theory.ErrNotApplicable, s.dims)
	case s.dims == 1:
		xs := s.column(0)
		slices.Sort(xs)
		return worstBox(xs, float64(n), float64(n)) / float64(n), nil
	}
	if err := parallel.Afford(ctx, o.Workers, 0.1*float64(n)*float64(n)); err != nil {
		return 0, err
	}
	sorted := slices.Collect(slices.Chunk(s.values, 2))
	slices.SortFunc(sorted, func(a, b []float64) int { return cmp.Compare(a[0], b[0]) })
	// The right edge of the box sweeps over the points, in stretches that each
	// start by sorting the points to their left.
	const stretch = 4096
	worst := make([]float64, n/stretch+1)
	meter := &parallel.Meter{Report: o.Progress, Total: n * (n + 1) / 2}
	err := parallel.For(ctx, o.Workers, len(worst), func(part int) {
		first, last := part*stretch, min((part+1)*stretch-1, n)
		ys := make([]float64, first, last+1)
		for i := range ys {
			ys[i] = sorted[i][1]
		}
		slices.Sort(ys)
		ceiling := math.Inf(1)
		for i := first; i <= last && ctx.Err() == nil; i++ {
			// Every edge from left to right has these i points before it.
			left, right := 0.0, 1.0
			if i > 0 {
				left = sorted[i-1][0]
			}
			if i < n {
				right = sorted[i][0]
			}
			// One step adds a point and a sliver, so after a box far below the
			// worst the next few need no look.
			if ceiling += max(1, (right-left)*float64(n)); ceiling > worst[part] {
				ceiling = worstBox(ys, left*float64(n), right*float64(n))
				worst[part] = max(worst[part], ceiling)
			}
			if i < n {
				place, _ := slices.BinarySearch(ys, sorted[i][1])
				ys = slices.Insert(ys, place, sorted[i][1])
			}
			meter.Add(i)
		}
	})
	if err != nil {
		return 0, err
	}
	return slices.Max(worst) / float64(n), nil
}

// worstBox returns n times the largest discrepancy of boxes whose points have
// these sorted heights, and whose widths, times n, run from narrow to wide. The
// fullest box is narrow and just takes a point in. The emptiest is wide, and just
// leaves one out or reaches the top.
func worstBox(ys []float64, narrow, wide float64) float64 {
	worst, count := wide-float64(len(ys)), 0.0
	for _, y := range ys {
		// These branches are seldom taken, and so are cheaper than max.
		if empty := float64(wide*y) - count; empty > worst {
			worst = empty
		}
		count++
		if full := count - float64(narrow*y); full > worst {
			worst = full
		}
	}
	return worst
}
