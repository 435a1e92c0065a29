package prob

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// Normal returns the tails of the standard normal distribution at z.
func Normal(z float64) Tails {
	if z > 0 {
		return FromRight(normalBeyond(z))
	}
	return FromLeft(normalBeyond(-z))
}

// farNormal is where the normal tail nears underflow.
const farNormal = 30

// normalBeyond returns log P(Z ≥ z) for z ≥ 0.
func normalBeyond(z float64) float64 {
	if z < farNormal {
		// Survival subtracts from 1, but CDF is accurate until it underflows.
		return math.Log(distuv.UnitNormal.CDF(-z))
	}
	return distuv.UnitNormal.LogProb(z) - math.Log(normalHazard(z))
}

// normalHazard returns the ratio of the density to P(Z ≥ z), for z ≥ 0.
func normalHazard(z float64) float64 {
	if z < farNormal {
		return distuv.UnitNormal.Prob(z) / distuv.UnitNormal.CDF(-z)
	}
	// This is Laplace's continued fraction.
	ratio := z
	for k := 12.0; k > 0; k-- {
		ratio = z + k/ratio
	}
	return ratio
}
