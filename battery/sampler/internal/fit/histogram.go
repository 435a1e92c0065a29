package fit

import (
	"math"

	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/tests"
)

// A tail's bin is its exponent and the first bits of its mantissa, so each bin is
// under 1% as wide as the tail beyond it.
const (
	binBits  = 7
	binShift = 52 - binBits
	octaves  = 100
	bins     = octaves << binBits
	// firstBin is that of the least tail that has its own, and halfBin that of 1/2.
	halfBin  = 1022 << binBits
	firstBin = halfBin - bins
)

// A histogram counts the values on each side of the median, from the outside in.
type histogram struct {
	n      int64
	counts [2][bins]int64
	// least are the tails of the two extremes.
	least [2]float64
}

func newHistogram() *histogram { return &histogram{least: [2]float64{0.5, 0.5}} }

// histogram reads the sample into one.
func (s sample) histogram(in *tests.Input) (*histogram, error) {
	h := newHistogram()
	_, err := s.read(in, h.add)
	return h, err
}

func (h *histogram) add(values []uniform.Fraction) {
	for _, f := range values {
		side, tail := f.Side(), f.Tail()
		h.counts[side][binOf(tail)]++
		if tail < h.least[side] {
			h.least[side] = tail
		}
	}
	h.n += int64(len(values))
}

func binOf(tail float64) int {
	return max(0, min(int(math.Float64bits(tail)>>binShift)-firstBin, bins-1))
}

// edge returns the tail at which a bin begins.
func edge(bin int) float64 {
	if bin == 0 {
		return 0
	}
	return math.Float64frombits(uint64(bin+firstBin) << binShift)
}

// ranked finds the value of a rank, counted from one side. It returns the tails on
// that side between which the value lies, and a guess at its own.
func (h *histogram) ranked(side int, rank int64) (low, high, guess float64) {
	within := func(low, high float64, count int64) (_, _, _ float64) {
		return low, high, low + float64((high-low)*float64(rank)/float64(count+1))
	}
	for bin := binOf(h.least[side]); bin < bins; bin++ {
		count := h.counts[side][bin]
		if rank <= count {
			return within(edge(bin), edge(bin+1), count)
		}
		rank -= count
	}
	for bin := bins - 1; bin >= 0; bin-- {
		count := h.counts[1-side][bin]
		if rank <= count {
			return within(1-edge(bin+1), 1-edge(bin), count)
		}
		rank -= count
	}
	return 1, 1, 1
}

// value returns that of a rank, counted from one side: an extreme as it is, and any
// other to within its bin.
func (s sample) value(h *histogram, side int, rank int64) float64 {
	if rank == 1 && h.least[side] < 0.5 {
		return s.quantile(side, h.least[side])
	}
	_, _, guess := h.ranked(side, rank)
	const nearlyAll = 1 - 0x1p-53
	return s.quantile(side, min(guess, nearlyAll))
}
