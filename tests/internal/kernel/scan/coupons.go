package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
)

const (
	// Block is the most words that a stateful scanner takes at a time.
	Block = 4096
	// MaxDraws is the length at which a collection of coupons is given up.
	MaxDraws = 61
	// margin is the room on each side of a block of cells: one vector, which is
	// longer than any collection.
	margin = 64
)

// Coupons cuts a stream into collections, each of which ends when every cell has
// been seen, or after MaxDraws words.
type Coupons struct {
	// Counts has the number of collections of each length. Those given up are at
	// MaxDraws+1.
	Counts [64]int64

	drop  uint
	kinds int
	// cells has the current block between margins. The pending cells of an
	// unfinished collection come just before it.
	cells   []uint8
	pending int
	vector  couponTables
}

// NewCoupons returns a scanner for the given number of cells, from 2 to MaxDraws.
func NewCoupons(drop uint, kinds int) *Coupons {
	return &Coupons{drop: drop, kinds: kinds, cells: word.Aligned[uint8](Block + 2*margin)}
}

// Scan counts at most the given number of collections. It returns how many words
// it used, and how many collections it finished.
func (c *Coupons) Scan(words []uint32, most int) (used, finished int) {
	words = words[:min(len(words), Block)]
	Cells(c.cells[margin:], words, c.drop, c.kinds)
	start, end := margin-c.pending, margin+len(words)
	next, finished, ok := c.collectVector(start, end, most)
	if !ok && c.kinds <= 4 {
		next, finished = c.collectFew(start, end, most)
	} else if !ok {
		next, finished = c.collect(start, end, most)
	}
	if finished == most {
		c.pending = 0
		return next - margin, finished
	}
	c.pending = end - next
	copy(c.cells[margin-c.pending:], c.cells[next:end])
	return len(words), finished
}

// collect counts the collections that lie whole in cells[start:end], and returns
// where the next one starts.
func (c *Coupons) collect(start, end, most int) (next, finished int) {
	for ; finished < most; finished++ {
		window := c.cells[start:min(start+MaxDraws, end)]
		length := drawsToFill(window, 1<<(c.kinds&63)-1)
		if length > len(window) && len(window) < MaxDraws {
			break
		}
		c.Counts[length]++
		start += min(length, MaxDraws)
	}
	return start, finished
}

// collectFew is collect for at most four kinds. Their collections are so short that a
// branch at the end of each would take most of the time, so it finds that in bits.
func (c *Coupons) collectFew(start, end, most int) (next, finished int) {
	// These have the low and the high bit of each cell.
	var lows, highs [(Block + 2*margin) / 8]byte
	for i, eight := range word.Cast[uint64](c.cells[:end]) {
		const ones, gather = 0x0101010101010101, 0x0102040810204080
		lows[i], highs[i] = byte(eight&ones*gather>>56), byte(eight>>1&ones*gather>>56)
	}
	// A kind that does not exist comes with the first cell.
	lacks := uint64(15) >> c.kinds << c.kinds
	noThird, noFourth := lacks>>2&1, lacks>>3
	upToFirst := func(places uint64) uint64 { return places ^ (places - 1) }
	for ; finished < most && start+64 <= end; finished++ {
		at := uint(start)
		low, high := binary.LittleEndian.Uint64(lows[at/8:])>>(at%8), binary.LittleEndian.Uint64(highs[at/8:])>>(at%8)
		length := bits.OnesCount64(upToFirst(^(low | high)) | upToFirst(low&^high) | upToFirst(high&^low|noThird) | upToFirst(low&high|noFourth))
		if length > 64-7 {
			start, _ = c.collect(start, end, 1)
			continue
		}
		c.Counts[length]++
		start += length
	}
	next, more := c.collect(start, end, most-finished)
	return next, finished + more
}

// drawsToFill returns the length of the shortest prefix whose cells make up the
// full set, or one more than all if there is none.
func drawsToFill(cells []uint8, full uint64) int {
	var seen uint64
	i := 0
	for ; i+4 <= len(cells); i += 4 {
		c := (*[4]uint8)(cells[i : i+4])
		first := seen | setOf[c[0]]
		second := first | setOf[c[1]]
		third := second | setOf[c[2]]
		if seen = third | setOf[c[3]]; seen == full {
			// Only a set that is not full has bit 63 once it is lowered by the full one.
			return i + 1 + int((first-full)>>63+(second-full)>>63+(third-full)>>63)
		}
	}
	for ; i < len(cells); i++ {
		if seen |= setOf[cells[i]]; seen == full {
			break
		}
	}
	return i + 1
}

// setOf has the set of each one cell. To look it up is quicker than to shift.
var setOf = func() (sets [256]uint64) {
	for cell := range 64 {
		sets[cell] = 1 << cell
	}
	return sets
}()
