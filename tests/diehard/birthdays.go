package diehard

import (
	"context"
	"slices"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/radix"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// BirthdayCounts cuts the bits into years of 512 birthdays, each of 24 bits, and
// counts the repeats among the spacings of a year, round the circle (Marsaglia's
// test; diehard_birthdays). A chi-square test compares the counts with their distribution.
//
// Diehard takes that distribution to be Poisson with mean 2. The mean is really 1.985, which
// 10,000 years begin to show, so the distribution here is derived for 512 birthdays.
type BirthdayCounts struct {
	// Years is how many years are counted, from 10,000 to 10^7.
	Years int64
}

const (
	birthdays, dayBits = 512, 24
	yearWords          = birthdays * dayBits / 32
	// manyRepeats stands for that many repeats or more.
	manyRepeats = 12
)

// About implements [tests.Test].
func (BirthdayCounts) About() tests.About {
	return tests.About{Name: "BirthdayCounts", Flaw: tests.UnevenPoints, Detects: "24-bit numbers whose spacings repeat too often or too seldom"}
}

// Needs implements [tests.Test].
func (t BirthdayCounts) Needs() (tests.Needs, error) {
	if err := kit.Within("Years", t.Years, leastDraws, 1e7); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.Years) * yearWords, Memory: radix.SorterBytes(birthdays), Nanos: 20}.Times(1, "Years")
}

// Run implements [tests.Test].
func (t BirthdayCounts) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	sorter, counts := radix.NewSorter(ctx, birthdays), make([]int64, manyRepeats+1)
	text, days := make([]uint64, yearWords/2), make([]uint64, birthdays)
	for range t.Years {
		if err := (kit.Field{Bits: 32}).Read(in, text, birthdays*dayBits); err != nil {
			return nil, err
		}
		// At the top of a key, the spacing round the end of the year wraps by itself.
		for i := range days {
			days[i] = word.Window(text, i*dayBits) &^ (1<<(64-dayBits) - 1)
		}
		if err := sorter.Sort(days); err != nil {
			return nil, err
		}
		radix.Differences(days, days[birthdays-1])
		for i := range days {
			days[i] *= radix.Scramble
		}
		if err := sorter.Sort(days); err != nil {
			return nil, err
		}
		counts[min(birthdays-len(slices.Compact(days)), manyRepeats)]++
	}
	dist := repeatDist(birthdays, 1<<dayBits)
	return []tests.Statistic{fit("BirthdayCounts", dist, counts, "years with %s repeated spacings")}, nil
}

// repeatDist returns the distribution of the repeats among the n spacings of a year of the
// given length.
//
// Its generating function is a sum, by inclusion and exclusion, over the ways to
// mark groups of equal spacings. A pair weighs (z-1)/2 and a triple (z-1)(z-2)/3,
// and the i-th equality in all has the chance (n-i)/length. Larger groups are left
// out: at Diehard's size they move the mean by 2e-5.
func repeatDist(n, length float64) []float64 {
	const mostPairs, mostTriples = 40, 6
	dist := make([]float64, manyRepeats+1)
	// times multiplies a series by factor·(z-root).
	times := func(series []float64, factor, root float64) {
		for i := len(series) - 1; i > 0; i-- {
			series[i] = factor * (series[i-1] - float64(root*series[i]))
		}
		series[0] *= -factor * root
	}
	ofTriples := make([]float64, manyRepeats)
	ofTriples[0] = 1
	for triples := 0.0; triples <= mostTriples; triples++ {
		free, tied := n-3*triples, 2*triples
		term := slices.Clone(ofTriples)
		for pairs := 0.0; pairs <= mostPairs; pairs++ {
			for i, p := range term {
				dist[i] += p
			}
			ways := (free - 2*pairs) * (free - 2*pairs - 1) / (2 * (pairs + 1))
			times(term, ways*(n-tied-pairs-1)/(2*length), 1)
		}
		ways := free * (free - 1) * (free - 2) / (6 * (triples + 1))
		times(ofTriples, ways*(n-tied-1)/(3*length), 1)
		times(ofTriples, (n-tied-2)/length, 2)
	}
	return withRest(dist)
}
