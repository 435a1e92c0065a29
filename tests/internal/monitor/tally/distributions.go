package tally

import (
	"fmt"
	"math"
	"strconv"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Unlikely reports whether a log tail is so small that a statistic's words may name a flaw.
func Unlikely(logTail float64) bool { return logTail < math.Log(1e-3) }

// BinomialAtLeast returns the right tail of the successes in n trials, for prob.LargestOf.
func BinomialAtLeast(n int64, p float64) func(int64) float64 {
	return func(k int64) float64 {
		if k > n {
			return math.Inf(-1)
		}
		return prob.Binomial(k, n, p).Right
	}
}

// MostBiased judges the most biased of some fair coins, each tossed n times, from
// their counts of heads. Describe gives the event that a coin counts, as fields and in words.
func MostBiased(name string, heads []int64, n int64, describe func(coin int) (tests.Evidence, string)) tests.Statistic {
	worst, most := 0, int64(0)
	for coin, count := range heads {
		if side := max(count, n-count); side > most {
			worst, most = coin, side
		}
	}
	if n == 0 {
		return kit.Discrete(name, 0, prob.Tails{}, "there was nothing to count")
	}
	tails := prob.LargestOf(len(heads), most, prob.EitherSide(n))
	evidence, event := describe(worst)
	seen := event + " " + Often(heads[worst], n)
	if len(heads) > 1 && Unlikely(tails.Left) {
		seen = fmt.Sprintf("all %d counts are nearer to a half than chance allows; at the worst, %s", len(heads), seen)
	}
	s := kit.Discrete(name, float64(2*most-n)/math.Sqrt(float64(n)), tails, seen)
	s.Evidence = evidence
	return s
}

// MostBiasedOfDependent is [MostBiased] for coins that are only uncorrelated, such as
// xors of the same bits. Their joint cumulants move a tail by a term in 1/n.
func MostBiasedOfDependent(name string, heads []int64, n int64, describe func(coin int) (tests.Evidence, string)) tests.Statistic {
	s := MostBiased(name, heads, n, describe)
	s.Inexact = 0.5 / float64(max(n, 1))
	return s
}

// Often words a share that should be a half, with two digits of the difference.
func Often(count, n int64) string {
	share, digits := 100*float64(count)/float64(n), 0
	if 2*count != n && count != 0 && count != n {
		digits = max(1, 1-int(math.Floor(math.Log10(math.Abs(share-50)))))
	}
	return strconv.FormatFloat(share, 'f', digits, 64) + "% of the time"
}

// CollisionMoments are those of the collisions in independent samples, taken together.
type CollisionMoments struct{ Mean, Variance float64 }

// State lists the state to a codec.
func (m *CollisionMoments) State(codec *Codec) { Numbers(codec, &m.Mean, &m.Variance) }

// With adds a sample of n points in 2^bits cells.
func (m CollisionMoments) With(n, bits int) CollisionMoments {
	if n < 2 {
		return m
	}
	cells := math.Ldexp(1, bits)
	mean, variance := prob.CollisionMoments(float64(n), cells)
	if float64(n) < cells/(1<<20) { // the variance has lost its digits, and is the mean
		variance = mean
	}
	return CollisionMoments{m.Mean + mean, m.Variance + variance}
}

// Statistic judges a count of collisions. It is a sum of independent rare events,
// so the binomial distribution with its mean and variance fits it far into both tails.
func (m CollisionMoments) Statistic(name string, count int64, things string) tests.Statistic {
	s := kit.Poisson(name, count, m.Mean, things)
	if m.Variance >= m.Mean {
		return s
	}
	chance := 1 - m.Variance/m.Mean
	s.Inexact = chance / 4 // Poisson's variance is too large by that share
	if trials := math.Ceil(m.Mean / chance); chance > 1e-4 && float64(count) <= trials {
		tails := prob.Binomial(count, int64(trials), m.Mean/trials)
		s.LogLeft, s.LogRight = tails.Left, tails.Right
		s.Inexact = chance / 16 / math.Sqrt(1+m.Mean) // now only the skewness differs
	}
	return s
}
