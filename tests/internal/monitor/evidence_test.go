package monitor

import (
	"cmp"
	"reflect"
	"slices"
	"testing"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor/relation"
	"github.com/crush-rng/crush/tests/internal/monitor/tally/tallytest"
)

func TestEvidencePointsToThePlantedFlaw(t *testing.T) {
	stuck := func(x []uint64, i int) uint64 { return x[i] | 1<<29 }
	echo := func(x []uint64, i int) uint64 { return tallytest.WithBit(x[i], 5, x[i-64]>>5) }
	copied := func(x []uint64, i int) uint64 { return tallytest.WithBit(x[i], 2, x[i-3]>>1) }
	register := func(x []uint64, i int) uint64 { return tallytest.WithBit(x[i], 0, x[i-24]^x[i-55]) }
	fibonacci := func(x []uint64, i int) uint64 { return x[i-24] + x[i-55] }
	repeated := func(x []uint64, i int) uint64 { return x[i-i%2] }
	seldom := func(x []uint64, i int) uint64 { return x[i-3*(i%7/6)] }
	distant := func(x []uint64, i int) uint64 { return tallytest.WithBit(x[i], 5, x[i-64]>>4) }
	// Modulo 2^16, differences of order 3 vanish from the lag 2^4 on, as 3·(2+4) ≥ 16.
	congruential := func(x []uint64, i int) uint64 { return 69069*x[i-1] + 1 }
	inPart := func(m Part, inner tests.Monitor) Part {
		m.Monitors = []tests.Monitor{inner}
		return m
	}
	for _, c := range []struct {
		monitor tests.Monitor
		next    func(x []uint64, i int) uint64
		want    tests.Evidence
	}{
		{BitFrequency{}, stuck, tests.Evidence{Bits: []int{29}}},
		{BitLags{}, echo, tests.Evidence{Bits: []int{5}, Lags: []int64{64}}},
		{BitPairs{}, copied, tests.Evidence{Bits: []int{2, 1}, Lags: []int64{3}}},
		{Weights{Words: 1}, seldom, tests.Evidence{Lags: []int64{3}}},
		{relation.Relations{}, copied, tests.Evidence{Lags: []int64{3}}},
		{relation.LinearComplexity{}, register, tests.Evidence{LowBits: true, Bits: []int{0}, Recurrence: 55}},
		{relation.LaggedSums{}, fibonacci, tests.Evidence{Lags: []int64{24, 55}, Recurrence: 55}},
		{relation.Differences{Low: true}, congruential, tests.Evidence{LowBits: true, Lags: []int64{16}}},
		{Collisions{Dims: 2, Bits: 11, Low: true}, repeated, tests.Evidence{LowBits: true}},
		{Spacings{Dims: 2, Bits: 16, Low: true}, repeated, tests.Evidence{LowBits: true}},
		{inPart(Part{Bits: 4}, BitFrequency{}), stuck, tests.Evidence{Test: "BitFrequency", Flaw: tests.DependentBits, Bits: []int{29}}},
		{inPart(Part{Bits: 4, Low: true}, relation.Relations{}), copied, tests.Evidence{Test: "Relations", Flaw: tests.Linear, LowBits: true, Lags: []int64{3}}},
		{inPart(Part{Bits: 8, Low: true, Every: 64}, relation.Relations{}), distant, tests.Evidence{Test: "Relations", Flaw: tests.Linear, Lags: []int64{64}}},
	} {
		stats := tallytest.Watch(c.monitor, 32, tallytest.WordsOf(tallytest.Planted(70_000, 32, c.next), 32)).Statistics()
		worst := slices.MinFunc(stats, func(a, b tests.Statistic) int { return cmp.Compare(a.LogTail(), b.LogTail()) })
		if !reflect.DeepEqual(worst.Evidence, c.want) {
			t.Errorf("%s: %s: got %+v, want %+v", worst.Name, worst.Seen, worst.Evidence, c.want)
		}
	}
}

func TestGoodValuesShowNoRecurrence(t *testing.T) {
	for _, m := range []tests.Monitor{relation.LinearComplexity{}, relation.LinearComplexity{Wide: true}, relation.LaggedSums{}} {
		for _, s := range tallytest.AtOnce(m, 32, tallytest.RandomValues(4096, 32)).Statistics() {
			if s.Evidence.Recurrence != 0 {
				t.Errorf("%s finds a recurrence of order %d", s.Name, s.Evidence.Recurrence)
			}
		}
	}
}

func TestOnlyASingleGapOfWholeValuesIsALag(t *testing.T) {
	c := gapCounts{valueBits: 32}
	for gap, want := range map[uint32][]int64{6: {3}, 7: nil, 1000: nil, horizon: nil} {
		if got := c.lagsOf(int(gapClass(gap)), int(gapClass(gap))); !slices.Equal(got, want) {
			t.Errorf("a gap of %d halves gives the lags %v, want %v", gap, got, want)
		}
	}
}
