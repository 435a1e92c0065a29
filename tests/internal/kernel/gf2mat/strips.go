package gf2mat

import (
	"context"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/word"
)

// rowGroup is how many rows the kernels take at once.
const rowGroup = 8

// strips holds one large matrix as vertical strips of 64 columns, each of which
// has one word for every row.
type strips struct {
	rows, columns int
	cells         []uint64
	height        int    // the distance between strips
	spent         []bool // which rows have been pivots
	tables        *tables
}

// stripsShape returns the number of strips and their height. That is an odd number
// of cache lines, so that the words of a row do not compete for one cache set.
func stripsShape(rows, columns int) (count, height int) {
	return (columns + 63) / 64, ((rows+rowGroup-1)/rowGroup | 1) * rowGroup
}

func stripsMemory(rows, columns int) int64 {
	count, height := stripsShape(rows, columns)
	return 8*(int64(count+stripGroup-1)*int64(height)+tableWords) + int64(rows)
}

func newStrips(ctx context.Context, rows, columns int) *strips {
	count, height := stripsShape(rows, columns)
	return &strips{
		rows: rows, columns: columns, height: height,
		// Spare strips of zeros fill the last group.
		cells:  mem.Make[uint64](ctx, (count+stripGroup-1)*height),
		spent:  make([]bool, rows),
		tables: (*tables)(mem.Make[uint64](ctx, tableWords)),
	}
}

func (s *strips) put(first, n int, src []uint64, at, stride int) {
	for column := 0; column < s.columns; column += 64 {
		mask := ^uint64(0) << (max(column+64-s.columns, 0) & 63)
		strip, from := s.cells[column/64*s.height+first:][:n], at+column
		for i := range strip {
			strip[i] = word.Window(src, from) & mask
			from += stride
		}
	}
}

func (s *strips) get(dst []uint64, row int) {
	for strip := range dst {
		dst[strip] = s.cells[strip*s.height+row]
	}
}

func (*strips) flush([]int64) {}

// finish eliminates one strip after another. No rows are exchanged: a pivot is
// added to itself like any other row, and is zero from then on.
func (s *strips) finish(ctx context.Context, counts []int64) error {
	clear(s.spent)
	count, _ := stripsShape(s.rows, s.columns)
	end := (s.rows + rowGroup - 1) &^ (rowGroup - 1)
	rank, live := 0, 0 // all rows before live are spent
	for strip := 0; strip < count && live < s.rows; strip++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		start := live &^ (rowGroup - 1)
		cells := s.cells[strip*s.height+start:]
		panel := cells[:end-start]
		var pivots [64]int32
		found := choosePivots(&pivots, panel, s.spent[start:])
		if later := count - strip - 1; found > 0 && later > 0 {
			s.addPivots(cells[s.height:], later, panel, &pivots)
		}
		rank += found
		for live < s.rows && s.spent[live] {
			live++
		}
	}
	counts[rank]++
	return nil
}

// choosePivots picks as many independent rows of a strip as there are, and returns
// their number. Column operations turn row pivots[b] into the single bit b. As
// they keep all relations between rows, the bits of every row then name the pivots
// whose sum it is. Rows beyond len(spent) only fill the last group.
func choosePivots(pivots *[64]int32, panel []uint64, spent []bool) int {
	free := ^uint64(0)
	for i := 0; i < len(spent) && free != 0; i++ {
		row := panel[i]
		if row&free == 0 {
			continue
		}
		b := bits.TrailingZeros64(row&free) & 63
		pivots[b], spent[i] = int32(i), true
		bit := uint64(1) << b
		free ^= bit
		if rest := panel[i&^(rowGroup-1):]; !addWhereVector(rest, bit, row^bit) {
			addWhere(rest, bit, row^bit)
		}
	}
	return bits.OnesCount64(^free)
}

// addWhere adds a term to each row that has the bit.
func addWhere(rows []uint64, bit, term uint64) {
	for i, row := range rows {
		if row&bit != 0 {
			row ^= term
		}
		rows[i] = row
	}
}
