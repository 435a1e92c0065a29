package prob

import (
	"math"
	"slices"
)

// MeanOfDraws returns the tails at mean of the mean of n draws from a law that has
// the given values and chances, with mean 0 and variance 1. It is
// Barndorff-Nielsen's saddle-point approximation, whose relative error stays small
// however far out, if the sum does not rest on a few rare values.
func MeanOfDraws(mean, n float64, values, chances []float64) Tails {
	least, most := slices.Min(values), slices.Max(values)
	// tilted returns the cumulant generating function, and its two derivatives.
	tilted := func(tilt float64) (k, slope, curve float64) {
		top := max(tilt*least, tilt*most)
		var total, first, second float64
		for i, x := range values {
			weight := float64(chances[i] * math.Exp(float64(tilt*x)-top))
			total, first, second = total+weight, first+float64(weight*x), second+float64(weight*x*x)
		}
		slope = first / total
		return top + math.Log(total), slope, second/total - float64(slope*slope)
	}
	// At the centre the formula is 0/0, and the normal law does as well.
	const central, steepest = 0.05, 64
	if z := mean * math.Sqrt(n); math.Abs(z) < central {
		return Normal(z)
	}
	low, high := 0.0, math.Copysign(min(math.Abs(mean), 1), mean)
	short := func(tilt float64) bool {
		_, slope, _ := tilted(tilt)
		return math.Abs(slope) < math.Abs(mean)
	}
	for short(high) && math.Abs(high) < steepest {
		low, high = high, 2*high
	}
	for range 30 {
		if middle := (low + high) / 2; short(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	k, _, curve := tilted(high)
	root := math.Copysign(math.Sqrt(2*n*max(float64(high*mean)-k, 0)), mean)
	// At the end of the law's range there is no saddle, and the root alone is used.
	if shift := math.Log(high*math.Sqrt(n*curve)/root) / root; math.Abs(shift) < 1 {
		root += shift
	}
	return Normal(root)
}
