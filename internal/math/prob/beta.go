package prob

import "math"

// Beta returns the tails at x of the beta distribution with shapes a and b. The caller
// gives y = 1 - x too, as it often knows that better than a subtraction would.
func Beta(x, y, a, b float64) Tails {
	switch {
	case math.IsNaN(x+y) || !(a > 0 && b > 0) || math.IsInf(a+b, 1):
		return invalid
	case x <= 0:
		return Tails{math.Inf(-1), 0}
	case y <= 0:
		return Tails{0, math.Inf(-1)}
	}
	if t, ok := largeBeta(x, y, a, b); ok {
		return t
	}
	if x*(b+1) < y*(a+1) {
		return FromLeft(betaBelow(x, y, a, b))
	}
	return FromRight(betaBelow(y, x, b, a))
}

// BetaKernel returns the log of x^a y^b / B(a, b), where y = 1 - x. As a ratio
// of Poisson masses it has no large terms that cancel.
func BetaKernel(x, y, a, b float64) float64 {
	n := a + b
	return PoissonMass(a, n*x) + PoissonMass(b, n*y) - PoissonMass(n, n) + math.Log(a*b/n)
}

// betaBelow evaluates the continued fraction 1/(1 + d1/(1 + d2/(1 + …))) for the
// left tail (Abramowitz and Stegun, 26.5.8), two terms a step. It takes about
// √max(a, b) steps at worst.
func betaBelow(x, y, a, b float64) float64 {
	// onePlusOdd is 1 + d[2m+1], in a form that does not cancel when x is near 1.
	onePlusOdd := func(m float64) float64 {
		top, bottom := (a+m)*(a+b+m), (a+2*m)*(a+2*m+1)
		if x < 0.5 {
			return 1 - top*x/bottom
		}
		return (a*(2*m+1-b) + m*(3*m+2-b) + top*y) / bottom
	}
	even := func(m float64) float64 { return m * (b - m) * x / ((a + 2*m - 1) * (a + 2*m)) }
	// With two terms merged into one, the fraction is 1 - d1/T, where T is
	// 1 + d1 + d2 - d2·d3/(1 + d3 + d4 - …). Lentz's method sums T after its
	// first level, from the top down.
	numerator := func(m float64) float64 {
		return even(m) * (a + m) * (a + b + m) * x / ((a + 2*m) * (a + 2*m + 1))
	}
	rest := onePlusOdd(1) + even(2)
	upper, lower := rest, 0.0
	for m := 2.0; ; m++ {
		top, bottom := numerator(m), onePlusOdd(m)+even(m+1)
		upper, lower = bottom+top/upper, 1/(bottom+top*lower)
		rest *= upper * lower
		if !(math.Abs(upper*lower-1) > 1e-15) {
			break
		}
	}
	tail := even(1) + numerator(1)/rest
	return BetaKernel(x, y, a, b) + math.Log((1+tail)/(a*(onePlusOdd(0)+tail)))
}
