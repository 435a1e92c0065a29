package values

import (
	"math"

	"github.com/crush-rng/crush/internal/prob"
)

// The lengths of the runs add up to the numbers read, so the six counts also tell
// how long the runs of the last class are in all. One degree of freedom of the run
// test is therefore their surplus: how much longer they are than their mean length,
// which is 6 + 1/6. It rests on the runs of 7 or more, of which there is one in 5,760
// numbers, and is far from normal unless those are many.

const (
	// normalSurplus is the sample from which the surplus is taken as normal.
	normalSurplus = 2e6
	// negligibleChance is too small to bear on a verdict.
	negligibleChance = 1e-50
)

// longRuns returns how many runs of exactly a length are expected in n numbers.
func longRuns(n float64, length int) float64 {
	k := float64(length)
	return n * (k*k + k - 1) / math.Gamma(k+3)
}

// surplusLaw returns the chances of the surplus of n numbers, in sixths, from the
// least up. Long runs are rare, so those of each length have a Poisson count.
func surplusLaw(n float64) (law []float64, least int) {
	law = []float64{1}
	for length := runLengths; longRuns(n, length) > negligibleChance; length++ {
		mean, sixths := longRuns(n, length), 6*(length-runLengths)-1
		most := int(mean)
		for prob.PoissonMass(float64(most+1), mean) > math.Log(negligibleChance) {
			most++
		}
		low, high := min(most*sixths, 0), max(most*sixths, 0)
		wider := make([]float64, len(law)+high-low)
		for count := range most + 1 {
			if p := math.Exp(prob.PoissonMass(float64(count), mean)); p > negligibleChance {
				moved := wider[count*sixths-low:]
				for i, q := range law {
					moved[i] += float64(p * q)
				}
			}
		}
		for law, least = wider, least+low; law[0] < negligibleChance; least++ {
			law = law[1:]
		}
		for law[len(law)-1] < negligibleChance {
			law = law[:len(law)-1]
		}
	}
	return law, least
}

// runRight returns the log of the right tail at x of the run test's statistic. As
// [prob.PearsonRight] does for thin classes, it gives the surplus of each replication
// in turn its own law, and adds up what that changes in the chi-square tail.
func runRight(x, n float64, reps int) float64 {
	df := float64(runLengths * reps)
	law, least := surplusLaw(n)
	var variance float64
	for i, p := range law {
		variance += float64(p * float64(least+i) * float64(least+i))
	}
	nominal, one := prob.ChiSquare(x, df).Right, math.Inf(-1)
	for i, p := range law {
		surplus := float64(least + i)
		one = prob.Sum(one, math.Log(p)+prob.ChiSquare(x-surplus*surplus/variance, df-1).Right)
	}
	if one <= nominal {
		return nominal
	}
	return min(prob.Sum(nominal, math.Log(float64(reps))+one+prob.Complement(nominal-one)), 0)
}
