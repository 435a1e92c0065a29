package prob

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Smooth returns tails that are exactly uniform, from those of a discrete distribution and
// a uniform v. It shares out the chance of the value itself: a part v goes to the
// right.
func (t Tails) Smooth(v float64) Tails {
	return Tails{
		Left:  Sum(math.Log(1-v)+t.Left, math.Log(v)+Complement(t.Right)),
		Right: Sum(math.Log(v)+t.Right, math.Log(1-v)+Complement(t.Left)),
	}
}

// Fold returns the tails of the distance from the median of a continuous distribution. The
// right one is the two-sided p-value.
func (t Tails) Fold() Tails { return FromRight(min(math.Ln2+min(t.Left, t.Right), 0)) }

// A Scorer turns one outcome of a discrete distribution into a standard normal number.
type Scorer struct {
	// tail is the smaller tail, share the part of it that the outcome has itself,
	// and sign that of the scores on its side.
	tail, logTail, share, sign float64
}

// BinomialScorer returns the scorer of k successes in n trials, each with chance p.
func BinomialScorer(k, n int64, p float64) Scorer {
	t := Binomial(k, n, p)
	s := Scorer{logTail: t.Left, sign: -1}
	if t.Right < t.Left {
		s.logTail, s.sign = t.Right, 1
	}
	if s.logTail > impossible {
		s.tail, s.share = math.Exp(s.logTail), math.Exp(min(BinomialMass(k, n, p)-s.logTail, 0))
	} else {
		s.logTail = impossible
	}
	return s
}

// impossible stands for the log of zero, and keeps scores finite.
const impossible = -1e12

// Score returns a number that is exactly standard normal, if v is uniform on (0, 1)
// and independent of the outcome. V chooses a point within the outcome's own chance.
func (s Scorer) Score(v float64) float64 {
	if s.tail > 1e-280 {
		return -s.sign * mathext.NormalQuantile(s.tail*(1-float64(v*s.share)))
	}
	square := -2 * (s.logTail + math.Log1p(-v*s.share))
	return s.sign * math.Sqrt(square-math.Log(2*math.Pi*square))
}

// Multinomial returns the tails of a measure of how badly some counts fit the
// chances of their classes, which need not add up to 1. Unlike those of Pearson's
// chi-square, they are exact however little the classes expect.
//
// Each count is binomial, given those before it. The squares of their scores, for
// which uniform gives the v, add up to a chi-square.
func Multinomial(counts []int64, chances []float64, uniform func() float64) Tails {
	last := len(counts) - 1
	n, all, sum := counts[last], chances[last], 0.0
	for i := last - 1; i >= 0; i-- {
		n, all = n+counts[i], all+chances[i]
		p := 0.0
		if all > 0 {
			p = chances[i] / all
		}
		z := BinomialScorer(counts[i], n, p).Score(uniform())
		sum += float64(z * z)
	}
	return ChiSquare(sum, float64(last))
}

// DevianceMean returns the mean of 2c·log(c/mean) for a Poisson count c, whose mean
// is at least 8. It is what one class adds to the G statistic.
func DevianceMean(mean float64) float64 { return 1 + (1.0/6+(1.0/6+19.0/60/mean)/mean)/mean }
