// Package law has the distributions of one random number, named as the command line
// names them: "normal", "gamma:shape=2,rate=1", "poisson:mean=4", or a file of
// weights. Both tails of each keep their relative accuracy far out.
//
// [Parse] returns a [Law]. Package variates draws from it, and package sampler, under
// battery, tests other people's draws against it.
package law

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/crush-rng/crush/generators/variates/internal/hints"
	"github.com/crush-rng/crush/internal/math/prob"
)

// A Law is the distribution of one number. It comes from [Parse] or [Weights],
// never changes, and is safe for concurrent use. The zero value is no distribution.
type Law struct {
	carrier
	name      string
	discrete  bool
	low, high float64
	moments   Moments
	// logConcave says that the log of the density is concave, and mode is then
	// where it is highest.
	logConcave bool
	mode       float64
	// tiny and huge are the bounds that Magnitudes returns, or 0 for the widest.
	tiny, huge float64
	// tails gives log P(X ≤ x) and log P(X > x) for x from low up to, but not
	// at, high. Like logProb, it gets only whole numbers if the distribution is discrete.
	tails   func(x float64) prob.Tails
	logProb func(x float64) float64
	// quantile gets p and q = 1 - p, both above 0, of which the smaller is exact.
	// It is nil where there is no formula.
	quantile func(p, q float64) float64
	// costly is set if quantile has to search all the same.
	costly bool
	// holds is nil, unless the support has gaps. It reports whether x is in none.
	holds func(x float64) bool
	// draw is gonum's sampler, where that is correct and inversion is costly.
	draw func(rand.Source) float64
}

// The alias keeps the embedded field unexported.
type carrier = hints.Carrier

// named finishes a distribution, for a user to have.
func (l Law) named(name string) *Law {
	l.name = name
	l.carrier = hints.Carry(hints.Hints{
		CheapQuantile: l.cheapQuantile(), LogConcave: l.logConcave, Mode: l.mode, Draw: l.draw,
	})
	return &l
}

func (l *Law) cheapQuantile() bool { return l.quantile != nil && l.draw == nil && !l.costly }

// Moments describe a distribution's centre, spread and shape. One that the distribution lacks is
// infinite or NaN.
type Moments struct{ Mean, Variance, Skewness, ExcessKurtosis float64 }

// Name returns the distribution as it was described.
func (l *Law) Name() string { return l.name }

// Discrete reports whether the values are whole numbers. Any other distribution has a density.
func (l *Law) Discrete() bool { return l.discrete }

// Support returns the bounds of the values, which may be infinite.
func (l *Law) Support() (low, high float64) { return l.low, l.high }

// Magnitudes returns the range of absolute values that a correct sampler can compute in
// float64. It may round a smaller value to 0, and a larger one to an infinity.
func (l *Law) Magnitudes() (least, most float64) { return cmp.Or(l.tiny, tiny), cmp.Or(l.huge, huge) }

// These leave a sampler some room within the range of float64.
const tiny, huge = 1e-300, 1e300

// Contains reports whether x is a possible value. The finite ends of a
// continuous distribution count, since rounding can reach them.
func (l *Law) Contains(x float64) bool {
	if !(x >= l.low && x <= l.high) || math.IsInf(x, 0) || l.holds != nil && !l.holds(x) {
		return false
	}
	return !l.discrete || x == math.Floor(x) && !math.IsInf(l.logProb(x), -1)
}

// Moments returns the first four moments.
func (l *Law) Moments() Moments { return l.moments }

// LogTails returns the natural logarithms of P(X ≤ x) and P(X > x).
func (l *Law) LogTails(x float64) (atMost, above float64) {
	switch {
	case math.IsNaN(x):
		return x, x
	case x >= l.high:
		return 0, math.Inf(-1)
	case x < l.low || x == l.low && !l.discrete:
		return math.Inf(-1), 0
	case l.discrete:
		x = math.Floor(x)
	}
	t := l.tails(x)
	return t.Left, t.Right
}

// CDF returns P(X ≤ x).
func (l *Law) CDF(x float64) float64 {
	atMost, _ := l.LogTails(x)
	return math.Exp(atMost)
}

// Survival returns P(X > x).
func (l *Law) Survival(x float64) float64 {
	_, above := l.LogTails(x)
	return math.Exp(above)
}

// LogProb returns the natural logarithm of [Law.Prob].
func (l *Law) LogProb(x float64) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x < l.low || x > l.high || math.IsInf(x, 0) || l.discrete && x != math.Floor(x):
		return math.Inf(-1)
	}
	return l.logProb(x)
}

// Prob returns the mass at x of a discrete distribution, or the density of any other.
func (l *Law) Prob(x float64) float64 { return math.Exp(l.LogProb(x)) }

// Quantile returns the least x with P(X ≤ x) ≥ p. It is NaN unless p is from 0 to 1.
func (l *Law) Quantile(p float64) float64 { return l.invert(p, 1-p) }

// UpperQuantile returns the least x with P(X > x) ≤ q. It reaches the far
// right tail, where 1 - q would round to 1.
func (l *Law) UpperQuantile(q float64) float64 { return l.invert(1-q, q) }

func (l *Law) invert(p, q float64) float64 {
	switch {
	case !(p >= 0 && q >= 0):
		return math.NaN()
	case p == 0:
		return l.low
	case q == 0:
		return l.high
	case l.quantile != nil:
		return min(max(l.quantile(p, q), l.low), l.high)
	case l.discrete:
		return l.search(p, q)
	}
	return l.solve(p, q)
}

// placed returns the distribution of location + scale·X, for a continuous X.
func (l Law) placed(location, scale float64) Law {
	if location == 0 && scale == 1 {
		return l
	}
	// The conversion keeps the product from being fused with the sum.
	place := func(z float64) float64 { return location + float64(scale*z) }
	logScale := math.Log(scale)
	moved := l
	moved.low, moved.high, moved.mode = place(l.low), place(l.high), place(l.mode)
	least, most := l.Magnitudes()
	moved.tiny, moved.huge = max(least*scale, tiny), min(most*scale+2*math.Abs(location), huge)
	moved.moments.Mean = place(l.moments.Mean)
	moved.moments.Variance *= scale * scale
	moved.tails = func(x float64) prob.Tails {
		atMost, above := l.LogTails((x - location) / scale)
		return prob.Tails{Left: atMost, Right: above}
	}
	moved.logProb = func(x float64) float64 { return l.LogProb((x-location)/scale) - logScale }
	moved.quantile = func(p, q float64) float64 { return place(l.invert(p, q)) }
	if l.draw != nil {
		moved.draw = func(src rand.Source) float64 { return place(l.draw(src)) }
	}
	return moved
}
