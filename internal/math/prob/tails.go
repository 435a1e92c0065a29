// Package prob computes tail probabilities that stay right far out. All tail
// arithmetic lives here. It uses gonum where gonum is accurate, and works in
// logarithms where a probability would underflow or be lost in 1 - p.
package prob

import "math"

// Tails are the natural logarithms of P(X ≤ x) and P(X ≥ x). Both are NaN if an
// argument was out of its domain.
type Tails struct{ Left, Right float64 }

var invalid = Tails{math.NaN(), math.NaN()}

// FromLeft returns the tails of a continuous distribution, given the log of the left one.
func FromLeft(left float64) Tails { return Tails{left, Complement(left)} }

// FromRight returns the tails of a continuous distribution, given the log of the right one.
func FromRight(right float64) Tails { return Tails{Complement(right), right} }

// Complement returns log(1 - p), given log p.
func Complement(logP float64) float64 {
	if logP > -math.Ln2 {
		return math.Log(-math.Expm1(min(logP, 0)))
	}
	return math.Log1p(-math.Exp(logP))
}

// Sum returns log(p + q), given log p and log q.
func Sum(logP, logQ float64) float64 {
	high, low := max(logP, logQ), min(logP, logQ)
	if math.IsInf(low, -1) {
		return high
	}
	return high + math.Log1p(math.Exp(low-high))
}

// Fisher combines the logs of independent p-values into the log of the chance
// that their product is as small as it is.
func Fisher(logs ...float64) float64 {
	sum := 0.0
	for _, l := range logs {
		sum -= l
	}
	return Gamma(sum, float64(len(logs))).Right
}

// AnyOf returns the log of the chance of at least one among n independent events,
// given the log of the chance of each.
func AnyOf(logP float64, n int) float64 {
	const neverTwo = -40
	if sum := logP + math.Log(float64(n)); sum < neverTwo {
		return sum
	}
	return Complement(float64(n) * Complement(logP))
}
