package applications

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// leastSample is the least sample whose mean has the tails that three cumulants
// give it, for the distributions here.
const leastSample = 10_000

// mostSample keeps the error of 30-bit numbers well below that of a mean.
const mostSample = 1 << 36

// unit returns the middle of the interval that a word stands for.
func unit(w uint32) float64 { return (float64(w) + 0.5) / (1 << 32) }

// cumulantsOf returns those of a distribution, given the means of X, X² and X³.
func cumulantsOf(first, second, third float64) prob.Cumulants {
	square := float64(first * first)
	return prob.Cumulants{Mean: first, Variance: second - square, Third: third - float64(first*(3*second-2*square))}
}

// estimate judges the sum of n independent draws from a distribution. Its value is their mean.
func estimate(name, subject string, sum float64, n int64, dist prob.Cumulants) tests.Statistic {
	size := float64(n)
	ofMean := prob.Cumulants{Mean: dist.Mean, Variance: dist.Variance / size, Third: dist.Third / (size * size)}
	mean := sum / size
	return kit.Continuous(name, mean, prob.Normal(ofMean.Score(mean)), missed(subject, mean, dist.Mean, ofMean.Z(mean)))
}

// batchEstimate judges the means of independent normal batches by Student's distribution.
// Its value is their mean.
func batchEstimate(name, subject string, batches []float64, exact float64) tests.Statistic {
	// A stuck source gives equal batches, whose error would be 0.
	const leastError = 1e-12
	mean, deviation := stat.MeanStdDev(batches, nil)
	df := float64(len(batches) - 1)
	t := (mean - exact) / max(deviation/math.Sqrt(df+1), leastError)
	square := float64(t * t)
	beyond := prob.Beta(df/(df+square), square/(df+square), df/2, 0.5).Left - math.Ln2
	tails := prob.FromRight(beyond)
	if t < 0 {
		tails = prob.FromLeft(beyond)
	}
	return kit.Continuous(name, mean, tails, missed(subject, mean, exact, t))
}

// missed words an estimate beside the exact answer.
func missed(subject string, got, exact, errors float64) string {
	return fmt.Sprintf("%s is %.7g, which is %s standard errors from the exact %.8g", subject, got, kit.Round(math.Abs(errors)), exact)
}
