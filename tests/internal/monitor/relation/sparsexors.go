package relation

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

// SparseXors looks for a few bits of nearby values, in Gray code, whose xor is far from
// fair. That is the trace of a sum of rotated or shifted values. There are too many sets to
// count, so it splits each in two, and follows up only halves that agree on a short run of
// values. The best set is tried on fresh values, where its count is binomial.
type SparseXors struct {
	// Terms is 3, within a window that grows to 4096 bits, or 4, within 256 bits.
	Terms int
}

// About implements [tests.Monitor].
func (SparseXors) About() tests.About {
	return tests.About{Name: "SparseXors", Flaw: tests.DependentBits, Detects: "values that are sums of a few earlier ones, rotated or shifted"}
}

// Memory implements [tests.Monitor].
func (SparseXors) Memory(bytes int64) int64 { return 128*tally.KiB + min(2*bytes, 768*tally.KiB) }

const (
	// Each round matches the halves on other values.
	xorRounds, roundValues = 48, 16
	// A match is ranked on so many values more, and the best is tried on the next.
	rankingWords, xorTrials = 8, 2048
	widestXorWindow         = 4096
	xorValues               = xorRounds*roundValues + 64*rankingWords + xorTrials
	// mostMatches bounds those of one half, which only a flawed source has.
	mostMatches = 8
)

// Start implements [tests.Monitor].
func (m SparseXors) Start(bits int) tests.Tally {
	return tally.New(&xorSearch{terms: m.Terms, Head: tally.NewHead(bits, xorValues+widestXorWindow/bits)})
}

type xorSearch struct {
	tally.Head
	terms int
	// judged is the statistic for the window that was last tried.
	window int
	judged tests.Statistic
}

func (x *xorSearch) Statistics() []tests.Statistic {
	window := tally.Grown(x.Reader.Bytes(), 256, widestXorWindow, 2)
	if x.terms == 4 {
		window = 256
	}
	// The search would be most of the work on a shorter stream.
	if x.Reader.Bytes() < 64*tally.KiB<<(6*(x.terms-3)) {
		return nil
	}
	if window != x.window {
		x.window, x.judged = window, x.judge(window)
	}
	return []tests.Statistic{x.judged}
}

func (x *xorSearch) judge(window int) tests.Statistic {
	size := x.Reader.Bits
	rows := make([]term, window) // the bits of the window, from the lowest of its first value
	for bit := range size {
		for i, p := bit, bitPlaneOf(x.Values, bit, true); i < window; i += size {
			rows[i] = term{p, i / size}
		}
	}
	set := x.choose(rows)
	var terms []term
	var names []string
	var e tests.Evidence
	for _, row := range set {
		lag := set[len(set)-1]/size - row/size
		terms, names = append(terms, rows[row]), append(names, fmt.Sprintf("bit %d of %s", row%size, tally.ValueName(lag)))
		e.Bits = append(e.Bits, row%size)
		if lag > 0 && !slices.Contains(e.Lags, int64(lag)) {
			e.Lags = slices.Insert(e.Lags, 0, int64(lag))
		}
	}
	odd := oddSums(terms, xorValues-xorTrials, xorTrials)
	return tally.MostBiased(fmt.Sprintf("SparseXors %d", x.terms), []int64{odd}, xorTrials, func(int) (tests.Evidence, string) {
		return e, "in Gray code, the xor of " + strings.Join(names, ", ") + " is one"
	})
}

// A half is two rows of the window. The row past its end is all zeros, and stands for none.
type half struct{ first, second uint16 }

// halves returns the later halves of the sets.
func (x *xorSearch) halves(window int) (list []half) {
	for first := range window {
		if x.terms == 3 {
			list = append(list, half{uint16(first), uint16(window)})
			continue
		}
		for second := first + 1; second < window; second++ {
			list = append(list, half{uint16(first), uint16(second)})
		}
	}
	return list
}

// choose returns the rising numbers of the rows whose xor seems the most biased.
func (x *xorSearch) choose(rows []term) []int {
	ranking := make([][rankingWords]uint64, len(rows)+1)
	for i, row := range rows {
		row.plane.fill(ranking[i][:], row.from+xorRounds*roundValues)
	}
	later := x.halves(len(rows))
	keyBits := bits.Len(uint(len(later)))
	// Halves with one key are chained from the table. They are numbered from 1.
	keys, table, next := make([]uint32, len(rows)+1), make([]int32, 1<<keyBits), make([]int32, len(later)+1)
	best, most := []int{0, 1, 2, 3}[:x.terms], 0
	for round := range xorRounds >> (4 - x.terms) {
		for i, row := range rows {
			run := word.Window(row.plane, row.from+round*roundValues)
			keys[i] = uint32((run ^ run<<1) >> (64 - keyBits)) // so an xor that is always one agrees too
		}
		clear(table)
		for i, h := range later {
			slot := &table[keys[h.first]^keys[h.second]]
			next[i+1], *slot = *slot, int32(i+1)
		}
		for a := range x.Reader.Bits {
			for b := a + 1; b < len(rows); b++ {
				for i, left := table[keys[a]^keys[b]], mostMatches; i > 0 && left > 0; i, left = next[i], left-1 {
					c, d := int(later[i-1].first), int(later[i-1].second)
					if c == a || c == b || d == a || d == b {
						continue
					}
					if bias := biasOf(&ranking[a], &ranking[b], &ranking[c], &ranking[d]); bias > most {
						best, most = []int{a, b, c, d}[:x.terms], bias
					}
				}
			}
		}
	}
	slices.Sort(best)
	return best
}

// biasOf returns how far the ones in the xor of four rows are from half, if that is far.
func biasOf(a, b, c, d *[rankingWords]uint64) int {
	excess := 0
	for i := range a {
		excess += bits.OnesCount64(a[i]^b[i]^c[i]^d[i]) - 32
		if i == 1 && excess*excess < 12*12 { // most are seen at once to be fair
			return 0
		}
	}
	return max(excess, -excess)
}
