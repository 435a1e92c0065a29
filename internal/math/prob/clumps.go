package prob

import "math"

// A Clump is a kind of event that adds Size to a sum. Its count is Poisson.
type Clump struct {
	Size int
	Mean float64
}

// NegligibleClump is a chance, or a mean count, too small to bear on a verdict.
const NegligibleClump = 1e-50

// ClumpedRight returns the log of the right tail at x of a statistic that would be
// chi-square with df > 1 degrees of freedom, but that some of its terms are far from
// the squares of normal numbers. Each of those terms is the square of a sum of clumps,
// whose mean must be 0, over its variance.
//
// As [PearsonRight] does, it gives each term in turn its own distribution, and adds up what
// that changes. The result is never below the chi-square tail.
func ClumpedRight(x, df, terms float64, clumps []Clump) float64 {
	var variance float64
	for _, c := range clumps {
		variance += float64(c.Mean * float64(c.Size*c.Size))
	}
	dist, least := clumpDist(clumps)
	nominal, one := ChiSquare(x, df).Right, math.Inf(-1)
	for i, p := range dist {
		sum := float64(least + i)
		one = Sum(one, math.Log(p)+ChiSquare(x-sum*sum/variance, df-1).Right)
	}
	if one <= nominal {
		return nominal
	}
	return min(Sum(nominal, math.Log(terms)+one+Complement(nominal-one)), 0)
}

// clumpDist returns the chances of the values of a sum of clumps, from the least up.
func clumpDist(clumps []Clump) (dist []float64, least int) {
	dist = []float64{1}
	for _, c := range clumps {
		most := int(c.Mean)
		for PoissonMass(float64(most+1), c.Mean) > math.Log(NegligibleClump) {
			most++
		}
		low, high := min(most*c.Size, 0), max(most*c.Size, 0)
		wider := make([]float64, len(dist)+high-low)
		for count := range most + 1 {
			if p := math.Exp(PoissonMass(float64(count), c.Mean)); p > NegligibleClump {
				moved := wider[count*c.Size-low:]
				for i, q := range dist {
					moved[i] += float64(p * q)
				}
			}
		}
		for dist, least = wider, least+low; dist[0] < NegligibleClump; least++ {
			dist = dist[1:]
		}
		for dist[len(dist)-1] < NegligibleClump {
			dist = dist[:len(dist)-1]
		}
	}
	return dist, least
}
