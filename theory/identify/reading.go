package identify

import (
	"encoding/binary"
	"math/bits"
)

const (
	// maxHeld is the most values that are held back to confirm a rule.
	maxHeld = 1024
	// leastFit is the fewest values that any rule is fitted to.
	leastFit = 20
	// maxReadings is the most ways in which one output is read: at its own width, in
	// words of 32 and of 64 bits, and as residues.
	maxReadings = 4
)

// A reading is the output cut into values of one width.
type reading struct {
	// values are fractions of 2^64, of which the top bits are in use. The zero bits
	// that stood above those, of which there were lead, are shifted out.
	values            []uint64
	width, bits, lead int
	// fit is how many values a search may look at. The rest are held back.
	fit int
	// logExcess is the logarithm of how much likelier uniform input makes a value than
	// 2^-bits. It is 0 unless the values were rescaled.
	logExcess float64
	// levels is the small modulus m of which the fitted values are fractions x/m, or 0.
	levels uint64
}

// valuesToFit returns how many values leave n to fit a rule to.
func valuesToFit(n int) int { return n + min(n/2, maxHeld) }

func newReading(data []byte, width int) *reading {
	size := width / 8
	r := &reading{values: make([]uint64, len(data)/size), width: width, bits: width}
	r.fit = len(r.values) - min(len(r.values)/3, maxHeld)
	var used uint64
	for i := range r.values {
		r.values[i] = valueAt(data[i*size:], width) << (64 - width)
		if i < r.fit {
			used |= r.values[i]
		}
	}
	if used != 0 {
		r.lead = bits.LeadingZeros64(used)
		r.bits = 64 - r.lead - bits.TrailingZeros64(used)
	}
	if r.bits < width {
		for i, v := range r.values {
			r.values[i] = v << r.lead &^ (r.unit() - 1)
		}
	}
	r.levels = r.findLevels()
	return r
}

func valueAt(data []byte, width int) uint64 {
	switch width {
	case 8:
		return uint64(data[0])
	case 16:
		return uint64(binary.LittleEndian.Uint16(data))
	case 32:
		return uint64(binary.LittleEndian.Uint32(data))
	}
	return binary.LittleEndian.Uint64(data)
}

// regrouped reads the same data at the other usual widths, since a file does not
// say which is its own. Values with unused bits do say so, and joining them would
// make a pattern of those bits.
func (r *reading) regrouped(data []byte) []*reading {
	var others []*reading
	for _, width := range []int{32, 64} {
		if width != r.width && r.bits == r.width {
			others = append(others, newReading(data, width))
		}
	}
	return others
}

// unit is the worth of the lowest bit in use.
func (r *reading) unit() uint64 { return 1 << (64 - r.bits) }

// integer returns value i as a number below 2^bits.
func (r *reading) integer(i int) uint64 { return r.values[i] >> (64 - r.bits) }

// held is how many values are held back.
func (r *reading) held() int { return len(r.values) - r.fit }

// settled is where a fit begins. A step that cannot be undone takes some values to
// reach its cycle.
func (r *reading) settled() int { return min(r.fit/8, 64) }
