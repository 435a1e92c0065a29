package monitor

import (
	"crypto/subtle"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/parity"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

// LongLags compares the first values of the stream with those 1, 2, 4, 8, … places later, as
// far as the stream goes. At such a lag the low bits of a counter or a T-function are the
// same again, so a hash of it must hide a change in only the top bits. For a good source the
// xors and the differences are uniform. Each statistic judges its worst lag.
type LongLags struct {
	// Values is how many are compared at each lag, a power of two.
	Values int
}

// About implements [tests.Monitor].
func (LongLags) About() tests.About {
	return tests.About{Name: "LongLags", Flaw: tests.DependentBits, Detects: "weak hashes of a counter, and states whose low bits have a short period"}
}

// Memory implements [tests.Monitor].
func (m LongLags) Memory(bytes int64) int64 { return 16*min(int64(m.Values), bytes/2) + 768*tally.KiB }

// Start implements [tests.Monitor].
func (m LongLags) Start(bits int) tests.Tally {
	if bits < 16 {
		return tally.Idle()
	}
	return tally.New(&longLags{Head: tally.NewHead(bits, 2*m.Values), n: m.Values})
}

// rankValues are the xors whose rank is found.
const rankValues = 256

type longLags struct {
	// Head has the values that are compared, and those of the lags up to their number.
	tally.Head
	n int
	// sums has those of the lag 2^k at k. The lags before done are complete.
	sums [63]lagSums
	done int
	xors []uint64
}

// lagSums sum up the pairs of values at one lag. An excess is that of ones over zeros.
type lagSums struct {
	// differ counts the ones of the xors, in each bit.
	differ [64]int64
	// These add up the squared excess of each xor and of each difference, and the product of
	// the excesses of the two values.
	xors, differences, products int64
	// basis spans the first xors, each xored with the very first. It is by leading bit.
	basis [64]uint64
	first uint64
}

func (l *longLags) State(codec *tally.Codec) {
	l.Head.State(codec)
	codec.Bounded(&l.done, len(l.sums)-1)
	for k := range l.done + 1 {
		s := &l.sums[k]
		tally.Array(codec, s.differ[:])
		tally.Numbers(codec, &s.xors, &s.differences, &s.products)
		tally.Array(codec, s.basis[:])
		tally.Numbers(codec, &s.first)
	}
}

func (l *longLags) Observe(words []uint32) {
	l.Head.Observe(words)
	if len(l.Values) < l.Limit {
		return
	}
	for ; 1<<l.done <= l.n; l.done++ {
		for at := 0; at < l.n; at += tally.PieceWords / 4 {
			l.compare(at, l.Values[1<<l.done+at:][:min(tally.PieceWords/4, l.n-at)])
		}
	}
	for r := &l.Reader; 1<<l.done < r.End; l.done++ {
		lag := int64(1) << l.done
		from, end := max(lag, r.First), min(lag+int64(l.n), r.End)
		l.Piece = r.Whole(l.Piece, int(end-r.First))
		l.compare(int(from-lag), l.Piece[from-r.First:])
		if end < lag+int64(l.n) {
			return
		}
	}
}

// compare adds to the open lag some later values, whose partners begin at some number.
func (l *longLags) compare(at int, later []uint64) {
	s, earlier, size := &l.sums[l.done], l.Values[at:][:len(later)], l.Reader.Bits
	l.xors = tally.Sized(l.xors[:0], len(later))
	subtle.XORBytes(word.Cast[byte](l.xors), word.Cast[byte](later), word.Cast[byte](earlier))
	parity.Columns(&s.differ, l.xors, 1)
	var xors, differences, products int
	mask := ^uint64(0) >> (64 - size)
	for i, a := range later {
		b := earlier[i]
		xor, difference := 2*bits.OnesCount64(a^b)-size, 2*bits.OnesCount64((a-b)&mask)-size
		xors += xor * xor
		differences += difference * difference
		products += (2*bits.OnesCount64(a) - size) * (2*bits.OnesCount64(b) - size)
	}
	s.xors, s.differences, s.products = s.xors+int64(xors), s.differences+int64(differences), s.products+int64(products)
	for i := 0; i < len(later) && at+i < rankValues; i++ {
		if at+i == 0 {
			s.first = l.xors[0]
		}
		s.span(l.xors[i] ^ s.first)
	}
}

// span adds a vector to the basis, unless that spans it.
func (s *lagSums) span(vector uint64) {
	for vector != 0 {
		pivot := &s.basis[bits.Len64(vector)-1]
		if *pivot == 0 {
			*pivot = vector
		}
		vector ^= *pivot
	}
}

func (l *longLags) Statistics() []tests.Statistic {
	if l.done == 0 {
		return nil
	}
	stats := []tests.Statistic{
		l.judgeBits(),
		l.judgeSpread("xor", func(s *lagSums) int64 { return s.xors }),
		l.judgeSpread("difference", func(s *lagSums) int64 { return s.differences }),
		l.judgeProducts(),
		l.judgeRank(),
	}
	for i := range stats {
		stats[i].Name = fmt.Sprintf("LongLags 2^%.0f %s", math.Log2(float64(l.n)), stats[i].Name)
	}
	return stats
}
