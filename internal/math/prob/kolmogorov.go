package prob

import "math"

// Kolmogorov returns the tails at d of the greatest distance between the uniform
// distribution and a sample of n numbers from it. It is the limiting distribution, at an argument
// with Vrbik's correction for finite n. From n = 1,000 on, its absolute error is
// below 3e-5.
func Kolmogorov(d float64, n int64) Tails {
	root := math.Sqrt(float64(n))
	x := float64(d * root)
	x += 1/(6*root) + (x-1)/(4*float64(n))
	// Each of the two series needs few terms on its side of 1.
	const terms = 5
	sum := 1.0
	if x < 1 {
		rate := math.Pi * math.Pi / (8 * x * x)
		for k := 1; k < terms; k++ {
			sum += math.Exp(-rate * float64(4*k*(k+1)))
		}
		return FromLeft(math.Log(math.Sqrt(2*math.Pi)/x*sum) - rate)
	}
	rate, sign := float64(2*x*x), -1.0
	for k := 2; k <= terms; k, sign = k+1, -sign {
		sum += float64(sign * math.Exp(-rate*float64(k*k-1)))
	}
	return FromRight(math.Log(2*sum) - rate)
}
