package uniform

import (
	"math"

	"github.com/crush-rng/crush/battery/sampler/internal/grid"
	"github.com/crush-rng/crush/generators/variates/law"
	"github.com/crush-rng/crush/internal/math/prob"
)

// A Transform maps the numbers of one source. Each stands for a cell: a value of a
// discrete distribution, or all that is rounded to it. Its image is drawn at random
// from the image of that cell, and so is exactly uniform.
type Transform struct {
	Distribution *law.Law
	Grid         grid.Grid
	// Carried is the information in a number, in bits, and Bits how many of the
	// leading bits of its image deserve a test.
	Carried float64
	Bits    int
	// Grain is how far a good sampler's own rounding errors may move an image.
	Grain float64

	// ends are those of the support. The numbers from each up to its outermost point
	// are one cell, as a good sampler underflows, overflows or loses its digits there.
	ends, outermost [2]float64
	// tiny is the size below which a number may have underflowed.
	tiny float64
	// leastAtEnd is the least chance of a finite end. The uniforms of a good sampler
	// may hit 0, though the distribution gives that no chance.
	leastAtEnd float64
	// points is set if the cells are too small to matter.
	points bool
}

// New returns the transform for numbers on a grid. A discrete distribution takes none.
func New(l *law.Law, g grid.Grid) *Transform {
	t := laidOut(l, g)
	t.measure()
	return t
}

// laidOut returns a transform that knows its cells, and no more.
func laidOut(l *law.Law, g grid.Grid) *Transform {
	t := &Transform{Distribution: l, Grid: g}
	low, high := l.Support()
	tiny, huge := l.Magnitudes()
	huge = min(huge, g.Largest())
	t.ends, t.outermost = [2]float64{low, high}, [2]float64{-huge, huge}
	if l.Discrete() {
		return t
	}
	// A density that is infinite at an end puts much on the last few floats.
	near := 0x1p-40
	t.tiny, t.leastAtEnd = tiny, 0x1p-30
	if g.Narrow() {
		near, t.tiny, t.leastAtEnd = 0x1p-17, max(tiny, 1e-36), 0x1p-22
	}
	for side, end := range t.ends {
		if !math.IsInf(end, 0) {
			zone := min(max(math.Abs(end)*near, t.tiny), (high-low)/4)
			t.outermost[side] = end + float64(1-2*side)*zone
		}
		t.outermost[side] = g.Round(t.outermost[side])
	}
	return t
}

// A cell is a range of fractions. It starts at a Fraction or at 0.
type cell struct{ start, width float64 }

// leastOverflow is the least chance of an overflow that makes an infinity possible.
const leastOverflow = 1e-30

// cell returns the image of a number, or reports that it is outside the support.
func (t *Transform) cell(x float64) (_ cell, inside bool) {
	if math.IsInf(x, 0) {
		c := t.outermostCell(Fraction(x).Side() ^ 1)
		return c, (x == t.ends[0] || x == t.ends[1]) && c.width >= leastOverflow
	}
	point := t.Grid.Round(x)
	var c cell
	switch {
	case math.IsNaN(x):
		return c, false
	case point <= t.outermost[0]:
		c = t.outermostCell(0)
	case point >= t.outermost[1]:
		c = t.outermostCell(1)
	case math.Abs(point) < t.tiny && t.ends[0] < 0 && t.ends[1] > 0:
		below, _ := t.edges(t.Grid.Round(-t.tiny))
		_, above := t.edges(t.Grid.Round(t.tiny))
		c = between(below, above)
	default:
		c = between(t.edges(point))
	}
	return c, t.Distribution.Contains(x) || t.roundedOutward(x)
}

// roundedOutward reports whether rounding can take a possible value to x.
func (t *Transform) roundedOutward(x float64) bool {
	if !t.Grid.Rounded() || !t.Grid.Holds(x) {
		return false
	}
	below, above := t.edges(t.Grid.Round(x))
	return below != above
}

// outermostCell returns the image of all from one end to its outermost point.
func (t *Transform) outermostCell(side int) cell {
	below, above := t.edges(t.outermost[side])
	tail := math.Exp(above.Left)
	if side == 1 {
		tail = math.Exp(below.Right)
	}
	if !math.IsInf(t.ends[side], 0) {
		tail = max(tail, t.leastAtEnd)
	}
	if side == 1 {
		return cell{-max(tail, Least), tail}
	}
	return cell{0, tail}
}

// edges returns the tails at the two edges of the cell of a point.
func (t *Transform) edges(point float64) (below, above prob.Tails) {
	if t.Distribution.Discrete() {
		return t.tails(point - 1), t.tails(point)
	}
	if low, high := t.Grid.Cell(point); low < high {
		return t.tails(low), t.tails(high)
	}
	// No float64 lies on the edge between two others, so the tails are interpolated.
	own := t.tails(point)
	return midway(t.tails(math.Nextafter(point, math.Inf(-1))), own), midway(own, t.tails(math.Nextafter(point, math.Inf(1))))
}

func (t *Transform) tails(x float64) prob.Tails {
	atMost, above := t.Distribution.LogTails(x)
	return prob.Tails{Left: atMost, Right: above}
}

func midway(a, b prob.Tails) prob.Tails {
	return prob.Tails{Left: prob.Sum(a.Left, b.Left) - math.Ln2, Right: prob.Sum(a.Right, b.Right) - math.Ln2}
}

// between returns the cell between two edges.
func between(below, above prob.Tails) cell {
	if below.Left < below.Right {
		start := math.Exp(below.Left)
		return cell{start, max(math.Exp(above.Left)-start, 0)}
	}
	start := max(math.Exp(below.Right), Least)
	return cell{-start, max(start-math.Exp(above.Right), 0)}
}

// isPoint reports whether the cell of x is too small to matter. Near an end other
// than 0, floats lie far apart beside their distance to it.
func (t *Transform) isPoint(x float64) bool {
	size := math.Abs(x)
	margin := size * 0x1p-12
	return t.points && size > t.tiny && x-margin > t.outermost[0] && x+margin < t.outermost[1]
}
