package diehard

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// BitDistribution cuts the bits into groups of 64 fields, and counts how often one
// value occurs in each group (Brown's test; rgb_bitdist). That count is binomial.
// Each sample follows another value. The first statistic is the chi-square test
// of the pooled counts. The second is the sum of the samples' own tests, which
// sees values that err in opposite ways.
type BitDistribution struct {
	// Samples is how many samples are taken, at least 20.
	Samples int
	// Groups is how many groups a sample takes, at least 10,000.
	Groups int64
	// Length is the bits in a field, from 1 to 12.
	Length int
}

const (
	groupFields, longestField = 64, 12
	// summedFill is enough for the classes of a fit that is one of many in a sum.
	summedFill = 100
)

// About implements [tests.Test].
func (BitDistribution) About() tests.About {
	return tests.About{Name: "BitDistribution", Flaw: tests.DependentBits, Detects: "short fields whose values bunch, or come too regularly"}
}

// Needs implements [tests.Test].
func (t BitDistribution) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.Within("Samples", t.Samples, leastSamples, kit.MaxReps),
		kit.Within("Groups", t.Groups, leastDraws, 1<<36),
		kit.Within("Length", t.Length, 1, longestField),
	); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: 2 * float64(t.Length) * float64(t.Groups), Nanos: 1}.Times(t.Samples, "Groups")
}

// value returns the value that a sample follows. The factor is odd, so all
// values come before any comes again, and it spreads the first ones over the range.
func (t BitDistribution) value(sample int) uint64 { return uint64(sample) * 2531 % (1 << t.Length) }

// Run implements [tests.Test].
func (t BitDistribution) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	dist := prob.BinomialDist(groupFields, math.Ldexp(1, -t.Length))
	classes, pooled := merge(dist, t.Groups, summedFill), make([]int64, len(dist))
	var sum kit.Fit
	for sample := range t.Samples {
		var counts [groupFields + 1]int64
		m := newMatcher(t.value(sample), t.Length)
		if err := in.Records(t.Groups, 2*t.Length, func(words []uint32) { m.count(&counts, words) }); err != nil {
			return nil, err
		}
		addCounts(pooled, counts[:])
		sum = kit.Total([]kit.Fit{sum, classes.Fit(counts[:])})
	}
	things := fmt.Sprintf("groups in which a chosen %d-bit value occurs %%s times", t.Length)
	return []tests.Statistic{
		fit("BitDistribution pooled", dist, pooled, things),
		sum.Statistic("BitDistribution by value", kit.Span(things)),
	}, nil
}

// A matcher compares all the fields of a group with one value at once. It has an
// element for each 64 bits of the group.
type matcher []struct {
	// value is the value in every field, and tops marks the first bit of each.
	value, tops uint64
}

func newMatcher(value uint64, length int) matcher {
	m := make(matcher, length)
	for i := range groupFields * length {
		m[i/64].value |= value >> (length - 1 - i%length) & 1 << (63 - i%64)
		m[i/64].tops |= uint64(bit(i%length == 0)) << (63 - i%64)
	}
	return m
}

// count counts the groups by their number of matches. Adding ones to the lower bits
// of a field carries into its top bit unless they are all zero.
func (m matcher) count(counts *[groupFields + 1]int64, words []uint32) {
	for ; len(words) > 0; words = words[2*len(m):] {
		var carry, sum uint64
		matches := 0
		for i := len(m) - 1; i >= 0; i-- {
			wrong, tops := (uint64(words[2*i])<<32|uint64(words[2*i+1]))^m[i].value, m[i].tops
			sum, carry = bits.Add64(wrong&^tops, ^tops, carry)
			matches += bits.OnesCount64(tops &^ (sum | wrong))
		}
		counts[matches]++
	}
}
