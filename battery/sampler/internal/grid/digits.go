package grid

import (
	"fmt"
	"math"
)

// significant has for points the numbers with so many significant digits.
type significant int

// step returns the step among the numbers of the size of x.
func (s significant) step(x float64) step {
	const least = 1e-285 // below this, the step's bottom would overflow
	size := max(math.Abs(x), least)
	_, binary := math.Frexp(size)
	exponent := int(math.Floor(float64(binary) * (math.Ln2 / math.Ln10)))
	if size < math.Pow10(exponent) {
		exponent--
	}
	return decimals(int(s) - 1 - exponent)
}

func (s significant) round(x float64) float64 { return s.step(x).round(x) }

func (s significant) neighbours(point float64) (before, after float64) {
	return steppedNeighbours(s.step, point)
}

// steppedNeighbours returns those of a point, where the step depends on the magnitude.
func steppedNeighbours(stepAt func(float64) step, point float64) (before, after float64) {
	// The step shrinks below a power of ten, which a point may miss by a last place.
	const margin = 0x1p-51
	before, _ = stepAt(point - math.Abs(point)*margin).neighbours(point)
	_, after = stepAt(point + math.Abs(point)*margin).neighbours(point)
	return before, after
}

func (s significant) String() string {
	if s == 1 {
		return "1 significant digit"
	}
	return fmt.Sprintf("%d significant digits", int(s))
}

// A coarser has a step for points, but no more than so many digits. Numbers that are
// all of one magnitude may have been rounded in either way, and those that come later
// are on this grid or a finer one.
type coarser struct {
	fixed  step
	digits significant
}

func (c coarser) step(x float64) step {
	if s := c.digits.step(x); s.size() > c.fixed.size() {
		return s
	}
	return c.fixed
}

func (c coarser) round(x float64) float64 { return c.step(x).round(x) }

func (c coarser) neighbours(point float64) (before, after float64) {
	return steppedNeighbours(c.step, point)
}

func (c coarser) String() string { return c.fixed.String() + " or " + c.digits.String() }
