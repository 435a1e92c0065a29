package law

import (
	"math"
	"slices"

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

// firstLacking returns the order of the first moment that is lacking, or 5.
func (m Moments) firstLacking() float64 {
	for i, moment := range []float64{m.Mean, m.Variance, m.Skewness, m.ExcessKurtosis} {
		if math.IsNaN(moment - moment) {
			return float64(i + 1)
		}
	}
	return 5
}

// summed returns the distribution with moments that are summed over its values, or
// integrated if it has too many.
func (l Law) summed() Law {
	const negligible, mostValues = 1e-40, 1 << 19
	first, last := l.Quantile(negligible), l.UpperQuantile(negligible)
	if !l.discrete || !(last-first < mostValues) {
		return l.integrated()
	}
	var values, chances []float64
	for i := range int(last-first) + 1 {
		values, chances = append(values, first+float64(i)), append(chances, l.Prob(first+float64(i)))
	}
	l.moments = momentsOfValues(values, chances)
	return l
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
	// The likeliest value, and the range, keep the powers from cancelling or overflowing.
	origin, unit := values[slices.Index(chances, slices.Max(chances))], values[len(values)-1]-values[0]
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
