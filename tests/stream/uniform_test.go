package stream

import (
	"fmt"
	"math"
	"math/rand/v2"
	"sort"
	"testing"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// judged returns the statistics of a monitor on a good stream.
func judged(m tests.Monitor, bits, length int, rng *rand.Rand) []tests.Statistic {
	tally := m.Start(bits)
	for _, piece := range goodPieces(rng, length) {
		tally.Observe(piece)
	}
	return tally.Statistics()
}

// firstLengths returns the lengths, from 1 KiB to most, at which a monitor gains statistics.
func firstLengths(m tests.Monitor, bits, most int) (lengths []int) {
	const least = 1 << 10
	count := func(length int) int { return len(judged(m, bits, length, seeded(0))) }
	for had, all := 0, count(most); had < all; {
		length := least
		if count(least) <= had {
			length += 8 * sort.Search((most-least)/8, func(i int) bool { return count(least+8*i) > had })
		}
		lengths, had = append(lengths, length), count(length)
	}
	return lengths
}

// checkUniform repeats a monitor as a battery does, and tests the p-values of each statistic.
func checkUniform(t *testing.T, m tests.Monitor, bits, length, runs int, rng *rand.Rand) {
	t.Helper()
	const longRepeat = 3000 // runs, from which no statistic may be left out
	samples := map[string][]float64{}
	for range runs {
		for _, s := range judged(m, bits, length, rng) {
			if s.Moot || !(s.Inexact >= 0 && math.Sqrt(longRepeat)*s.Inexact <= 0.25) {
				t.Fatalf("%d bytes of %d bits: a repeat would leave out %+v", length, bits, s)
			}
			tails := prob.Tails{Left: s.LogLeft, Right: s.LogRight}
			if s.Discrete {
				tails = tails.Smooth(rng.Float64())
			}
			samples[s.Name] = append(samples[s.Name], math.Exp(tails.Right))
		}
	}
	for name, sample := range samples {
		// There are some hundreds of these.
		if a2 := trial.AndersonDarling(sample); !(prob.AndersonDarling(a2, int64(runs)).Right > math.Log(1e-5)) {
			t.Errorf("%s on %d bytes of %d bits: A² is %.1f in %d runs", name, length, bits, a2, runs)
		}
	}
}

// A statistic is coarsest, and its approximation worst, at the first length that has it.
func TestStatisticsAreUniformFromTheirFirstLength(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes thousands of runs")
	}
	// The subtests end before the next test starts, so none sees the kernel paths change.
	for _, bits := range []int{1, 8, 31, 64} {
		t.Run(fmt.Sprint(bits, " bits"), func(t *testing.T) {
			t.Parallel()
			for i, m := range Monitors() {
				for _, length := range firstLengths(m, bits, 256<<10) {
					// Every case has about the same work, in starting tallies and in feeding them.
					work := 16*length + int(m.Memory(int64(length)))/16
					runs := min(max((24<<20)/work, 10), 1000)
					checkUniform(t, m, bits, length, runs, seeded(100*bits+i))
				}
			}
		})
	}
}
