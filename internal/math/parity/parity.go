// Package parity counts how often single bits of words, and xors of bits, are one.
package parity

import (
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
)

// lowBits has the lowest bit of each byte.
const lowBits = 0x0101010101010101

// Columns adds to ones[b] the number of the words s[0], s[stride], s[2·stride], …
// that have bit b set.
func Columns(ones *[64]int64, s []uint64, stride int) {
	if stride == 1 {
		s = s[columnsVector(ones, s):]
	}
	addColumns(ones, s, stride, 1)
}

// addColumns is Columns with a weight for each one.
func addColumns(ones *[64]int64, s []uint64, stride int, weight int64) {
	// Bit b of these is a binary digit of the count of column b.
	var units, twos, fours uint64
	at := 0
	for at+7*stride < len(s) {
		// Byte i of eights[j] counts the carries out of column 8i+j.
		var eights [8]uint64
		for round := 0; round < 255 && at+7*stride < len(s); round, at = round+1, at+8*stride {
			var twosA, twosB, foursA, foursB, carry uint64
			twosA, units = add3(units, s[at], s[at+stride])
			twosB, units = add3(units, s[at+2*stride], s[at+3*stride])
			foursA, twos = add3(twos, twosA, twosB)
			twosA, units = add3(units, s[at+4*stride], s[at+5*stride])
			twosB, units = add3(units, s[at+6*stride], s[at+7*stride])
			foursB, twos = add3(twos, twosA, twosB)
			carry, fours = add3(fours, foursA, foursB)
			eights[0] += carry & lowBits
			eights[1] += carry >> 1 & lowBits
			eights[2] += carry >> 2 & lowBits
			eights[3] += carry >> 3 & lowBits
			eights[4] += carry >> 4 & lowBits
			eights[5] += carry >> 5 & lowBits
			eights[6] += carry >> 6 & lowBits
			eights[7] += carry >> 7 & lowBits
		}
		for b := range ones {
			ones[b] += 8 * weight * int64(uint8(eights[b%8]>>(b&^7)))
		}
	}
	for b := range ones {
		ones[b] += weight * int64(units>>b&1+twos>>b&1*2+fours>>b&1*4)
	}
	for ; at < len(s); at += stride {
		for w := s[at]; w != 0; w &= w - 1 {
			ones[bits.TrailingZeros64(w)] += weight
		}
	}
}

// add3 adds three bits in each column.
func add3(a, b, c uint64) (carry, sum uint64) { return a&b | (a^b)&c, a ^ b ^ c }

// RowWords divides the length of the rows that [Distances] is fast on.
const RowWords = 8

// Distances adds to each of the sums the number of bits in which a row differs
// from s. The rows follow each other, and are as long as s.
func Distances(sums []int64, s, rows []uint64) {
	if distancesVector(sums, s, rows[:len(sums)*len(s)]) {
		return
	}
	for i := range sums {
		row, sum := rows[i*len(s):][:len(s)], 0
		for j, w := range s {
			sum += bits.OnesCount64(w ^ row[j])
		}
		sums[i] += int64(sum)
	}
}

// Transpose turns the rows of a square of bits into its columns. Rows and columns
// are both counted from the top.
func Transpose(square *[64]uint64) {
	mask := uint64(1<<32 - 1)
	for half := 32; half > 0; half, mask = half/2, mask^mask<<(half/2) {
		for i := 0; i < 64; i = (i + half + 1) &^ half {
			upper, lower := &square[i], &square[(i+half)&63]
			swap := (*upper ^ *lower>>(half&63)) & mask
			*upper, *lower = *upper^swap, *lower^swap<<(half&63)
		}
	}
}

// Count adds one to the count of each pattern. The counts must be a power of two
// in number, and the bits of a pattern that lie beyond them are ignored.
func Count(counts []uint32, patterns []uint16) {
	mask := uint64(len(counts)-1) & 0xffff
	_ = counts[mask]
	fours := word.Cast[uint64](patterns)
	// Where loads wait for the addresses of earlier stores, as they do in many
	// virtual machines, it pays to load many patterns at a time.
	for ; len(fours) >= 2; fours = fours[2:] {
		a, b := fours[0], fours[1]
		counts[a&mask]++
		counts[a>>16&mask]++
		counts[a>>32&mask]++
		counts[a>>48&mask]++
		counts[b&mask]++
		counts[b>>16&mask]++
		counts[b>>32&mask]++
		counts[b>>48&mask]++
	}
	for _, pattern := range patterns[len(patterns)&^7:] {
		counts[uint64(pattern)&mask]++
	}
}

// Walsh takes the number of times that each pattern of bits was seen. It leaves,
// for each mask, how many more of them had an even than an odd number of ones
// under the mask. The length must be a power of 4.
func Walsh(counts []int64) {
	for step := 1; step < len(counts); step *= 4 {
		for at := 0; at < len(counts); at += 4 * step {
			p := counts[at:][:step]
			q, r, s := counts[at+step:][:step], counts[at+2*step:][:step], counts[at+3*step:][:step]
			for i := range p {
				a, b, c, d := p[i]+q[i], p[i]-q[i], r[i]+s[i], r[i]-s[i]
				p[i], q[i], r[i], s[i] = a+c, b+d, a-c, b-d
			}
		}
	}
}
