// Package grid finds how the numbers of a sample were rounded, and which numbers
// each of them stands for.
//
// The grid comes from the numbers alone, as their format may have more digits than
// they do: a float32 is often printed in full, or handed over as a float64. The
// distribution under test has no say in it.
package grid

import "math"

// A Grid is the numbers that some rounding leaves. The zero value has every float64.
type Grid struct {
	// Numbers went through first, and then through second unless it is nil: a float16
	// that is printed with 3 decimals, or the other way round.
	first, second rounding
	// slack is how far a number may be from its point, as a part of its size. It allows
	// for arithmetic such as round(x/0.1)·0.1.
	slack float64
	// brief is set if first is a binary format, whose points were written briefly.
	brief bool
	// narrow is set if the numbers may have been held in 32 bits or fewer.
	narrow bool
	// direction is where the numbers went, on their way to a point.
	direction Direction
}

// The slack of arithmetic in float64, and of that in float32 which is then printed
// with seven digits or more.
const doubleSlack, singleSlack = 0x1p-51, 0x1p-20

// A Direction is a rule of rounding.
type Direction int

// The directions. [Find] takes numbers as rounded to the nearest.
const (
	Nearest Direction = iota
	Down
	Up
	TowardZero
)

// Directed returns the grid with the same points, reached in another direction.
func (g Grid) Directed(d Direction) Grid {
	g.direction = d
	return g
}

// Rounded reports whether the grid is coarser than float64.
func (g Grid) Rounded() bool { return g.first != nil }

// Narrow reports whether the numbers may have been worked out in float32 or less.
func (g Grid) Narrow() bool { return g.narrow }

// Largest returns the size past which a number overflows.
func (g Grid) Largest() float64 {
	for _, r := range []rounding{g.first, g.second} {
		if format, ok := r.(binary); ok {
			return format.largest
		}
	}
	return math.MaxFloat64
}

// Doubt returns how far the edges of the cell of x may be from where [Grid.Cell] puts
// them, since the rounding itself was done in float32.
func (g Grid) Doubt(x float64) float64 {
	if g.slack == singleSlack || g.second == rounding(single) {
		return single.gap(x) / 2
	}
	return 0
}

// Round returns the point that stands for x.
func (g Grid) Round(x float64) float64 {
	switch {
	case g.first == nil:
		return x
	case g.second == nil:
		return g.first.round(x)
	}
	return g.second.round(g.first.round(x))
}

// Holds reports whether x is on the grid.
func (g Grid) Holds(x float64) bool {
	point := g.Round(x)
	if point == x {
		return true
	}
	if format, ok := g.first.(binary); ok && g.brief {
		return format.briefly(x)
	}
	// A slack near the size of a cell would let any number through.
	const leastRoom = 16
	off := math.Abs(point - x)
	if !(off <= g.slack*math.Abs(x)) {
		return false
	}
	low, high := g.Cell(point)
	return off*leastRoom*2 <= high-low && g.slack*math.Abs(x)*leastRoom <= high-low
}

// Cell returns the range of the numbers that are rounded to a point. Both ends are
// the point itself where the range is no wider than the gap between float64s.
func (g Grid) Cell(point float64) (low, high float64) {
	if g.first == nil {
		return point, point
	}
	lowest, highest := point, point
	if g.second != nil {
		lowest, highest = g.merged(point)
	}
	before, after := g.first.neighbours(lowest)
	if highest != lowest {
		_, after = g.first.neighbours(highest)
	}
	if previous, next := adjacent(point); before >= previous || after <= next {
		return point, point
	}
	switch d := g.direction; {
	case d == Down || d == TowardZero && point > 0:
		return lowest, after
	case d == Up || d == TowardZero && point < 0:
		return before, highest
	case d == TowardZero:
		return before, after
	}
	return lowest - (lowest-before)/2, highest + (after-highest)/2
}

// merged returns the range of the first rounding's points that the second takes to
// one of its own.
func (g Grid) merged(point float64) (lowest, highest float64) {
	before, after := g.second.neighbours(point)
	lowest, highest = g.first.round((before+point)/2), g.first.round((point+after)/2)
	if g.second.round(lowest) < point {
		_, lowest = g.first.neighbours(lowest)
	}
	if g.second.round(highest) > point {
		highest, _ = g.first.neighbours(highest)
	}
	return lowest, highest
}

// String names the grid, as in "numbers with 2 decimals".
func (g Grid) String() string {
	switch {
	case g.first == nil:
		return "float64 precision"
	case g.second == nil:
		return g.first.String()
	}
	return g.first.String() + " and then " + g.second.String()
}
