package prob

import "math"

// andersonLimit returns the tails at x > 0 of the distribution that the Anderson-Darling
// statistic has in the limit: that of Σ Z²/(j(j+1)), over standard normal Z for
// j = 1, 2, ….
func andersonLimit(x float64) Tails {
	if x < 1 {
		return FromLeft(andersonLimitBelow(x))
	}
	return FromRight(andersonLimitAbove(x))
}

// andersonLimitBelow is the first term of Anderson and Darling's series (1952).
// For x < 1 the next is smaller by e^-29. Its integral is that of a smooth
// function against a bell curve, for which the trapezoid rule is all but exact.
func andersonLimitBelow(x float64) float64 {
	const step, steps = 0.2, 32
	rate := math.Pi * math.Pi / (8 * x)
	sum := math.Exp(x/8) / 2
	for k := 1.0; k <= steps; k++ {
		square := k * k * step * step
		sum += math.Exp(x/(8*(1+square/rate)) - square)
	}
	return math.Log(4*step*sum/math.Sqrt(math.Pi*x)) - rate
}

// andersonLimitAbove uses Smirnov's formula: an alternating sum of integrals, from
// j = 1 to 2, from 3 to 4, and so on, with λ = j(j+1). A cosine substitution takes
// away the poles at their ends.
func andersonLimitAbove(x float64) float64 {
	if x > 1000 {
		return -x + math.Log(3/(math.Pi*x))/2 - 7/(36*x)
	}
	nodes := 16 + math.Ceil(6*math.Sqrt(x))
	sum := 0.0
	for start, sign := 1.0, 1.0; (start*(start+1)/2-1)*x < 36; start, sign = start+2, -sign {
		for k := 0.5; k < nodes; k++ {
			sin, cos := math.Sincos(math.Pi / 2 * k / nodes)
			j := start + sin*sin
			lambda := j * (j + 1)
			sum += sign * math.Exp(x*(1-lambda/2)) * (2*j + 1) * sin * cos / math.Sqrt(lambda*math.Sin(math.Pi*sin*sin))
		}
	}
	return math.Log(sum*math.Sqrt(math.Pi)/nodes) - x
}
