package grid

import (
	"fmt"
	"math"
	"strconv"
)

// A rounding takes each number to the nearest of its points, and a tie to the even one.
type rounding interface {
	round(x float64) float64
	// neighbours returns the points on either side of a point.
	neighbours(point float64) (before, after float64)
	// String names the points, as in "numbers with 2 decimals".
	String() string
}

// adjacent returns the float64s on either side of x.
func adjacent(x float64) (before, after float64) {
	return math.Nextafter(x, math.Inf(-1)), math.Nextafter(x, math.Inf(1))
}

// around keeps two neighbours from being nearer to x than the next float64s.
func around(x, before, after float64) (float64, float64) {
	previous, next := adjacent(x)
	return min(before, previous), max(after, next)
}

// A step has the multiples of top/bottom for points. The two are kept apart, as
// 3/10 is the float64 that "0.3" is read as, and 3·0.1 is not.
type step struct {
	top, bottom float64
	// offset is 0, or 0.5 if the points are midway between the multiples.
	offset float64
}

// decimals returns the step of so many decimals, which is 10 for -1.
func decimals(n int) step {
	if n < 0 {
		return step{top: math.Pow10(-n), bottom: 1}
	}
	return step{top: 1, bottom: math.Pow10(n)}
}

// mostSteps is the count of steps from 0 past which a step is lost in a float64.
const mostSteps = 1 << 53

func (s step) size() float64 { return s.top / s.bottom }

func (s step) index(x float64) float64 {
	return math.RoundToEven(float64(x*s.bottom)/s.top - s.offset)
}

func (s step) point(index float64) float64 { return (index + s.offset) * s.top / s.bottom }

func (s step) round(x float64) float64 {
	k := s.index(x)
	if !(math.Abs(k) < mostSteps) {
		return x
	}
	// Near mostSteps the product may be off by a step.
	if point := s.point(k); math.Abs(k) < mostSteps>>4 || point == x || s.point(k-1) != x && s.point(k+1) != x {
		return point
	}
	return x
}

func (s step) neighbours(point float64) (before, after float64) {
	return around(point, s.round(point-s.size()), s.round(point+s.size()))
}

func (s step) String() string {
	size := strconv.FormatFloat(s.size(), 'g', 12, 64)
	places := int(math.Round(math.Log10(s.bottom)))
	if math.Pow10(places) != s.bottom {
		size = fmt.Sprintf("%.0f/%.0f", s.top, s.bottom)
	}
	switch {
	case s.offset != 0:
		return fmt.Sprintf("steps of %s, offset by half a step", size)
	case s.size() == 1:
		return "no decimals"
	case s != decimals(places):
		return "steps of " + size
	case places == 1:
		return "1 decimal"
	}
	return fmt.Sprintf("%d decimals", places)
}
