package relation

import (
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/lincomp"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

// LinearComplexity finds the shortest linear recurrence that each bit position
// follows at the start of the stream. Its distance from half the length has a
// geometric distribution. Every position is tried on a short run of values, and the lowest
// and the top one on longer runs. The runs grow with the stream.
type LinearComplexity struct {
	// Wide takes values of 8, 16 or 32 bits as parts of 64-bit values, which is
	// what a file of unknown width may hold. It has no statistics for other sizes.
	Wide bool
}

// About implements [tests.Monitor].
func (LinearComplexity) About() tests.About {
	return tests.About{Name: "LinearComplexity", Flaw: tests.Linear, Detects: "a bit that follows a linear recurrence"}
}

// Memory implements [tests.Monitor].
func (m LinearComplexity) Memory(bytes int64) int64 {
	values, each := 8*min(bytes, longestRun/8), int64(24) // values may be single bits
	if m.Wide {
		values, each = min(bytes/8, longestRun), 16 // its buffers double to their exact size
	}
	return min(each*values+tally.MiB, each*longestRun)
}

// Start implements [tests.Monitor].
func (m LinearComplexity) Start(bits int) tests.Tally {
	each := complexityRun{name: "each", least: 1 << 9, most: 1 << 16, slowness: 3}
	lowest := complexityRun{name: "lowest", low: true, positions: []int{0}, least: 1 << 16, most: longestRun, slowness: 5}
	top := complexityRun{name: "top", positions: []int{bits - 1}, least: 1 << 12, most: longestRun, slowness: 3}
	frame := bits
	if m.Wide {
		if bits != 8 && bits != 16 && bits != 32 {
			return tally.Idle()
		}
		// The values in a word come from its top, so the first one ends at bit 32 - bits.
		frame, each.name, lowest.name = 64, "each of 64", "lowest of 64"
		lowest.positions, lowest.least, lowest.slowness = []int{32 - bits}, 1<<12, 3
	}
	for bit := range frame {
		each.positions = append(each.positions, bit)
	}
	runs := []complexityRun{lowest, top, each}
	if m.Wide {
		runs = []complexityRun{lowest, each}
	}
	return tally.New(&complexities{valueBits: bits, reader: tally.Reader{Bits: frame}, planes: bitPlanes{bits: frame}, runs: runs})
}

const longestRun = 1 << 20

// A complexityRun is the values on which some bit positions are tried.
type complexityRun struct {
	name      string
	positions []int
	low       bool // aimed at the lowest bit
	// These give the length of the run, as [tally.Grown] takes them.
	least, most, slowness int
	// judged is the statistic for the length that was last tried.
	length int
	judged tests.Statistic
}

type complexities struct {
	valueBits int
	reader    tally.Reader
	planes    bitPlanes
	runs      []complexityRun
}

func (c *complexities) State(codec *tally.Codec) {
	c.reader.State(codec)
	tally.Slice(codec, &c.planes.low, longestRun)
	tally.Slice(codec, &c.planes.high, longestRun)
}

func (c *complexities) Observe(words []uint32) {
	c.reader.Next(words)
	c.planes.add(&c.reader, longestRun)
}

func (c *complexities) Statistics() (stats []tests.Statistic) {
	for i := range c.runs {
		run := &c.runs[i]
		n := min(tally.Grown(c.reader.Bytes(), run.least, run.most, run.slowness), len(c.planes.low))
		if n < 64 {
			return nil
		}
		if n != run.length {
			run.length, run.judged = n, c.judge(run, n)
		}
		stats = append(stats, run.judged)
	}
	return stats
}

func (c *complexities) judge(run *complexityRun, n int) tests.Statistic {
	var worstBit, worstDegree, worst int
	plane := make([]uint64, (n+63)/64)
	for _, bit := range run.positions {
		c.planes.read(plane, bit, n)
		degree, _ := lincomp.Profile(context.Background(), plane, n, nil) // only a context can make it fail
		// Degrees on the two sides of n/2 take turns, each half as likely as the last.
		if distance := max(n+1-2*degree, 2*degree-n); distance > worst {
			worstBit, worstDegree, worst = bit, degree, distance
		}
	}
	tails := prob.LargestOf(len(run.positions), int64(worst), func(k int64) float64 {
		if k > int64(n)+1 {
			return math.Inf(-1)
		}
		return float64(1-k) * math.Ln2
	})
	s := kit.Discrete("LinearComplexity "+run.name, float64(worst), tails, "")
	s.Evidence.LowBits = run.low
	if tally.Unlikely(tails.Left) {
		s.Seen = fmt.Sprintf("every bit follows a linear recurrence of degree about %d, nearer to half the run than chance allows", n/2)
		return s
	}
	// A degree above n/2 is reached by one jump from as far below it.
	order := min(worstDegree, n+1-worstDegree)
	s.Evidence.Bits = []int{worstBit % c.valueBits}
	if tally.Unlikely(tails.Right) {
		s.Evidence.Recurrence = int64(max(order, 1)) // a bit that is always zero equals the one before
	}
	s.Seen = fmt.Sprintf("bit %d", s.Evidence.Bits[0])
	if c.valueBits != c.reader.Bits {
		s.Seen += fmt.Sprintf(" of one value in %d", 64/c.valueBits)
	}
	switch {
	case worstDegree == 0:
		s.Seen += " is always zero"
	case 2*worstDegree > n:
		s.Seen += fmt.Sprintf(" follows a linear recurrence of degree %d or less, and then leaves it", order)
	default:
		s.Seen += fmt.Sprintf(" follows a linear recurrence of degree %d", order)
	}
	return s
}

// bitPlanes hold values so that each bit position can be read as a string.
type bitPlanes struct {
	bits int
	// low has the low 32 bits of each value, and high the top 32 of wider ones.
	low, high, scratch []uint32
}

// add appends values of the reader's piece, until the store has limit of them.
func (p *bitPlanes) add(r *tally.Reader, limit int) {
	room := limit - len(p.low)
	p.low = tally.Joined(p.low, r.Take(true, 1, room))
	if p.bits > 32 {
		p.high = tally.Joined(p.high, r.Take(false, 1, room))
	}
}

// read fills dst with one bit of n values, most significant bit first.
func (p *bitPlanes) read(dst []uint64, bit, n int) {
	values, drop := p.low, 31-bit
	if bit >= 32 {
		values, drop = p.high, p.bits-1-bit
	}
	p.scratch = tally.Joined(p.scratch[:0], values[:n])
	word.Pack(dst, p.scratch, drop, 1)
}
