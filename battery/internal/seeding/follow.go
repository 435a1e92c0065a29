package seeding

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/battery/internal/probe"
	"github.com/crush-rng/crush/internal/math/parity"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

const (
	// firstValues is how many values of each stream the verdict rests on.
	firstValues = 8
	// fieldBits is how many bits must be the same for a repeat.
	fieldBits = 16
	// leastPairs is the smallest group that is judged.
	leastPairs = 6
)

// A pair is the streams of two related seeds. Falls is set if the second seed is the less.
type pair struct {
	from, to []uint64
	falls    bool
}

// A group is pairs whose seeds are related in the same way. Each pair has a second stream
// that no earlier one has, so that whatever is taken from it is independent of those.
type group struct {
	pairs []pair
	// seeds names them, as in "consecutive seeds". SeedBits has the bit in which they differ, if it is one.
	seeds    string
	seedBits []int
}

// A measure is a number that each pair gives at each position. It is uniform for a good seeding.
type measure int

const (
	value      measure = iota // that of the second stream
	xor                       // constant if the engine and its seeding are linear over GF(2)
	difference                // constant if they are linear modulo an integer
	bend                      // the change in the difference from the pair before: constant if they are quadratic
)

func (m measure) words(position int) string {
	ordinal := [firstValues]string{"first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"}[position]
	return fmt.Sprintf([]string{"the %s value", "the xor of two %s values", "the difference of two %s values", "the second difference of three %s values"}[m], ordinal)
}

// column returns a measure of each pair but the first, which has no bend. The bits above
// those of a value are of no use.
func (g group) column(dst []uint64, m measure, position int) []uint64 {
	dst = dst[:0]
	var last uint64
	for _, p := range g.pairs {
		a, b := p.from[position], p.to[position]
		step := b - a
		if p.falls {
			step = -step
		}
		dst, last = append(dst, [...]uint64{b, a ^ b, step, step - last}[m]), step
	}
	return dst[1:]
}

// A gauge looks for one kind of likeness in a column. It has several counts, all with one distribution.
type gauge struct {
	name     string
	measures []measure
	// counts is how many a column has, and largest returns the largest with its index.
	counts  int
	largest func(column []uint64) (count int64, index int)
	// atLeast is the log of the chance that a count reaches k.
	atLeast func(k int64) float64
	// words says what a count is, of a measure.
	words func(count int64, index int, of string) string
	// inexact allows for counts of the same values, which are not quite independent.
	inexact float64
}

// biasGauge finds a bit that is mostly one or mostly zero, in a column of n numbers.
func biasGauge(bits, n int) gauge {
	return gauge{
		name: "bias", measures: []measure{value, xor}, counts: bits, atLeast: prob.EitherSide(int64(n)), inexact: 0.5 / float64(n),
		largest: func(column []uint64) (most int64, worst int) {
			var ones [64]int64
			parity.Columns(&ones, column, 1)
			for bit, count := range ones[:bits] {
				if side := max(count, int64(n)-count); side >= most {
					most, worst = side, bit
				}
			}
			return most, worst
		},
		words: func(count int64, bit int, of string) string {
			return fmt.Sprintf("bit %d of %s is the same in %d of %d cases", bit, of, count, n)
		},
	}
}

// repeatGauge finds top or low bits that come again and again, in a column of n numbers.
func repeatGauge(bits, n int) gauge {
	size := min(bits, fieldBits)
	shifts, cells := slices.Compact([]int{bits - size, 0}), uint64(1)<<size
	seen := make([]bool, cells)
	known := map[int64]float64{}
	return gauge{
		name: "repeats", measures: []measure{value, xor, difference, bend}, counts: len(shifts), inexact: 0.02,
		largest: func(column []uint64) (most int64, worst int) {
			for i, shift := range shifts {
				var repeats int64
				for _, x := range column {
					if seen[x>>shift%cells] {
						repeats++
					}
					seen[x>>shift%cells] = true
				}
				for _, x := range column {
					seen[x>>shift%cells] = false
				}
				if repeats > most {
					most, worst = repeats, i
				}
			}
			return most, worst
		},
		atLeast: func(k int64) float64 {
			if _, ok := known[k]; !ok {
				known[k] = prob.Collisions(k, n, float64(cells)).Right
			}
			return known[k]
		},
		words: func(count int64, end int, of string) string {
			return fmt.Sprintf("the %s %d bits of %s repeat in %d of %d cases", []string{"top", "low"}[end], size, of, count, n)
		},
	}
}

// A reading is the largest count of a gauge, and where it is.
type reading struct {
	count           int64
	index, position int
	measure         measure
	group           *group
}

// read returns the largest count of some groups, at the positions from first up to end.
func (g gauge) read(groups []group, first, end int) (worst reading) {
	column := make([]uint64, len(groups[0].pairs))
	for position := first; position < end; position++ {
		for i := range groups {
			for _, m := range g.measures {
				if count, index := g.largest(groups[i].column(column, m, position)); count > worst.count || worst.group == nil {
					worst = reading{count, index, position, m, &groups[i]}
				}
			}
		}
	}
	return worst
}

// judge returns the statistic of the first values, for groups of one size. If that is
// suspect, it goes on to find how long the flaw lasts.
func (g gauge) judge(name string, groups []group) tests.Statistic {
	worst, members := g.read(groups, 0, firstValues), len(groups)*len(g.measures)*g.counts
	tails := prob.LargestOf(firstValues*members, worst.count, g.atLeast)
	seen := "among " + worst.group.seeds + ", " + g.words(worst.count, worst.index, worst.measure.words(worst.position))
	s := probe.Statistic(name, float64(worst.count), tails, seen)
	s.Inexact = g.inexact
	if tails.Right >= logSuspect {
		return statistic(s, tests.FollowsSeed, tests.SeedEvidence{})
	}
	shows := func(r reading, members int) bool { return math.Log(float64(members))+g.atLeast(r.count) < logShows }
	lasts := length
	for lasts > worst.position+1 && !shows(g.read(groups, lasts-1, lasts), members) {
		lasts--
	}
	found := lasting(lasts)
	for i := range groups {
		if shows(g.read(groups[i:i+1], 0, firstValues), firstValues*members) {
			found.SeedBits = append(found.SeedBits, groups[i].seedBits...)
		}
	}
	return statistic(s, tests.FollowsSeed, found)
}

// follows judges whether the first values follow the seed. It cuts the groups to one size.
func (s *subject) follows(test string, groups []group) (statistics []tests.Statistic) {
	groups = slices.DeleteFunc(groups, func(g group) bool { return len(g.pairs) < leastPairs })
	if len(groups) == 0 {
		return []tests.Statistic{notApplicable(test+" bias", tests.FollowsSeed), notApplicable(test+" repeats", tests.FollowsSeed)}
	}
	size := len(slices.MinFunc(groups, func(a, b group) int { return len(a.pairs) - len(b.pairs) }).pairs)
	for i := range groups {
		groups[i].pairs = groups[i].pairs[:size]
	}
	for _, g := range []gauge{biasGauge(s.info.Bits, size-1), repeatGauge(s.info.Bits, size-1)} {
		statistics = append(statistics, g.judge(test+" "+g.name, groups))
	}
	return statistics
}
