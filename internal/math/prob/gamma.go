package prob

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// ChiSquare returns the tails at x of the chi-square distribution with df degrees of freedom.
func ChiSquare(x, df float64) Tails { return Gamma(x/2, df/2) }

// Gonum's incomplete gamma function stops after 2,000 terms, which is plenty up
// to this shape, and loses digits as it nears underflow.
const (
	gonumShape = 1e4
	gonumFloor = 1e-250
)

// Gamma returns the tails at x of the gamma distribution with the given shape and rate 1.
func Gamma(x, shape float64) Tails {
	switch {
	case math.IsNaN(x) || !(shape > 0) || math.IsInf(shape, 1):
		return invalid
	case x <= 0:
		return Tails{math.Inf(-1), 0}
	case math.IsInf(x, 1):
		return Tails{0, math.Inf(-1)}
	}
	if shape > gonumShape {
		if t, ok := largeGamma(x, shape); ok {
			return t
		}
	}
	standard := distuv.Gamma{Alpha: shape, Beta: 1}
	if x < shape+1 {
		if shape <= gonumShape {
			if p := standard.CDF(x); p > gonumFloor {
				return FromLeft(math.Log(p))
			}
		}
		return FromLeft(gammaBelow(x, shape))
	}
	if shape <= gonumShape {
		if p := standard.Survival(x); p > gonumFloor {
			return FromRight(math.Log(p))
		}
	}
	return FromRight(gammaAbove(x, shape))
}

// epsilon ends a sum whose terms no longer change it.
const epsilon = 1e-17

// gammaBelow sums the series for the left tail, for x < a+1. Like gammaAbove it
// takes some multiple of √a terms at worst.
func gammaBelow(x, a float64) float64 {
	sum := 1.0
	for term, k := 1.0, a+1; term > sum*epsilon; k++ {
		term *= x / k
		sum += term
	}
	return PoissonMass(a, x) + math.Log(sum)
}

// gammaAbove evaluates Legendre's continued fraction for the right tail, for
// x ≥ a+1, as the sum of the differences between its convergents.
func gammaAbove(x, a float64) float64 {
	denominator := x + 1 - a
	ratio := 1 / denominator
	sum, step := ratio, ratio
	for k := 1.0; math.Abs(step) > sum*epsilon; k++ {
		denominator += 2
		ratio = 1 / (denominator + k*(a-k)*ratio)
		step *= denominator*ratio - 1
		sum += step
	}
	return PoissonMass(a, x) + math.Log(a*sum)
}
