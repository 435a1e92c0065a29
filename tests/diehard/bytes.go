package diehard

import (
	"context"
	"fmt"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// ByteDistribution takes three words at a time, and counts the values of the first,
// middle and last eight bits of each (Bauer's test; dab_bytedistrib). The statistic
// is the sum of the nine chi-squares, with 2,295 degrees of freedom.
type ByteDistribution struct {
	// Triples is how many triples of words are counted, at least 10,000.
	Triples int64
}

// About implements [tests.Test].
func (ByteDistribution) About() tests.About {
	return tests.About{Name: "ByteDistribution", Flaw: tests.DependentBits, Detects: "values of a byte that are favoured"}
}

// Needs implements [tests.Test].
func (t ByteDistribution) Needs() (tests.Needs, error) {
	if err := kit.Within("Triples", t.Triples, leastDraws, kit.MaxCount); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: 3 * float64(t.Triples), Nanos: 1.2}.Times(1, "Triples")
}

// Run implements [tests.Test].
func (t ByteDistribution) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	// The counts are by word, byte and value.
	var counts [3][3][256]int64
	err := in.Records(t.Triples, len(counts), func(words []uint32) {
		for at := range counts {
			own := &counts[at]
			for i := at; i < len(words); i += len(counts) {
				w := words[i]
				own[0][w>>24]++
				own[1][uint8(w>>12)]++
				own[2][uint8(w)]++
			}
		}
	})
	if err != nil {
		return nil, err
	}
	var fits []kit.Fit
	var worst float64
	var where string
	for at := range counts {
		for part, name := range []string{"first", "middle", "last"} {
			f := evenFit(counts[at][part][:])
			fits = append(fits, f)
			if f.Excess > worst {
				worst, where = f.Excess, fmt.Sprintf("triples whose word %d has %%s in its %s eight bits", at+1, name)
			}
		}
	}
	return []tests.Statistic{kit.Total(fits).Statistic("ByteDistribution", kit.Span(where))}, nil
}
