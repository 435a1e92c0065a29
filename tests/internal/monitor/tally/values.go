package tally

import (
	"fmt"

	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests/internal/kernel/sift"
)

// A Reader finds the values in the pieces of a stream. It gives 32 bits of each:
// the top ones, left-aligned, or the low ones, right-aligned.
type Reader struct {
	Bits int
	// First and End span the values whose last bit is in the present piece.
	First, End int64
	piece      []uint32
	// Words counts the words before the piece, and length those up to its end.
	Words, length int64
	// before are the two words that precede the piece, and Last those that end it.
	before, Last [2]uint32
	out          []uint32
}

// State lists the state to a codec.
func (r *Reader) State(codec *Codec) {
	Numbers(codec, &r.length, &r.End)
	Array(codec, r.Last[:])
}

// Next moves on to a piece. Every piece must pass through it.
func (r *Reader) Next(piece []uint32) {
	r.Words, r.length = r.length, r.length+int64(len(piece))
	r.piece, r.before = piece, r.Last
	r.Last = [2]uint32{r.word(len(piece) - 2), r.word(len(piece) - 1)}
	r.First, r.End = r.End, 8*r.Bytes()/int64(r.Bits)
}

func (r *Reader) word(i int) uint32 {
	if i < 0 {
		return r.before[i&1]
	}
	return r.piece[i]
}

// Bytes is the length of the stream so far.
func (r *Reader) Bytes() int64 { return 4 * r.length }

// Width is how many bits of a value the reader gives.
func (r *Reader) Width() int { return min(r.Bits, 32) }

// Take returns up to limit values of the piece: those whose number is a multiple
// of step. The result must not be changed, and is valid until the next call.
func (r *Reader) Take(low bool, step int64, limit int) []uint32 {
	from := (r.First + step - 1) / step * step
	n := int(min(int64(limit), max(0, r.End-from+step-1)/step))
	if r.Bits == 32 && step == 1 {
		return r.piece[:n]
	}
	r.out = Sized(r.out[:0], n)
	switch {
	case step > 1 && r.Bits%32 == 0:
		size := int64(r.Bits / 32)
		at := (from - r.First) * size
		if !low {
			at += size - 1
		}
		for i := range r.out {
			r.out[i] = r.piece[at+int64(i)*step*size]
		}
	case r.Bits != 64:
		r.Unpack(r.out, low, from, int(step))
	case low:
		word.Narrow(r.out, word.Cast[uint64](r.piece)[:n], 0)
	default:
		word.Narrow(r.out, word.Cast[uint64](r.piece)[:n], 32)
	}
	return r.out
}

// Shrink lets go of a buffer that narrow values have made far larger than a piece.
func (r *Reader) Shrink() {
	if cap(r.out) > 2*PieceWords {
		r.out = nil
	}
}

// All returns every value of the piece, as Take does.
func (r *Reader) All(low bool) []uint32 { return r.Take(low, 1, int(r.End-r.First)) }

// InLanes is All without a copy of 64-bit values: those are the words in some lanes.
func (r *Reader) InLanes(low bool) ([]uint32, sift.Lanes) {
	switch {
	case r.Bits != 64:
		return r.All(low), sift.All
	case low:
		return r.piece, sift.Even
	}
	return r.piece, sift.Odd
}

// Unpack fills dst with every step-th value from the given number on. They must
// end in the piece.
func (r *Reader) Unpack(dst []uint32, low bool, from int64, step int) {
	// last is the place in the piece of the last bit that is wanted. The halves of a
	// 64-bit value come in the other order.
	last, stride := int((from+1)*int64(r.Bits)-32*r.Words)-1, step*r.Bits
	if low == (r.Bits == 64) {
		last -= r.Bits - r.Width()
	}
	spare := (32 - r.Width()) & 31
	mask, align := ^uint32(0)>>spare, spare
	if low {
		align = 0
	}
	field := func(earlier, later uint32, last int) uint32 {
		return uint32((uint64(earlier)<<32|uint64(later))>>(^last&31)) & mask << (align & 31)
	}
	for ; len(dst) > 0 && last < 32; dst, last = dst[1:], last+stride {
		dst[0] = field(r.word(last>>5-1), r.word(last>>5), last)
	}
	piece := r.piece
	for i := range dst {
		dst[i], last = field(piece[last>>5-1], piece[last>>5], last), last+stride
	}
}

// Whole fills dst with up to limit values of the piece, right-aligned.
func (r *Reader) Whole(dst []uint64, limit int) []uint64 {
	if r.Bits == 64 {
		values := word.Cast[uint64](r.piece)
		return Joined(dst[:0], values[:min(len(values), limit)])
	}
	low := r.Take(true, 1, limit)
	dst = Sized(dst[:0], len(low))
	for i, value := range low {
		dst[i] = uint64(value)
	}
	if r.Bits > 32 {
		for i, value := range r.Take(false, 1, limit) {
			dst[i] |= uint64(value) << (r.Bits - 32)
		}
	}
	return dst
}

// AppendLag appends a distance in bits to some lags, if it is a whole number of values.
func AppendLag(lags []int64, distance int64, valueBits int) []int64 {
	if distance%int64(valueBits) != 0 {
		return lags
	}
	return append(lags, distance/int64(valueBits))
}

// FieldName words the choice of some bits of a value.
func FieldName(low bool, bits int) string {
	switch {
	case bits == 1 && low:
		return "the lowest bit"
	case bits == 1:
		return "the top bit"
	case low:
		return fmt.Sprintf("the low %d bits", bits)
	}
	return fmt.Sprintf("the top %d bits", bits)
}

// EndName is the same for the name of a statistic.
func EndName(low bool) string {
	if low {
		return "low"
	}
	return "top"
}

// ValueName words an earlier value.
func ValueName(lag int) string {
	if lag == 0 {
		return "x[n]"
	}
	return fmt.Sprintf("x[n-%d]", lag)
}
