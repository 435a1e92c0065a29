package variates

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/crush-rng/crush/generators/variates/internal/check"
	"github.com/crush-rng/crush/generators/variates/law"
)

// negligible is a tail that no uniform number can reach.
const negligible = 0x1p-60

// tabled returns a sampler of a discrete distribution by [Index] or [Alias].
func tabled(l *law.Law, method Method) (*Sampler, error) {
	if !l.Discrete() {
		return nil, errors.New("it is for discrete distributions")
	}
	first, last := l.Quantile(negligible), l.UpperQuantile(negligible)
	if last-first >= check.MaxValues {
		return nil, fmt.Errorf("its table would have %.0f entries, and may have %d: use inversion", last-first+1, check.MaxValues)
	}
	masses := make([]float64, int(last-first)+1)
	for i := range masses {
		masses[i] = l.Prob(first + float64(i))
	}
	if method == Alias {
		table := newAliasTable(masses)
		return single(1, func(s *Stream) float64 { return first + float64(table.pick(s.Uint64())) }), nil
	}
	table := newIndexTable(masses)
	return single(1, func(s *Stream) float64 { return first + float64(table.pick(s.Uniform())) }), nil
}

// An indexTable searches running sums from a place that an index gives, in under
// two comparisons on average.
type indexTable struct {
	sums []float64
	// starts[j] is the first entry whose sum reaches j/len(starts). The length is
	// a power of two, so that the product in pick is exact.
	starts []int32
}

func newIndexTable(weights []float64) indexTable {
	t := indexTable{make([]float64, len(weights)), make([]int32, max(256, 1<<bits.Len(uint(len(weights)-1))))}
	var total, lost float64
	for i, w := range weights {
		// Kahan's summation keeps the small weights of a long right tail.
		next := total + (w + lost)
		lost += w - (next - total)
		total = max(total, next)
		t.sums[i] = total
	}
	for i := range t.sums {
		t.sums[i] /= total
	}
	var i int32
	for j := range t.starts {
		for t.sums[i] < float64(j)/float64(len(t.starts)) {
			i++
		}
		t.starts[j] = i
	}
	return t
}

func (t indexTable) pick(u float64) int32 {
	i := t.starts[int(u*float64(len(t.starts)))]
	for t.sums[i] < u {
		i++
	}
	return i
}

// An aliasTable has equal cells, each shared by its own value and one other.
type aliasTable []aliasCell

type aliasCell struct {
	own   uint64 // the share of the cell's own value, out of 2^64
	alias int
}

// newAliasTable fills each cell that is short from one that has too much, in
// Vose's order. The masses add up to 1.
func newAliasTable(masses []float64) aliasTable {
	t, shares := make(aliasTable, len(masses)), make([]float64, len(masses))
	var short, ample []int
	file := func(i int) {
		if shares[i] < 1 {
			short = append(short, i)
		} else {
			ample = append(ample, i)
		}
	}
	for i, mass := range masses {
		t[i].alias, shares[i] = i, mass*float64(len(masses))
		file(i)
	}
	// A cell that is left over is full but for rounding, and is its own alias.
	for len(short) > 0 && len(ample) > 0 {
		taker, giver := short[len(short)-1], ample[len(ample)-1]
		short, ample = short[:len(short)-1], ample[:len(ample)-1]
		t[taker] = aliasCell{uint64(shares[taker] * (1 << 64)), giver}
		shares[giver] = (shares[giver] - 1) + shares[taker]
		file(giver)
	}
	return t
}

func (t aliasTable) pick(random uint64) int {
	i, within := bits.Mul64(random, uint64(len(t)))
	choice := t[i].alias
	if within < t[i].own {
		choice = int(i)
	}
	return choice
}
