package prob

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Normal returns the tails of the standard normal law at z.
func Normal(z float64) Tails {
	if z > 0 {
		return FromRight(normalBeyond(z))
	}
	return FromLeft(normalBeyond(-z))
}

// normalBeyond returns log P(Z ≥ z) for z ≥ 0.
func normalBeyond(z float64) float64 {
	if z < 30 {
		// Survival subtracts from 1, but CDF is sound until it underflows.
		return math.Log(distuv.UnitNormal.CDF(-z))
	}
	// Laplace's continued fraction for the ratio of the density to the tail.
	ratio := z
	for k := 12.0; k > 0; k-- {
		ratio = z + k/ratio
	}
	return distuv.UnitNormal.LogProb(z) - math.Log(ratio)
}
