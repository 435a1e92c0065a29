// Package ent computes the figures of John Walker's ent program, and their tails.
// suites.Ent runs its one test, [Ent], on all of an input.
package ent

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// Ent takes the input as bytes, the top one of each word first. Its statistics are
// their entropy in bits, the chi-square of their counts, their mean, an estimate of π
// from points of six bytes each, and the correlation of each byte with the next, round
// the input.
//
// The values are ent's at any length. The entropy and the chi-square have no p-value
// below 2048 bytes, nor has π below 6, nor the correlation below 64 or if all the bytes
// are equal. Up to 64 bytes, the tails of the mean are exact.
//
// It is a [tests.Estimator], of the entropy, the compression that this allows, the mean,
// π and the correlation. The last two are left out where they are undefined.
type Ent struct {
	// Bytes is how many it takes, up to 2^46.
	Bytes int64
}

const (
	// maxBytes keeps a sum of products of bytes in an int64.
	maxBytes        = 1 << 46
	minForCounts    = 2048
	minForNeighbour = 64
	maxForExactMean = 64
	// kurtosis is that of a uniform byte.
	kurtosis = 1.8
	// undefined is ent's correlation for bytes that are all equal.
	undefined = -100000
)

// About implements [tests.Test].
func (Ent) About() tests.About {
	return tests.About{Name: "ENT", Flaw: tests.DependentBits, Detects: "uneven bytes, and bytes that follow their neighbours"}
}

// Needs implements [tests.Test].
func (t Ent) Needs() (tests.Needs, error) {
	if err := kit.Within("Bytes", t.Bytes, 1, maxBytes); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64((t.Bytes + 3) / 4), Nanos: 3}.Times(1, "Bytes")
}

// Run implements [tests.Test].
func (t Ent) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	stats, _, err := t.Estimate(ctx, in)
	return stats, err
}

// Estimate implements [tests.Estimator].
func (t Ent) Estimate(_ context.Context, in *tests.Input) ([]tests.Statistic, []tests.Estimate, error) {
	if _, err := t.Needs(); err != nil {
		return nil, nil, err
	}
	var sums tally
	if err := sums.read(in, t.Bytes); err != nil {
		return nil, nil, err
	}
	entropy, mean, pi, correlation := sums.entropy(), sums.mean(), sums.pi(), sums.correlation()
	stats := []tests.Statistic{entropy, sums.chiSquare(), mean, pi, correlation}
	for i := range stats {
		stats[i].Decimals = 6
	}
	return stats, estimates(t.Bytes, entropy.Value, mean.Value, pi.Value, correlation.Value), nil
}

func needsBytes(least int) string { return fmt.Sprintf("a p-value needs %d bytes", least) }

// entropy falls short of 8 in proportion to the G statistic of the counts.
func (t *tally) entropy() tests.Statistic {
	n := float64(t.bytes)
	expected, g := n/256, 0.0
	for _, count := range t.counts {
		if c := float64(count); count > 0 {
			g += float64(2 * c * math.Log1p((c-expected)/expected))
		}
	}
	value := max(0, 8-g/(2*n*math.Ln2))
	if t.bytes < minForCounts {
		return kit.NotApplicable("Entropy", value, needsBytes(minForCounts))
	}
	usual := 255 * prob.DevianceMean(expected)
	tails := prob.ChiSquare(max(g, 0)*255/usual, 255)
	seen := fmt.Sprintf("the entropy is %s bits short of 8, where about %s is usual", kit.Round(8-value), kit.Round(usual/(2*n*math.Ln2)))
	s := kit.Continuous("Entropy", value, prob.Tails{Left: tails.Right, Right: tails.Left}, seen)
	// Scaling G to its mean leaves an error of the second order in its variance.
	return kit.Approximate(s, kit.VarianceError(1+1/(expected*expected)))
}

func (t *tally) chiSquare() tests.Statistic {
	fit := kit.Fit{DF: 255}
	for b, count := range t.counts {
		fit.Observe(kit.Class{First: b, Last: b, Expected: float64(t.bytes) / 256}, count)
	}
	if t.bytes < minForCounts {
		return kit.NotApplicable("ChiSquare", fit.Value, needsBytes(minForCounts))
	}
	return fit.Statistic("ChiSquare", kit.Span("bytes of value %s"))
}

// moments returns the sums of the bytes and of their squares.
func (t *tally) moments() (sum, squares int64) {
	for b, count := range t.counts {
		sum, squares = sum+int64(b)*count, squares+int64(b*b)*count
	}
	return sum, squares
}

func (t *tally) mean() tests.Statistic {
	sum, _ := t.moments()
	n := float64(t.bytes)
	deviation := math.Sqrt(n * (256*256 - 1) / 12)
	s := kit.Normal("Mean", float64(2*sum-255*t.bytes)/2/deviation, "the mean")
	s.Value = float64(sum) / n
	if t.bytes <= maxForExactMean {
		return kit.Discrete(s.Name, s.Value, prob.DiceSum(sum, t.bytes, 256), s.Seen)
	}
	return kit.Approximate(s, kit.StepError(1/deviation), kit.KurtosisError((3-kurtosis)/n))
}

func (t *tally) pi() tests.Statistic {
	points := t.bytes / pointBytes
	if points == 0 {
		return kit.NotApplicable("MonteCarloPi", 0, needsBytes(pointBytes))
	}
	// Points on the two axes add half of their number to the area of the quadrant.
	const chance = (math.Pi/4*radius*radius + radius) / (1 << 48)
	seen := kit.Counted(t.inside, chance*float64(points), "points fall in the circle")
	return kit.Discrete("MonteCarloPi", 4*float64(t.inside)/float64(points), prob.Binomial(t.inside, points, chance), seen)
}

func (t *tally) correlation() tests.Statistic {
	const name = "SerialCorrelation"
	sum, squares := t.moments()
	centred := func(products int64) float64 {
		x := new(big.Int).Mul(big.NewInt(t.bytes), big.NewInt(products))
		f, _ := x.Sub(x, new(big.Int).Mul(big.NewInt(sum), big.NewInt(sum))).Float64()
		return f
	}
	if centred(squares) == 0 {
		return kit.NotApplicable(name, undefined, "all the bytes are equal")
	}
	value := centred(t.products+t.first*t.last) / centred(squares)
	if t.bytes < minForNeighbour {
		return kit.NotApplicable(name, value, needsBytes(minForNeighbour))
	}
	// These are its mean and variance over all orders of the same bytes (Wald and
	// Wolfowitz), with the kurtosis of a uniform distribution.
	n := float64(t.bytes)
	variance := (n-1-kurtosis)/((n-1)*(n-2)) - 1/((n-1)*(n-1))
	s := kit.Normal(name, (value+1/(n-1))/math.Sqrt(variance), "the correlation of neighbouring bytes")
	s.Value = value
	// A correlation is bounded, which gives it an excess kurtosis of about -6/n.
	return kit.Approximate(s, kit.KurtosisError(6/n))
}
