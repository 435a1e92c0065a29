package prob

import "math"

// NeighbourProducts returns the tails at z of x₁x₂ + x₂x₃ + … over n ≥ 2 standard
// normal values, summed over independent copies and scaled to variance 1. It is
// Barndorff-Nielsen's saddle-point approximation, whose relative error stays small
// however far out. It takes time in proportion to n.
func NeighbourProducts(z float64, n, copies int) Tails {
	if math.IsNaN(z) || n < 2 || copies < 1 {
		return invalid
	}
	if math.Abs(z) < 1e-3 || math.IsInf(z, 0) {
		return Normal(z)
	}
	// The sum is a quadratic form, with these eigenvalues.
	weights := make([]float64, n)
	for i := range weights {
		weights[i] = math.Cos(math.Pi * float64(i+1) / float64(n+1))
	}
	m := float64(copies)
	cumulants := func(tilt float64) (log, mean, variance float64) {
		for _, w := range weights {
			shrink := float64(2 * tilt * w)
			tilted := w / (1 - shrink)
			log, mean, variance = log-math.Log1p(-shrink)/2, mean+tilted, variance+float64(2*tilted*tilted)
		}
		return m * log, m * mean, m * variance
	}
	x := math.Abs(z) * math.Sqrt(m*float64(n-1))
	tilt := bisect(0, 1/(2*weights[0]), func(tilt float64) bool {
		_, mean, _ := cumulants(tilt)
		return !(mean < x)
	})
	log, _, variance := cumulants(tilt)
	root := math.Sqrt(2 * (float64(tilt*x) - log))
	return Normal(math.Copysign(root+math.Log(tilt*math.Sqrt(variance)/root)/root, z))
}

// bisect returns the last point from low up that is not past its goal. It tries
// neither end.
func bisect(low, high float64, past func(float64) bool) float64 {
	for range 52 {
		if middle := (low + high) / 2; past(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}
