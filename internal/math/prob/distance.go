package prob

import "math"

// BinomialDistance returns the tails of the distance of k from the mean of the successes
// in n trials, each with chance p. They are those of Pearson's statistic of two classes.
func BinomialDistance(k, n int64, p float64) Tails {
	if k < 0 || k > n || !(p > 0 && p < 1) {
		return invalid
	}
	// outside returns the log of the chance of a count up to low, or from high on.
	outside := func(low, high float64) float64 {
		if high-low <= 1 {
			return 0
		}
		chance := math.Inf(-1)
		if low >= 0 {
			chance = Binomial(int64(low), n, p).Left
		}
		if high <= float64(n) {
			chance = Sum(chance, Binomial(int64(high), n, p).Right)
		}
		return min(chance, 0)
	}
	// Two counts are equally far if only the rounding of the mean tells them apart.
	mean := float64(float64(n) * p)
	distance, slack := math.Abs(float64(k)-mean), 1e-12*float64(n)
	near, far := distance-slack, distance+slack
	return Tails{
		Left:  Complement(outside(math.Floor(mean-far), math.Ceil(mean+far))),
		Right: outside(math.Floor(mean-near), math.Ceil(mean+near)),
	}
}
