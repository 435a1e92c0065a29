package points

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
)

// A Quality is the t-value of a net of b^m points: the least t for which every
// box of volume b^(t-m), with sides cut at powers of 1/b, holds exactly b^t points.
type Quality struct {
	T int
	// Proved is false when the context ended first. T is then an upper bound.
	Proved bool
}

// TValue returns the t-value of the first base^m points of a digital net or
// sequence, or of a set from [AsNet]. The time grows as the number of ways to share
// m-t digits among the coordinates.
func TValue(ctx context.Context, s Set, m int) (Quality, error) {
	net, err := newMatrices(s, m)
	if err != nil {
		return Quality{}, err
	}
	all := make([]int, s.Dimensions())
	for j := range all {
		all[j] = j
	}
	return net.newRanker(ctx).quality(all), nil
}

// matrices are the top left m×m corners of a net's, by coordinate and row.
type matrices struct {
	m     int
	field field
	// words has the rows in base 2, and digits in an odd base.
	words  [][]uint64
	digits [][][]uint64
	// boxed is set, in place of all those, for points that have no matrices.
	boxed *boxed
}

func newMatrices(s Set, m int) (*matrices, error) {
	if b, ok := s.(*boxed); ok {
		if m != b.m {
			return nil, fmt.Errorf("m is %d, and the points were taken as a net with m = %d", m, b.m)
		}
		return &matrices{m: m, boxed: b}, nil
	}
	net, ok := s.(*digital)
	if !ok || net.Base == 0 {
		return nil, inapplicable("the t-value", "a digital net in one base", s)
	}
	if most := len(net.axes[0].columns); m < 1 || m > most {
		return nil, fmt.Errorf("m is %d, and must be from 1 to %d: the %s has %d^%[2]d points", m, most, net.Name, net.Base)
	}
	x := &matrices{m: m, field: field(net.Base)}
	for _, a := range net.axes {
		if net.Base == 2 {
			rows := make([]uint64, m)
			for c, column := range a.columns[:m] {
				for row := range rows {
					rows[row] |= column >> (precision - 1 - row) & 1 << c
				}
			}
			x.words = append(x.words, rows)
			continue
		}
		rows := make([][]uint64, m)
		for _, column := range a.columns[:m] {
			digits := a.spell(column)
			for row := range rows {
				rows[row] = append(rows[row], uint64(digits[a.digits-1-row]))
			}
		}
		x.digits = append(x.digits, rows)
	}
	return x, nil
}

// A ranker finds the fewest first rows of some matrices that depend on each
// other. If they number k, then t is m+1-k. It keeps a stack of rows in echelon
// form, so that each choice of rows costs one elimination.
type ranker struct {
	*matrices
	ctx context.Context
	// Only choices of fewer than limit rows are tried. Finding one lowers it.
	limit   int
	steps   uint
	stopped bool
	pivots  [precision]uint8
	stack   [precision]uint64
	odd     [][]uint64
	counter *counter
}

func (x *matrices) newRanker(ctx context.Context) *ranker {
	r := &ranker{matrices: x, ctx: ctx}
	if x.boxed != nil {
		r.counter = x.boxed.newCounter()
	}
	if x.field > 2 {
		r.odd = slices.Collect(slices.Chunk(make([]uint64, x.m*x.m), x.m))
	}
	return r
}

// quality returns the t-value of some coordinates, counted from 0.
func (r *ranker) quality(coordinates []int) Quality {
	// With many coordinates each further row costs several times all before it,
	// so going a row at a time loses little, and gives a bound at any moment.
	// With few, even the whole search is short.
	const few = 4
	// Every choice of strength rows is known to be independent.
	rows, strength := 1, 0
	if len(coordinates) <= few {
		rows = r.m
	}
	for ; rows <= r.m; rows++ {
		r.limit = rows + 1
		r.choose(coordinates, 0, len(coordinates) > few)
		if r.stopped {
			break
		}
		if strength = r.limit - 1; strength < rows {
			break
		}
	}
	return Quality{T: r.m - strength, Proved: !r.stopped}
}

// choose adds first rows of each coordinate in turn to the stack, which has
// height rows. If stopAtFirst, one dependent choice is enough.
func (r *ranker) choose(coordinates []int, height int, stopAtFirst bool) (found bool) {
	for i, j := range coordinates {
		for row := 0; height+row+1 < r.limit; row++ {
			if r.steps++; r.stopped || (r.steps%(1<<14) == 0 || r.counter != nil) && r.ctx.Err() != nil {
				r.stopped = true
				return false
			}
			if !r.push(j, row, height+row) {
				r.limit, found = height+row+1, true
			} else if height+row+2 < r.limit && i+1 < len(coordinates) {
				found = r.choose(coordinates[i+1:], height+row+1, stopAtFirst)
			}
			if found && stopAtFirst {
				return true
			}
		}
	}
	return found
}

// push puts a row at a height in the stack, unless it depends on those below.
func (r *ranker) push(j, row, height int) bool {
	if r.counter != nil {
		return r.counter.push(j, row, height)
	}
	if r.field > 2 {
		return r.pushOdd(r.digits[j][row], height)
	}
	word := r.words[j][row]
	for i, below := range r.stack[:height] {
		word ^= below & -(word >> (r.pivots[i] & 63) & 1)
	}
	r.stack[height], r.pivots[height] = word, uint8(bits.TrailingZeros64(word))
	return word != 0
}

func (r *ranker) pushOdd(row []uint64, height int) bool {
	// Sums are reduced only when they are read: m·base² fits a word.
	base, reduced := uint64(r.field), r.odd[height]
	copy(reduced, row)
	for i, below := range r.odd[:height] {
		times := base - reduced[r.pivots[i]]%base
		for c, digit := range below {
			reduced[c] += times * digit
		}
	}
	pivot := slices.IndexFunc(reduced, func(sum uint64) bool { return sum%base != 0 })
	if pivot < 0 {
		return false
	}
	inverse := r.field.inverse(reduced[pivot])
	for c, sum := range reduced {
		reduced[c] = sum % base * inverse % base
	}
	r.pivots[height] = uint8(pivot)
	return true
}
