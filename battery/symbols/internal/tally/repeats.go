package tally

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/io/symbolic"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// repeats count the rows that have come before, among as many as the memory can hold.
type repeats struct {
	sample
	// logRows is the logarithm of how many different rows there can be.
	logRows float64
	// hashes is a table with open addressing, in which 0 is an empty slot.
	hashes            []uint64
	room, seen, count int64
	line              int64
	batch             []hashed
}

// rowMemory is what the search for repeated decks or draws may take.
const rowMemory = 16 << 20

// slots returns the size of a table that is at most half full, within some memory.
func (s sample) slots(memory int64) int64 {
	return min(int64(1)<<bits.Len64(uint64(2*s.rows)), int64(1)<<(bits.Len64(uint64(max(memory/8, 1024)))-1))
}

func repeatsTest(s sample, logRows float64, memory int64) test {
	return test{
		name: "Repeats", detects: "whole " + s.RowNoun() + "s that come again", bytes: 8 * s.slots(memory),
		start: func(s sample) tally { return newRepeats(s, logRows, memory) },
	}
}

func newRepeats(s sample, logRows float64, memory int64) *repeats {
	slots := s.slots(memory)
	// Beyond as many rows as there can be, nearly all are repeats.
	room := min(float64(slots/2), math.Exp(logRows))
	return &repeats{sample: s, logRows: logRows, hashes: make([]uint64, slots), room: int64(room)}
}

func mix(x uint64) uint64 {
	hi, lo := bits.Mul64(x^0x2d358dccaa6c78a5, x^0x8bb84b93962eacc9)
	hi, lo = bits.Mul64(hi^0x4b33a62ed433d4a3, lo^0x4d5a2da51de1aa47)
	return hi ^ lo
}

// hash is the same for draws in any order.
func (r *repeats) hash(row []uint32) (h uint64) {
	if r.Kind == symbolic.Draws {
		for _, x := range row {
			h += mix(uint64(x))
		}
		return mix(h)
	}
	// Six symbols of 10 bits fit a word.
	for ; len(row) > 0; row = row[min(6, len(row)):] {
		var packed uint64
		for _, x := range row[:min(6, len(row))] {
			packed = packed<<10 | uint64(x)
		}
		h = mix(h + packed)
	}
	return h
}

func (r *repeats) add(rows []uint32) {
	// With the hashes at hand, the misses of the cache in the table overlap.
	r.batch = r.batch[:0]
	for size := r.Words(); len(rows) > 0 && r.seen < r.room; rows = rows[size:] {
		if head := symbolic.Head(rows[0]); head.Possible() {
			r.batch, r.seen = append(r.batch, hashed{r.hash(rows[1:size]) | 1, head}), r.seen+1
		}
	}
	for _, row := range r.batch {
		if r.known(row.hash) {
			r.count++
			if r.count == 1 {
				r.line = row.head.Line()
			}
		}
	}
}

type hashed struct {
	hash uint64
	head symbolic.Head
}

// known reports whether a hash is in the table, and puts it there.
func (r *repeats) known(h uint64) bool {
	mask := uint64(len(r.hashes) - 1)
	for i := h >> 1 & mask; ; i = (i + 1) & mask {
		if own := r.hashes[i]; own == h || own == 0 {
			r.hashes[i] = h
			return own == h
		}
	}
}

// hashBits is how many bits of a hash tell rows apart, with some to spare for its flaws.
const hashBits = 60

// repeatsAmong returns how many of n rows are expected to have come before, if each has a chance.
func repeatsAmong(n, chance float64) float64 {
	// The chance of one long row may be too small for a float.
	mean, _ := prob.CollisionMoments(n, min(1/chance, 1e100))
	return mean
}

func (r *repeats) statistics() []tests.Statistic {
	const name = "rows"
	if r.seen < 2 {
		return []tests.Statistic{notApplicable(name, tooFew)}
	}
	n, chance := float64(r.seen), math.Exp(-r.logRows)
	// The count varies less than a Poisson one with its mean.
	s := exact(name, r.count, prob.Poisson(r.count, repeatsAmong(n, chance+math.Exp2(-hashBits))))
	s.Inexact = min(1, n*chance)
	expected := "hardly ever"
	if mean := repeatsAmong(n, chance); mean > 1e-6 {
		expected = amount(mean)
	}
	s.Seen = fmt.Sprintf("%d of %d %ss have come before, expected %s", r.count, r.seen, r.RowNoun(), expected)
	if r.count > 0 && s.LogRight < s.LogLeft {
		s.Seen += fmt.Sprintf("; the first is on line %d", r.line)
		// One may have been entered twice.
		s.Evidence.Line = r.line
		if r.count > 1 && s.LogRight < math.Log(1e-6) && r.bits() < r.logRows/math.Ln2-4 {
			s.Seen += fmt.Sprintf(", and so many come of about 2^%.0f possible %ss", r.bits(), r.RowNoun())
			s.Evidence.Mistake = tests.SmallSeed
		}
	}
	return []tests.Statistic{s}
}

// bits returns the logarithm of how many equally likely rows would repeat as often.
func (r *repeats) bits() float64 {
	low, high := 0.0, 128.0
	for range 40 {
		if middle := (low + high) / 2; repeatsAmong(float64(r.seen), math.Exp2(-middle)) > float64(r.count) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func (r *repeats) estimates() []tests.Estimate {
	if r.Kind != symbolic.Tokens || r.seen < 2 {
		return nil
	}
	if r.statistics()[0].LogRight < math.Log(1e-6) {
		return []tests.Estimate{{Name: "Bits by its repeats", Value: tenths(r.bits()), Note: "A token has about so many, however long it is."}}
	}
	seen := math.Log2(float64(r.seen) * float64(r.seen-1) / 2)
	return []tests.Estimate{{
		Name: "Bits that repeats vouch for", Value: tenths(max(min(seen-math.Log2(3+2*float64(r.count)), r.logRows/math.Ln2), 0)),
		Note: fmt.Sprintf("A seed of more bits need not have shown itself by repeats in %d tokens.", r.seen),
	}}
}
