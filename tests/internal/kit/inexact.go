package kit

import (
	"math"

	"github.com/crush-rng/crush/tests"
)

// The functions here give terms of [tests.Statistic.Inexact]. Each is the greatest
// distance between two distribution functions, to the first order of an Edgeworth
// expansion. The terms of one statistic are added.

// Approximate returns the statistic with the given errors added to its Inexact.
func Approximate(s tests.Statistic, terms ...float64) tests.Statistic {
	for _, term := range terms {
		s.Inexact = min(s.Inexact+term, 1)
	}
	return s
}

// MeanError is the error of a nearly normal distribution whose mean is off by so many
// standard deviations. The factor is the height of the normal density.
func MeanError(deviations float64) float64 { return 0.4 * math.Abs(deviations) }

// VarianceError is the error of one whose variance is off by the given ratio.
func VarianceError(ratio float64) float64 { return 0.121 * math.Abs(math.Log(ratio)) }

// SkewError is the error of one whose skewness is off by so much.
func SkewError(skewness float64) float64 { return 0.067 * math.Abs(skewness) }

// KurtosisError is the error of one whose kurtosis is off by so much.
func KurtosisError(kurtosis float64) float64 { return 0.023 * math.Abs(kurtosis) }

// StepError is the error of one whose values are so many standard deviations apart,
// and which is taken as continuous. It is half the chance of the likeliest value.
func StepError(deviations float64) float64 { return MeanError(deviations / 2) }

// BiasError is the error of the chi-square distribution for a statistic whose mean is
// off by so much.
func BiasError(bias float64, df int) float64 { return MeanError(bias / math.Sqrt(2*float64(df))) }

// LatticeError is the error of the chi-square distribution for a sum of df squares of
// whole numbers, which have the given variance before they are scaled. The power is
// Esseen's, for the points of a lattice in a ball. The factor covers half the chance of
// the likeliest value, both with one square and with many.
func LatticeError(df, variance float64) float64 {
	return 0.45 * math.Pow(variance, -df/(df+1)) / math.Sqrt(df)
}

// countVariance returns the geometric mean of the variances of the counts along their
// principal axes. The covariance of one sample has the determinant Π expected / size.
func (f Fit) countVariance() float64 {
	return math.Exp(f.logExpected/float64(f.DF) - math.Log(f.size)/float64(f.classes-1))
}

// inexact bounds the error of the chi-square distribution for a fit. It is zero if the
// classes are unknown.
func (f Fit) inexact() float64 {
	if f.classes < 2 || f.DF == 0 {
		return 0
	}
	df, k := float64(f.DF), float64(f.classes)
	samples := df / (k - 1)
	// Pearson's statistic has this much more variance than 2·df (Haldane). Its third
	// cumulant grows with the same sum, which counts where the classes are few.
	surplus := math.Abs(f.reciprocals-samples*(float64(k*k)+float64(2*k)-2)/f.size) / (2 * df)
	return LatticeError(df, f.countVariance()) + VarianceError(1+surplus) + 0.4*surplus/math.Sqrt(2*df)
}
