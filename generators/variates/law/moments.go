package law

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// A described is a distribution of gonum's that knows its moments.
type described interface {
	Mean() float64
	Variance() float64
	Skewness() float64
	ExKurtosis() float64
}

func momentsOf(d described) Moments {
	return Moments{d.Mean(), d.Variance(), d.Skewness(), d.ExKurtosis()}
}

// below keeps the moments of an order below the given one, and marks the rest
// as lacking.
func (m Moments) below(order float64) Moments {
	for i, moment := range []*float64{&m.Mean, &m.Variance, &m.Skewness, &m.ExcessKurtosis} {
		if float64(i+1) >= order {
			*moment = math.NaN()
		}
	}
	return m
}

// integrated returns the distribution with moments that are integrated from its
// quantiles, where a formula is lacking or cancels. The trapezoid rule over normal
// scores converges geometrically if the density is smooth and the tails are light.
func (l Law) integrated() Law {
	const step, reach = 0.125, 12
	var values, weights []float64
	for z := -float64(reach); z <= reach; z += step {
		values = append(values, l.invert(distuv.UnitNormal.CDF(z), distuv.UnitNormal.CDF(-z)))
		weights = append(weights, step*distuv.UnitNormal.Prob(z))
	}
	l.moments = momentsOfValues(values, weights)
	return l
}

// momentsOfValues returns the moments of rising values, whose chances add up to 1.
func momentsOfValues(values, chances []float64) Moments {
	// A value in the middle, and the range, keep the powers from cancelling or overflowing.
	origin, unit := values[len(values)/2], values[len(values)-1]-values[0]
	if unit == 0 {
		return Moments{origin, 0, math.NaN(), math.NaN()}
	}
	var mean, second, third, fourth float64
	for i, x := range values {
		mean += chances[i] * (x - origin)
	}
	for i, x := range values {
		d := (x - origin - mean) / unit
		term := chances[i] * d * d
		second, third, fourth = second+term, third+term*d, fourth+term*d*d
	}
	return Moments{origin + mean, second * unit * unit, third / math.Pow(second, 1.5), fourth/(second*second) - 3}
}
