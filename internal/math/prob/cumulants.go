package prob

import "math"

// Cumulants describe a distribution that is nearly normal, but skewed. Its tails are taken
// from the gamma distribution with the same three, through Wilson and Hilferty's cube root.
type Cumulants struct{ Mean, Variance, Third float64 }

// Times returns the cumulants of the sum of n independent copies.
func (c Cumulants) Times(n int) Cumulants {
	return Cumulants{c.Mean * float64(n), c.Variance * float64(n), c.Third * float64(n)}
}

// Z returns how many standard deviations x is above the mean.
func (c Cumulants) Z(x float64) float64 { return (x - c.Mean) / math.Sqrt(c.Variance) }

// Score returns the standard normal number that has the same tails as x.
func (c Cumulants) Score(x float64) float64 {
	z, skew := c.Z(x), c.Third/(c.Variance*math.Sqrt(c.Variance))
	ratio := 1 + skew*z/2
	// A gamma distribution ends where the ratio is 0, and the true one may not. So
	// towards there the root gives way to its tangent, which errs on the safe side.
	const knee = 0.3
	if ratio < knee {
		root := math.Cbrt(knee) * (2 + ratio/knee) / 3
		return 6*(root-1)/skew + skew/6
	}
	// This is the same, in a form that holds down to no skew.
	root := math.Cbrt(ratio)
	return 3*z/(float64(root*root)+root+1) + skew/6
}

// Tails returns the tails at k of a distribution on the integers.
func (c Cumulants) Tails(k int64) Tails {
	// It is a continuous distribution rounded, and rounding adds 1/12 to the variance.
	c.Variance -= 1.0 / 12
	return Tails{Normal(c.Score(float64(k) + 0.5)).Left, Normal(c.Score(float64(k) - 0.5)).Right}
}
