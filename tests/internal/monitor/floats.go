package monitor

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/sift"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

// Floats reads every value that is near an end of the range as a floating-point number. Its
// exponent is the run of equal bits at its top, and its significand the 8 bits after that
// run and the bit that ends it. The count of each exponent has a Poisson distribution, and
// it judges the worst. The significands are equally likely. It takes the top 32 bits of wide
// values, and has no statistics for those under 24 bits.
type Floats struct {
	// Low reads the values from their lowest bit up.
	Low bool
}

// About implements [tests.Monitor].
func (Floats) About() tests.About {
	return tests.About{Name: "Floats", Flaw: tests.UnevenValues, Detects: "extreme values that never come, or come too often"}
}

// Memory implements [tests.Monitor].
func (Floats) Memory(int64) int64 { return 192 * tally.KiB }

// Start implements [tests.Monitor].
func (m Floats) Start(bits int) tests.Tally {
	if bits < narrowestKey {
		return tally.Idle()
	}
	return tally.New(&floatCounts{reader: tally.Reader{Bits: bits}, low: m.Low})
}

const (
	leastExponent = 12
	// The exponents are judged from leastFloats values on. The significands need more, as
	// only one value in 2^11 gives one.
	leastFloats, leastForSignificands = 1 << 16, 1 << 25
)

type floatCounts struct {
	reader tally.Reader
	low    bool
	// exponents counts the runs of zeros and of ones, by length.
	exponents    [2][33]int64
	significands [256]int64
	places       []uint32
}

func (c *floatCounts) State(codec *tally.Codec) {
	c.reader.State(codec)
	tally.Array(codec, c.exponents[0][:])
	tally.Array(codec, c.exponents[1][:])
	tally.Array(codec, c.significands[:])
}

func (c *floatCounts) Observe(words []uint32) {
	c.reader.Next(words)
	values, lanes := c.reader.InLanes(c.low)
	// The sum turns a run of ones into zeros too.
	add, mask := uint32(1)<<(32-leastExponent), ^(uint32(2)<<(32-leastExponent) - 1)
	if c.low {
		add, mask = 1, 1<<leastExponent-2
	}
	c.places = tally.Sized(c.places[:0], len(values))
	for _, place := range c.places[:sift.Places(c.places, values, lanes, add, mask)] {
		value := values[place]
		if c.low {
			value = bits.Reverse32(value)
		}
		side := value >> 31
		run := min(bits.LeadingZeros32(value^-side), c.reader.Width())
		c.exponents[side][run]++
		if run+9 <= c.reader.Width() {
			c.significands[value<<(run+1)>>24]++
		}
	}
}

func (c *floatCounts) Statistics() (stats []tests.Statistic) {
	if c.reader.End >= leastFloats {
		stats = append(stats, c.judgeExponents())
	}
	if c.reader.End >= leastForSignificands {
		s := evenness("Floats "+tally.EndName(c.low)+" significands", "significand", "%#02x", c.significands[:], max(kit.Sum(c.significands[:]), 3))
		s.Seen = fmt.Sprintf("after a run of %d or more equal bits at the %s end, %s", leastExponent, tally.EndName(c.low), s.Seen)
		s.Evidence.LowBits = c.low
		stats = append(stats, s)
	}
	return stats
}

func (c *floatCounts) judgeExponents() tests.Statistic {
	width := c.reader.Width()
	var counts []int64
	var means []float64
	for run := leastExponent; run <= width; run++ {
		mean := math.Ldexp(float64(c.reader.End), -min(run+1, width))
		counts, means = append(counts, c.exponents[0][run], c.exponents[1][run]), append(means, mean, mean)
	}
	worst, tails := tally.LeastLikely(counts, means)
	things := fmt.Sprintf("values have a run of exactly %d %s at their %s end", leastExponent+worst/2, []string{"zeros", "ones"}[worst%2], tally.EndName(c.low))
	z := (float64(counts[worst]) - means[worst]) / math.Sqrt(means[worst])
	s := kit.Discrete("Floats "+tally.EndName(c.low)+" exponents", z, tails, kit.Counted(counts[worst], means[worst], things))
	s.Evidence.LowBits, s.Inexact = c.low, 1.0/(1<<leastExponent) // the counts are binomial
	return s
}
