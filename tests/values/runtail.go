package values

import (
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
)

// The lengths of the runs add up to the numbers read, so the six counts also tell
// how long the runs of the last class are in all. One degree of freedom of the run
// test is therefore their surplus: how much longer they are than their mean length,
// which is 6 + 1/6. It rests on the runs of 7 or more, of which there is one in 5,760
// numbers, and is far from normal unless those are many.

// normalSurplus is the sample from which the surplus is taken as normal.
const normalSurplus = 2e6

// runRight returns the log of the right tail at x of the run test's statistic, over
// some replications of n numbers each.
func runRight(x, n float64, reps int) float64 {
	// Long runs are rare, so those of each length have a Poisson count. Their sizes are
	// in sixths.
	var clumps []prob.Clump
	for length := runLengths; ; length++ {
		k := float64(length)
		mean := n * (k*k + k - 1) / math.Gamma(k+3)
		if mean < prob.NegligibleClump {
			return prob.ClumpedRight(x, float64(runLengths*reps), float64(reps), clumps)
		}
		clumps = append(clumps, prob.Clump{Size: 6*(length-runLengths) - 1, Mean: mean})
	}
}
