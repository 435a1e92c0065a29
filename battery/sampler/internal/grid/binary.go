package grid

import "math"

// A binary is a floating-point format.
type binary struct {
	name string
	// bits are the significant ones, and 2^finest is the least number above 0.
	bits, finest int
	largest      float64
}

var (
	single = binary{"float32", 24, -149, math.MaxFloat32}
	// formats are those narrower than float64.
	formats = []binary{single, {"float16", 11, -24, 65504}, {"bfloat16", 8, -133, 0x1.fep127}}
)

// gap returns the distance between the points of the size of x.
func (b binary) gap(x float64) float64 {
	const bias, fraction = 1023, 52
	exponent := int(math.Float64bits(math.Abs(x))>>fraction) - bias
	return math.Float64frombits(uint64(max(exponent+1-b.bits, b.finest)+bias) << fraction)
}

func (b binary) round(x float64) float64 {
	gap := b.gap(x)
	return min(max(math.RoundToEven(x/gap)*gap, -b.largest), b.largest)
}

func (b binary) neighbours(point float64) (before, after float64) {
	previous, next := adjacent(point)
	return point - b.gap(previous), point + b.gap(next)
}

func (b binary) String() string { return b.name + " precision" }

// briefly reports whether x is a point as it is written in the fewest digits that
// give it back, as NumPy prints a float32.
func (b binary) briefly(x float64) bool {
	point := b.round(x)
	const mostDigits = 9
	for digits := significant(1); digits <= mostDigits; digits++ {
		if digits.round(x) == x || math.Abs(digits.round(x)-x) <= doubleSlack*math.Abs(x) {
			// Of two as brief, the nearer is written, but a power of two may have only the farther.
			before, after := digits.neighbours(x)
			nearer := func(other float64) bool {
				return b.round(other) == point && math.Abs(other-point) < math.Abs(x-point)*(1-1e-6)
			}
			return math.Abs(x-point) <= b.gap(point) && !nearer(before) && !nearer(after)
		}
		if b.round(digits.round(point)) == point {
			return false
		}
	}
	return false
}
