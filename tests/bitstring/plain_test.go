package bitstring

import (
	"encoding/binary"
	"io"
	"math"
	"math/big"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// The pieces of the plain definitions, which work on one bit at a time.

// plainBits draws the words that hold n bits, and returns those bits.
func plainBits(next func() uint32, drop, bits, n int) []int {
	var s []int
	for len(s) < n {
		w := next()
		for b := range bits {
			s = append(s, int(w>>(31-drop-b)&1))
		}
	}
	return s[:n]
}

// plainBlocks returns n blocks. Short ones are taken from the end of a field back.
func plainBlocks(next func() uint32, drop, bits, length int, n int64) [][]int {
	var blocks [][]int
	for int64(len(blocks)) < n {
		for s := plainBits(next, drop, bits, max(length, bits)); len(s) >= length; s = s[:len(s)-length] {
			blocks = append(blocks, s[len(s)-length:])
		}
	}
	return blocks[:n]
}

func squared(x float64) float64 { return x * x }

func ones(s []int) (n int) {
	for _, bit := range s {
		n += bit
	}
	return n
}

// plainRuns returns the lengths of the runs of each bit, but for the last run.
func plainRuns(s []int) (lengths [2][]int) {
	start := 0
	for i, bit := range s {
		if bit != s[start] {
			lengths[s[start]], start = append(lengths[s[start]], i-start), i
		}
	}
	return lengths
}

func plainLongest(s []int) (longest int) {
	run := 0
	for _, bit := range s {
		run = (run + 1) * bit
		longest = max(longest, run)
	}
	return longest
}

// binomial returns the chances of 0 to n ones in n bits, from exact integers.
func binomial(n int) []float64 {
	dist, ways := make([]float64, n+1), big.NewInt(1)
	for k := range dist {
		dist[k], _ = new(big.Float).SetMantExp(new(big.Float).SetInt(ways), -n).Float64()
		ways.Mul(ways, big.NewInt(int64(n-k))).Div(ways, big.NewInt(int64(k+1)))
	}
	return dist
}

// plainFit returns the chi-square of outcomes that should follow a distribution.
func plainFit(dist []float64, outcomes []int) float64 {
	counts := make([]int64, len(dist))
	for _, o := range outcomes {
		counts[min(o, len(dist)-1)]++
	}
	return kit.Merge(dist, int64(len(outcomes))).Fit(counts).Value
}

// summed adds up the replications of a plain definition.
func summed(reps int, once trial.Plain) trial.Plain {
	return func(next func() uint32) []float64 {
		sums := once(next)
		for range reps - 1 {
			for i, v := range once(next) {
				sums[i] += v
			}
		}
		return sums
	}
}

// scaled is the divisor of a sum of normal replications.
func scaled(reps int) float64 { return math.Sqrt(float64(max(reps, 1))) }

func drawCommon(t *rapid.T) (reps, drop, bits int) {
	bits = rapid.OneOf(rapid.IntRange(1, 32), rapid.IntRange(30, 32)).Draw(t, "bits")
	return rapid.IntRange(0, 2).Draw(t, "reps"), rapid.IntRange(0, 32-bits).Draw(t, "drop"), bits
}

// sticky returns words in which each bit repeats the one before with the given
// chance.
func sticky(seed uint64, repeat float64) io.Reader {
	rng := rand.New(rand.NewPCG(seed, 0))
	var w uint32
	return trial.Func(func() uint32 {
		for range 32 {
			w = w<<1 | w&1
			if rng.Float64() >= repeat {
				w ^= 1
			}
		}
		return w
	})
}

// twinOnRuns is [trial.Twin] on a stream whose runs are sometimes far too long.
func twinOnRuns(t *rapid.T, test tests.Test, plain trial.Plain) {
	if rapid.Bool().Draw(t, "good") {
		trial.Twin(t, test, plain)
		return
	}
	seed, repeat := rapid.Uint64().Draw(t, "seed"), rapid.SampledFrom([]float64{0.1, 0.7, 0.98}).Draw(t, "repeat")
	cycle := make([]uint32, 211)
	if err := binary.Read(sticky(seed, repeat), binary.LittleEndian, cycle); err != nil {
		t.Fatal(err)
	}
	trial.TwinOn(t, test, plain, func() io.Reader { return trial.Cycle(cycle...) })
}
