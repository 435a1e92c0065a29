//go:build !purego

package parity

import "github.com/crush-rng/crush/internal/machine/cpu"

// carryAVX2 adds up the columns of groups of 8 vectors. Digits has the three low
// binary digits of the sums, and each group's carry out of them goes to dst, which
// may be src.
//
//go:noescape
func carryAVX2(dst, src *uint64, groups int, digits *[3][4]uint64)

//go:noescape
func distancesAVX512(sums []int64, s []uint64, rows *uint64)

//go:noescape
func distancesAVX2(sums []int64, s []uint64, rows *uint64)

// columnsVector does a prefix of Columns' work and returns its length.
func columnsVector(ones *[64]int64, s []uint64) (done int) {
	// Two rounds of carries leave one word in 64 to be counted.
	const unit = 4 * 8 * 8
	if !cpu.AVX2 || len(s) < 2*unit {
		return 0
	}
	var (
		digits  [2][3][4]uint64
		carries [8 * unit / 8]uint64
		left    [unit]uint64
		filled  int
	)
	for len(s)-done >= unit {
		units := min((len(s)-done)/unit, 8)
		carryAVX2(&carries[0], &s[done], 8*units, &digits[0])
		carryAVX2(&left[filled], &carries[0], units, &digits[1])
		done, filled = done+units*unit, filled+4*units
		if filled == len(left) {
			addColumns(ones, left[:], 1, 64)
			filled = 0
		}
	}
	addColumns(ones, left[:filled], 1, 64)
	// Byte i of sums[j] gathers the digits of column 8i+j, which are at most 4·63.
	var sums [8]uint64
	for place := range 6 {
		for _, digit := range digits[place/3][place%3] {
			for j := range sums {
				sums[j] += digit >> j & lowBits << place
			}
		}
	}
	for b := range ones {
		ones[b] += int64(uint8(sums[b%8] >> (b &^ 7)))
	}
	return done
}

// distancesVector does Distances' work, or reports that it cannot.
func distancesVector(sums []int64, s, rows []uint64) bool {
	switch {
	case !cpu.AVX2 || len(rows) == 0 || len(s)%RowWords != 0:
		return false
	case cpu.IceLake:
		distancesAVX512(sums, s, &rows[0])
	default:
		distancesAVX2(sums, s, &rows[0])
	}
	return true
}
