package anderson

import (
	"math"
	"math/bits"
)

const (
	// lanes is how many products are taken side by side.
	lanes = 8
	// These are the bits of the floats 1 and 2.
	oneBits, twoBits = 0x3ff << 52, 0x400 << 52
)

// A rankSum adds up A² = Σ -1 - ((2i+1) log u + (2n-2i-1) log(1-u)) / n, where u
// is the number of rank i, from 0. Partial sums are near n and the result near 1,
// so it keeps what rounding loses.
type rankSum struct {
	n, rank     float64
	total, lost float64
}

// addRun adds the terms of the next sorted keys, each a fraction of 2^64.
//
// It takes no logarithm for each. Let r be the ratios of the numbers to the first.
// The log of their product is Σ log r, and the log of the product of the partial
// products is Σ (size-j) log r, which between them give any weights linear in j.
func (s *rankSum) addRun(run []uint64) {
	size := float64(len(run))
	first, last := run[0], run[len(run)-1]
	// Ratios far from 1 would lose digits, or their products overflow.
	wide := float64(last-first)*max(size*size/1000, 2) > float64(min(first, -last))
	if len(run) > 1 && (wide || len(run)%lanes != 0) {
		head := 1 << (bits.Len(uint(len(run)-1)) - 1)
		s.addRun(run[:head])
		s.addRun(run[head:])
		return
	}
	low, high := float64(first)*0x1p-64, float64(-first)*0x1p-64
	weights, next := size*(2*s.rank+size), 2*(s.rank+size)+1
	logs := float64(weights*math.Log(low)) + float64((2*s.n*size-weights)*math.Log(high))
	if len(run) > 1 {
		var sides [2]products
		multiply(&sides, run, 1/low, -1/high)
		lows, partialLows := sides[0].merge()
		highs, partialHighs := sides[1].merge()
		logs += float64(next*math.Log(lows)) + float64((2*s.n-next)*math.Log(highs)) +
			2*(math.Log(partialHighs)-math.Log(partialLows))
	}
	s.rank += size
	s.add(-size - logs/s.n)
}

// products has, for each lane, the product of its ratios and the product of its
// partial products. The lanes take the ratios in turn.
type products struct{ whole, partial [lanes]float64 }

// merge returns the two products as one lane would have had them.
func (p *products) merge() (whole, partial float64) {
	whole, partial = 1, 1
	surplus := 1.0
	for lane := lanes - 1; lane >= 0; lane-- {
		surplus *= whole
		whole *= p.whole[lane]
		partial *= p.partial[lane]
	}
	for power := 1; power < lanes; power *= 2 {
		partial *= partial
	}
	return whole, partial / surplus
}

// multiplyGo sets the products of the ratios 1 + perLow·d and 1 + perHigh·d, where
// d is how far a number is above the first.
func multiplyGo(sides *[2]products, run []uint64, perLow, perHigh float64) {
	first := run[0]
	for lane := range lanes {
		lows, highs, partialLows, partialHighs := 1.0, 1.0, 1.0, 1.0
		for i := lane; i < len(run); i += lanes {
			d := math.Float64frombits((run[i]-first)>>12|oneBits) - 1
			lows *= 1 + float64(d*perLow)
			highs *= 1 + float64(d*perHigh)
			partialLows *= lows
			partialHighs *= highs
		}
		sides[0].whole[lane], sides[0].partial[lane] = lows, partialLows
		sides[1].whole[lane], sides[1].partial[lane] = highs, partialHighs
	}
}

// add is Knuth's two-sum.
func (s *rankSum) add(term float64) {
	total := s.total + term
	taken := total - s.total
	s.lost += (s.total - (total - taken)) + (term - taken)
	s.total = total
}
