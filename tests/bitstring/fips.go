package bitstring

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"time"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/runs"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// The four tests of FIPS 140-2 each look at 20,000 bits, and give the statistics of
// TestU01's bbattery_FIPS_140_2. The standard's intervals reject a good source about
// once in a thousand samples, so they decide no verdict. Seen says if they are met.
const fipsBits = 20000

var fipsNeeds = tests.Needs{Words: fipsBits / 32, Time: 100 * time.Microsecond}

// fipsSample reads the bits of a FIPS test.
func fipsSample(in *tests.Input) ([]uint64, error) {
	sample := make([]uint64, fipsBits/64+1)
	return sample, kit.Field{Bits: 32}.Read(in, sample, fipsBits)
}

// fipsInterval ends a description with how x compares with an interval of the
// standard's, ends included.
func fipsInterval(x, least, most float64) string {
	side := "outside"
	if x >= least && x <= most {
		side = "within"
	}
	return fmt.Sprintf("; that is %s the interval of FIPS 140-2, %g to %g", side, least, most)
}

// FIPSMonobit counts the ones in 20,000 bits (FIPS 140-2). Its tails are exact.
// Seen says whether the count is within the standard's interval.
type FIPSMonobit struct{}

// About implements [tests.Test].
func (FIPSMonobit) About() tests.About {
	return tests.About{Name: "FIPSMonobit", Flaw: tests.DependentBits, Detects: "too many or too few ones in 20,000 bits"}
}

// Needs implements [tests.Test].
func (FIPSMonobit) Needs() (tests.Needs, error) { return fipsNeeds, nil }

// Run implements [tests.Test].
func (FIPSMonobit) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	sample, err := fipsSample(in)
	if err != nil {
		return nil, err
	}
	var ones int64
	for _, x := range sample {
		ones += int64(bits.OnesCount64(x))
	}
	seen := kit.Counted(ones, fipsBits/2, "ones") + fipsInterval(float64(ones), 9726, 10274)
	return []tests.Statistic{kit.Discrete("Monobit", float64(ones), prob.Binomial(ones, fipsBits, 0.5), seen)}, nil
}

// FIPSPoker counts the 16 values of the 5,000 nibbles in 20,000 bits (FIPS 140-2),
// for a chi-square test. Seen says whether it is within the standard's interval.
type FIPSPoker struct{}

// About implements [tests.Test].
func (FIPSPoker) About() tests.About {
	return tests.About{Name: "FIPSPoker", Flaw: tests.DependentBits, Detects: "uneven counts of the nibbles in 20,000 bits"}
}

// Needs implements [tests.Test].
func (FIPSPoker) Needs() (tests.Needs, error) { return fipsNeeds, nil }

// Run implements [tests.Test].
func (FIPSPoker) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	sample, err := fipsSample(in)
	if err != nil {
		return nil, err
	}
	const nibbles = fipsBits / 4
	counts, dist := make([]int64, 16), make([]float64, 16)
	for i := range nibbles {
		counts[sample[i/16]<<(i%16*4)>>60]++
	}
	for i := range dist {
		dist[i] = 1.0 / 16
	}
	s := kit.Each(dist, nibbles).Fit(counts).Statistic("Poker", func(c kit.Class) string { return fmt.Sprintf("nibbles %04b", c.First) })
	// The standard leaves out the ends, but the values are 0.0064 apart and miss both.
	s.Seen = fmt.Sprintf("the counts of the nibbles have a chi-square of %.2f, where about 15 is usual", s.Value) +
		fipsInterval(s.Value, 2.16, 46.17)
	return []tests.Statistic{s}, nil
}

// FIPSRuns counts the runs of zeros, and then those of ones, of lengths 1 to 5 and
// of 6 or more in 20,000 bits (FIPS 140-2). The tails of the twelve counts are exact.
// Seen says whether each is within the standard's interval.
//
// As in TestU01, the values leave out the run that reaches the last bit. Seen follows
// the standard: it counts that run, and takes the ends of an interval as within it.
type FIPSRuns struct{}

// About implements [tests.Test].
func (FIPSRuns) About() tests.About {
	return tests.About{Name: "FIPSRuns", Flaw: tests.DependentBits, Detects: "too many or too few short runs in 20,000 bits"}
}

// Needs implements [tests.Test].
func (FIPSRuns) Needs() (tests.Needs, error) { return fipsNeeds, nil }

// Run implements [tests.Test].
func (FIPSRuns) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	sample, err := fipsSample(in)
	if err != nil {
		return nil, err
	}
	intervals := [...]struct{ least, most float64 }{{2315, 2685}, {1114, 1386}, {527, 723}, {240, 384}, {103, 209}, {103, 209}}
	var tally runs.Tally
	tally.Add(sample, fipsBits)
	lastBit, lastLength := tally.Open()
	var stats []tests.Statistic
	for bit := range 2 {
		for i, ended := range tally.Lengths(bit, len(intervals)) {
			length, count := i+1, ended
			if bit == lastBit && length == min(lastLength, len(intervals)) {
				count++
			}
			name, mean, orMore := fmt.Sprintf("%d Runs, length %d", bit, length), math.Ldexp(fipsBits, -length-2), length == len(intervals)
			if orMore {
				name, mean = name+"+", 2*mean
			}
			seen := kit.Counted(count, mean, describeRuns(bit, length, orMore)) + fipsInterval(float64(count), intervals[i].least, intervals[i].most)
			stats = append(stats, kit.Discrete(name, float64(ended), prob.RunCount(ended, fipsBits, length, orMore), seen))
		}
	}
	return stats, nil
}

// FIPSLongestRun finds the longest run of zeros, and that of ones, in 20,000 bits
// (FIPS 140-2). The tails are exact. Seen says whether each is short enough for the
// standard.
//
// TestU01 overlooks the run that reaches the last bit. When that is the longest,
// TestU01's figure is kept as the original.
type FIPSLongestRun struct{}

// About implements [tests.Test].
func (FIPSLongestRun) About() tests.About {
	return tests.About{Name: "FIPSLongestRun", Flaw: tests.DependentBits, Detects: "a long run of equal bits in 20,000 bits"}
}

// Needs implements [tests.Test].
func (FIPSLongestRun) Needs() (tests.Needs, error) { return fipsNeeds, nil }

// Run implements [tests.Test].
func (FIPSLongestRun) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	sample, err := fipsSample(in)
	if err != nil {
		return nil, err
	}
	var stats []tests.Statistic
	for bit := range 2 {
		for i := range sample {
			sample[i] = ^sample[i] // first the zeros become ones, then the ones again
		}
		var all, ended runs.Record
		all.Add(sample, fipsBits)
		ended.Add(sample, fipsBits-int(all.Open))
		s := longestRun(fmt.Sprintf("Longest run of %d", bit), bit, all.Longest, fipsBits)
		s.Seen += fipsInterval(s.Value, 0, 25)
		if ended.Longest < all.Longest {
			s = kit.Corrected(s, longestRun(s.Name, bit, ended.Longest, fipsBits))
		}
		stats = append(stats, s)
	}
	return stats, nil
}
