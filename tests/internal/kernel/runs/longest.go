package runs

import "math/bits"

// A Record follows the longest run of ones in a string that comes in pieces.
type Record struct {
	// Longest is the longest run so far, and Open the run at the end.
	Longest, Open int64
	// First is the run at the start, and Bits the length of the string.
	First, Bits int64
}

// notable is the length of the runs that the fast search finds. In a long string
// the record soon passes it, and nearly all of the rest can be skipped.
const notable = 16

// Add appends the first n bits of s to the string.
func (r *Record) Add(s []uint64, n int) {
	whole := s[:n/64]
	for i := 0; i < len(whole); i++ {
		r.add(whole[i], 64)
		if r.Longest < notable || r.Open >= notable {
			continue
		}
		if dull := skip(whole[i:]); dull > 0 {
			i += dull
			r.Open, r.Bits = int64(bits.TrailingZeros64(^whole[i])), r.Bits+64*int64(dull)
		}
	}
	if rest := n % 64; rest > 0 {
		r.add(s[n/64]&^(1<<(64-rest)-1), rest)
	}
}

// add appends the first n bits of x, whose other bits are zeros.
func (r *Record) add(x uint64, n int) {
	lead := bits.LeadingZeros64(^x)
	piece := Record{First: int64(lead), Open: int64(bits.TrailingZeros64(^(x >> (64 - n)))), Bits: int64(n)}
	// A stuck source soon sets a record that no run within x can beat.
	for ; x != 0 && r.Longest < 64; x &= x << 1 {
		piece.Longest++
	}
	r.Join(piece)
}

// Join appends the string of another record.
func (r *Record) Join(next Record) {
	r.Longest = max(r.Longest, r.Open+next.First, next.Longest)
	if r.First == r.Bits {
		r.First += next.First
	}
	if next.Open < next.Bits {
		r.Open = 0
	}
	r.Open += next.Open
	r.Bits += next.Bits
}

// skip returns how many elements after s[0] can be passed over, as no run of ones
// reaches a notable length in them.
func skip(s []uint64) int {
	i := skipVector(s) + 1
	for ; i < len(s); i++ {
		inside, across := s[i], s[i-1]<<32|s[i]>>32
		inside, across = inside&(inside<<1), across&(across<<1)
		inside, across = inside&(inside<<2), across&(across<<2)
		inside, across = inside&(inside<<4), across&(across<<4)
		if inside&(inside<<8)|across&(across<<8) != 0 {
			break
		}
	}
	return i - 1
}
