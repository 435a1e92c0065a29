package prob

import (
	"math"
	"slices"
)

// MeanOfDraws returns the tails at mean of the mean of n draws from a distribution that has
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
	// At the centre the formula is 0/0. Its limit is a shift by the skewness.
	const central, steepest = 0.05, 64
	if z := mean * math.Sqrt(n); math.Abs(z) < central {
		skewness := 0.0
		for i, x := range values {
			skewness += float64(chances[i] * x * x * x)
		}
		return Normal(z + skewness/(6*math.Sqrt(n)))
	}
	low, high := 0.0, math.Copysign(min(math.Abs(mean), 1), mean)
	short := func(tilt float64) bool {
		_, slope, _ := tilted(tilt)
		return math.Abs(slope) < math.Abs(mean)
	}
	for short(high) && math.Abs(high) < steepest {
		low, high = high, 2*high
	}
	// This is Newton's method, which halves the range where a step would leave it.
	tilt := high
	k, slope, curve := tilted(tilt)
	for step := 0; step < 30 && math.Abs(slope-mean) > 1e-10*math.Abs(mean); step++ {
		if math.Abs(slope) < math.Abs(mean) {
			low = tilt
		} else {
			high = tilt
		}
		tilt += (mean - slope) / curve
		if !((tilt-low)*(tilt-high) < 0) {
			tilt = (low + high) / 2
		}
		k, slope, curve = tilted(tilt)
	}
	root := math.Copysign(math.Sqrt(2*n*max(float64(tilt*mean)-k, 0)), mean)
	// At the end of the distribution's range there is no saddle, and the root alone is used.
	if shift := math.Log(tilt*math.Sqrt(n*curve)/root) / root; math.Abs(shift) < 1 {
		root += shift
	}
	return Normal(root)
}

// MeanOfDrawsError bounds the error of a tail of [MeanOfDraws] near the centre.
//
// Most of it comes where the values lie on or near a lattice, as the sum then moves
// in steps. The characteristic function of the sum returns towards 1 at the
// frequencies of the steps, and Esseen's inequality makes an error of its integral.
func MeanOfDrawsError(n float64, values, chances []float64) float64 {
	const (
		// The frequencies are in units of 1/√n. The central peak has died by the first.
		first, last = 6, 10_000
		// The function is below exp(-quiet²/2) where the depth passes quiet.
		quiet = 5
		// smooth/n covers the saddle point's own error.
		smooth = 0.1
	)
	root, integral := math.Sqrt(n), 0.0
	for frequency := float64(first); frequency < last; {
		var re, im float64
		for i, x := range values {
			sin, cos := math.Sincos(frequency / root * x)
			re, im = re+float64(chances[i]*cos), im+float64(chances[i]*sin)
		}
		square := min(float64(re*re)+float64(im*im), 1)
		integral += math.Pow(square, n/2) / frequency
		// The depth changes no faster than the frequency, so no peak is stepped over.
		depth := math.Sqrt(n * (1 - square))
		frequency += max(1, depth-quiet)
	}
	return min(integral/math.Pi+smooth/n, 1)
}
