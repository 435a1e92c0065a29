package points

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/theory"
	"github.com/crush-rng/crush/theory/internal/cube"
)

// maxBoxed is the most coordinates, over all points, that AsNet takes.
const maxBoxed = 1 << 24

// A boxed set is any base^m points, whose t-value comes of counting them in boxes.
type boxed struct {
	Set
	base, m int
	// cells[j][i] is the first m digits of coordinate j of point i.
	cells [][]uint32
}

func (b *boxed) Len() uint64 { return uint64(len(b.cells[0])) }

func (b *boxed) Fill(dst []float64, first uint64) error {
	if _, err := cube.Room(b, dst, first); err != nil {
		return err
	}
	return b.Set.Fill(dst, first)
}

// AsNet returns the first base^m points of any set in a form that has a t-value. Give
// [TValue] or a [Survey] the same m. With no generating matrices to go by, they count the
// points in each box, which takes about base^m times as long as for a digital net. The
// base need not be prime. Past 2^24 coordinates in all, the error is [theory.ErrTooLarge].
//
// If every coordinate is a multiple of base^-m that was rounded, to some decimal digits or
// to a float32, each counts as that multiple. A coordinate of 1 is in the last box.
func AsNet(s Set, base, m int) (Set, error) {
	if err := checkSet(s); err != nil {
		return nil, err
	}
	if base < 2 || m < 1 {
		return nil, fmt.Errorf("a net has a base of at least 2 and an m of at least 1, not %d and %d", base, m)
	}
	dims, size := s.Dimensions(), math.Round(math.Pow(float64(base), float64(m)))
	switch {
	case size > float64(s.Len()):
		return nil, fmt.Errorf("%d^%d points are too many: the %s has only %d", base, m, Describe(s).Name, s.Len())
	case size*float64(dims) > maxBoxed:
		return nil, fmt.Errorf("%w: the points have over 2^24 coordinates in all", theory.ErrTooLarge)
	}
	values := make([]float64, int(size)*dims)
	if err := s.Fill(values, 0); err != nil {
		return nil, err
	}
	// The float for 1/3 is a little less, and must not fall in the box before.
	slack := 0.0
	switch {
	case roundedFromGrid(values, size):
		slack = 0.5
	case base&(base-1) != 0:
		slack = size * 0x1p-51
	}
	b := &boxed{s, base, m, slices.Collect(slices.Chunk(make([]uint32, len(values)), int(size)))}
	for i, x := range values {
		if !(x >= 0 && x <= 1) {
			return nil, fmt.Errorf("coordinate %d of point %d is %g, which is not from 0 to 1", i%dims+1, i/dims+1, x)
		}
		b.cells[i%dims][i/dims] = uint32(min(float64(x*size)+slack, size-1))
	}
	return b, nil
}

// roundedFromGrid reports whether all values are as near to multiples of 1/size as their
// precision allows.
func roundedFromGrid(values []float64, size float64) bool {
	worst, single := 0.0, true
	for _, x := range values {
		nearest := min(math.Round(x*size), size-1) / size
		worst, single = max(worst, math.Abs(x-nearest)), single && float64(float32(x)) == x
	}
	switch {
	case !(worst < 0.25/size):
		return false
	case worst == 0 || single && worst <= 0x1p-25 && math.Log2(size) != math.Floor(math.Log2(size)):
		return true
	}
	for _, x := range values {
		mantissa, _, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
		if digits := max(1, len(mantissa)-1); worst > 0.501*math.Pow10(-digits) {
			return false
		}
	}
	return true
}

// A counter stands in for a ranker's stack of rows. A choice of rows cuts the cube into
// boxes, and is independent if they all hold the same number of points.
type counter struct {
	*boxed
	// depth[h] is how many coordinates the rows up to height h come from.
	depth [precision]int
	// boxes[d][i] is the box of point i when the first d such coordinates are cut.
	boxes  [][]uint32
	counts []uint32
}

func (b *boxed) newCounter() *counter {
	return &counter{boxed: b, boxes: [][]uint32{make([]uint32, b.Len())}, counts: make([]uint32, b.Len())}
}

// push cuts coordinate j at one more digit, and reports whether the boxes are still even.
func (c *counter) push(j, row, height int) bool {
	depth := 1
	if below := height - row - 1; below >= 0 {
		depth += c.depth[below]
	}
	c.depth[height] = depth
	if depth == len(c.boxes) {
		c.boxes = append(c.boxes, make([]uint32, c.Len()))
	}
	raise := func(exponent int) uint32 { return uint32(power(c.base, exponent).Uint64()) }
	sides, width, share := raise(row+1), raise(c.m-row-1), raise(c.m-height-1)
	before, after, counts := c.boxes[depth-1], c.boxes[depth], c.counts[:raise(height+1)]
	clear(counts)
	shift := bits.TrailingZeros32(width)
	for i, cell := range c.cells[j] {
		if width == 1<<shift {
			cell >>= shift
		} else {
			cell /= width
		}
		box := before[i]*sides + cell
		if counts[box] == share {
			return false
		}
		after[i] = box
		counts[box]++
	}
	return true
}
