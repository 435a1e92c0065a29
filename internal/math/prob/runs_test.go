package prob

import (
	"math"
	"testing"
)

// sameTails compares tails with those at k of a distribution.
func sameTails(t *testing.T, got Tails, dist []float64, k int, what ...int) {
	t.Helper()
	var left, right float64
	for i, p := range dist {
		if i <= k {
			left += p
		}
		if i >= k {
			right += p
		}
	}
	if !(math.Abs(got.Left-math.Log(left)) < 1e-8 && math.Abs(got.Right-math.Log(right)) < 1e-8) {
		t.Errorf("%d at %d: got %v, want {%v %v}", what, k, got, math.Log(left), math.Log(right))
	}
}

// runDist follows n bits one at a time, and returns the distribution of a figure that changes
// whenever a run of ones ends. Lengths are told apart up to most.
func runDist(n, most int, lastCounts bool, update func(figure, length int) int) []float64 {
	chances := make([][]float64, most+1) // by the open run and the figure
	for open := range chances {
		chances[open] = make([]float64, n+2)
	}
	chances[0][0] = 1
	for range n {
		ended := make([]float64, n+2)
		for open, row := range chances {
			for figure := range n + 1 {
				row[figure] /= 2
				ended[update(figure, open)] += row[figure]
			}
		}
		for figure, p := range chances[most] {
			chances[most-1][figure] += p
		}
		chances = append([][]float64{ended}, chances[:most]...)
	}
	dist := make([]float64, n+2)
	for open, row := range chances {
		for figure, p := range row[:n+1] {
			if lastCounts {
				figure = update(figure, open)
			}
			dist[figure] += p
		}
	}
	return dist
}

func TestLongestRun(t *testing.T) {
	for _, n := range []int{100, 230} {
		dist := runDist(n, n, true, func(longest, length int) int { return max(longest, length) })
		for k := range n + 1 {
			sameTails(t, LongestRun(int64(k), int64(n)), dist, k, n)
		}
	}
}

func TestRunCount(t *testing.T) {
	const n = 420
	for length := 1; length <= 6; length++ {
		dist := runDist(n, 7, false, func(count, run int) int {
			if min(run, 6) == length {
				count++
			}
			return count
		})
		for k := 0; k <= n/(length+1); k += 1 + k/8%2*3 {
			sameTails(t, RunCount(int64(k), n, length, length == 6), dist, k, length)
		}
		most := n / (length + 1)
		sameTails(t, RunCount(int64(most), n, length, length == 6), dist, most, length)
	}
}

// The two methods meet at fewWaits, also where the chances underflow.
func TestRunCountIsSmoothAcrossItsMethods(t *testing.T) {
	left := func(k int64) float64 { return RunCount(k, 20000, 1, false).Left }
	// So rare, the runs are nearly Poisson: the chance of k grows by a constant over k.
	growth := func(k int64) float64 { return left(k) - left(k-1) + math.Log(float64(k)) }
	if left(0) > -2000 || math.Abs(growth(fewWaits)-growth(fewWaits-1)) > 0.01 {
		t.Errorf("left tails %g, and then %g, %g, %g", left(0), left(fewWaits-2), left(fewWaits-1), left(fewWaits))
	}
}
