package relation

import (
	"crypto/subtle"
	"fmt"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/parity"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

// Triples looks for two lags at which a top bit of three values has a biased xor. That is
// what remains of a lagged sum when another generator is added to it, or when some of its
// values are dropped. It counts every pair of lags on the first values, and tries the best
// on fresh ones, where its count is binomial. The lags grow from 64 to 1024.
type Triples struct{}

// About implements [tests.Monitor].
func (Triples) About() tests.About {
	return tests.About{Name: "Triples", Flaw: tests.UnevenPoints, Detects: "lagged sums that are masked by a counter or a weak generator"}
}

// Memory implements [tests.Monitor].
func (Triples) Memory(bytes int64) int64 {
	return 448*tally.KiB + int64(tripleReach(bytes))*choosingTriples/8
}

// tripleReach returns the longest lag at a length.
func tripleReach(bytes int64) int { return tally.Grown(bytes, shortestReach, longestReach, 3) }

const (
	tripleBits                    = 3
	shortestReach, longestReach   = 64, 1024
	choosingTriples, tripleTrials = 1 << 13, 1 << 14
)

// Start implements [tests.Monitor].
func (Triples) Start(bits int) tests.Tally {
	if bits <= tripleBits {
		return tally.Idle()
	}
	return tally.New(&tripleSearch{Head: tally.NewHead(bits, longestReach+choosingTriples+tripleTrials+1)})
}

type tripleSearch struct {
	tally.Head
	// judged is the statistic for the reach that was last tried.
	reach  int
	judged tests.Statistic
}

// A tripleKind says what is taken of the latest value and of the two earlier ones.
type tripleKind struct {
	bit             int
	latest, earlier bitPlane
	// format words it, from the bit and the three values.
	format string
}

// kinds lists those of a bit. As a value goes round its range, its Gray code and its plain
// bit are a quarter turn apart, so one of them shows a sum with any offset. Their change
// from one value to the next shows a sum whose offset drifts.
func (t *tripleSearch) kinds(bit int) []tripleKind {
	gray := bitPlaneOf(t.Values, bit, true)
	change := make(bitPlane, len(gray))
	for i := range change {
		change[i] = gray[i] ^ word.Window(gray, 64*i+1)
	}
	return []tripleKind{
		{bit, gray, gray, "in Gray code, the xor of bit %d of %s, %s and %s is one"},
		{bit, bitPlaneOf(t.Values, bit, false), gray, "the xor of bit %d of %s and of the Gray codes of %s and %s is one"},
		{bit, change, change, "in Gray code, the xor of bit %d of %s, %s and %s differs from that of the next n"},
	}
}

// choose returns the lags of a kind that give the most biased xor, and that bias.
func (k tripleKind) choose(reach int) (short, long int, most int64) {
	const size = choosingTriples / 64
	rows, latest, pair, odd := make([]uint64, reach*size), make([]uint64, size), make([]uint64, size), make([]int64, reach)
	k.latest.fill(latest, longestReach)
	for lag := 1; lag <= reach; lag++ {
		k.earlier.fill(rows[(lag-1)*size:][:size], longestReach-lag)
	}
	most = -1
	for lag := 1; lag < reach; lag++ {
		subtle.XORBytes(word.Cast[byte](pair), word.Cast[byte](latest), word.Cast[byte](rows[(lag-1)*size:]))
		clear(odd)
		parity.Distances(odd[lag:], pair, rows[lag*size:])
		for i, count := range odd[lag:] {
			if bias := max(count-choosingTriples/2, choosingTriples/2-count); bias > most {
				short, long, most = lag, lag+1+i, bias
			}
		}
	}
	return short, long, most
}

func (t *tripleSearch) Statistics() []tests.Statistic {
	if t.Reader.Bytes() < tally.MiB { // the search would be most of the work
		return nil
	}
	if reach := tripleReach(t.Reader.Bytes()); reach != t.reach {
		t.reach, t.judged = reach, t.judge(reach)
	}
	return []tests.Statistic{t.judged}
}

func (t *tripleSearch) judge(reach int) tests.Statistic {
	var best tripleKind
	short, long, most := 0, 0, int64(-1)
	for bit := t.Reader.Bits - tripleBits; bit < t.Reader.Bits; bit++ {
		for _, kind := range t.kinds(bit) {
			if s, l, bias := kind.choose(reach); bias > most {
				best, short, long, most = kind, s, l, bias
			}
		}
	}
	terms := []term{{best.latest, longestReach}, {best.earlier, longestReach - short}, {best.earlier, longestReach - long}}
	odd := oddSums(terms, choosingTriples, tripleTrials)
	return tally.MostBiased("Triples", []int64{odd}, tripleTrials, func(int) (tests.Evidence, string) {
		e := tests.Evidence{Bits: []int{best.bit}, Lags: []int64{int64(short), int64(long)}}
		return e, fmt.Sprintf(best.format, best.bit, tally.ValueName(0), tally.ValueName(short), tally.ValueName(long))
	})
}
