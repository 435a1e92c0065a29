package fit

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// moments judges the mean, the variance, the skewness and the kurtosis, as far as
// the distribution has them. Each statistic is the sum over the values of a polynomial of
// that degree, orthogonal to the lower ones under the distribution, in standard errors.
//
// A sum of powers has far longer tails than the normal distribution, as one large value can
// make it. So the sample is winsorised: about 200 values at each end are
// "drawn in" to a quantile. Every value is also replaced by the middle of its bin. The
// distribution of one term is then known in full, and the tails of the sum come from
// its saddle point.
type moments struct {
	sample
	// bySize has the *atoms for each size of sample, which the runs of a repeat share.
	bySize *sync.Map
}

const (
	drawnIn = 200
	// A sum whose excess kurtosis passes mostExcess rests on a few rare values.
	mostExcess = 1.0 / 50
)

var momentNames = [...]string{"mean", "variance", "skewness", "kurtosis"}

// About implements [tests.Test].
func (moments) About() tests.About {
	return tests.About{Name: "Moments", Flaw: tests.WrongDistribution, Detects: "a wrong centre, spread or shape"}
}

// order returns how many moments the distribution has, of those that it is free to choose.
func (t moments) order() int {
	m := t.dist.Moments()
	low, high := t.dist.Support()
	for order, moment := range []float64{m.Mean, m.Variance, m.Skewness, m.ExcessKurtosis} {
		if math.IsNaN(moment) || math.IsInf(moment, 0) || t.dist.Discrete() && float64(order) >= high-low {
			return order
		}
	}
	return len(momentNames)
}

// atoms are the bins of a histogram as a distribution on a few values.
type atoms struct {
	values, chances []float64
	// outermost is the tail that is drawn in to one atom.
	outermost float64
	expected  [4]float64
	// terms has each polynomial at each atom, or nil if it cannot be judged, and
	// inexact the error of its tails.
	terms   [][]float64
	inexact []float64
}

// Run implements [tests.Test].
func (t moments) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	h, err := t.histogram(in)
	if err != nil {
		return nil, err
	}
	a, err := t.atomsFor(ctx, h.n)
	if err != nil {
		return nil, err
	}
	shares := a.shares(h)
	expected, observed := a.expected, describe(a.values, shares)
	n := float64(h.n)
	var stats []tests.Statistic
	for i, terms := range a.terms {
		name := "Moments " + momentNames[i]
		if terms == nil {
			stats = append(stats, notApplicable(name, "there are too few values for the higher moments of this distribution"))
			continue
		}
		mean := meanOf(terms, shares, func(x float64) float64 { return x })
		// The mean and the skewness of a symmetric distribution are 0 but for rounding.
		if scale := [...]float64{math.Sqrt(expected[1]), 0, 1, 0}[i]; math.Abs(expected[i]) < 1e-9*scale {
			expected[i] = 0
		}
		got, want := fmt.Sprintf("%.5g", observed[i]), fmt.Sprintf("%.5g", expected[i])
		if i == 0 {
			got, want = t.show(observed[0]), t.show(expected[0])
		} else if math.IsNaN(observed[i]) {
			got = "undefined, as they do not vary"
		}
		seen := fmt.Sprintf("with the outermost values drawn in, the %s is %s, where %s is expected", momentNames[i], got, want)
		s := statistic(name, mean*math.Sqrt(n), prob.MeanOfDraws(mean, n, terms, a.chances), seen)
		s.Inexact = a.inexact[i]
		stats = append(stats, s)
	}
	return stats, nil
}

// atomsFor returns the atoms for a sample of some size: one for each bin, but one
// for all that are drawn in.
func (t moments) atomsFor(ctx context.Context, size int64) (*atoms, error) {
	if known, ok := t.bySize.Load(size); ok {
		return known.(*atoms), nil
	}
	n := float64(size)
	a := &atoms{outermost: min(drawnIn/n, 1.0/16)}
	for side := range 2 {
		from := 0.0
		for bin := range bins {
			if to := edge(bin + 1); to >= a.outermost {
				if err := ctx.Err(); err != nil {
					return nil, err
				}
				a.values = append(a.values, t.quantile(side, (edge(bin)+to)/2))
				a.chances = append(a.chances, to-from)
				from = to
			}
		}
	}
	a.expected = describe(a.values, a.chances)
	a.terms = a.polynomials(a.expected, t.order())
	a.inexact = make([]float64, len(a.terms))
	for i, terms := range a.terms {
		excess := meanOf(terms, a.chances, func(x float64) float64 { return x * x * x * x }) - 3
		if terms == nil || !(excess/n <= mostExcess) {
			a.terms[i] = nil
			continue
		}
		values, chances := merged(terms, a.chances)
		a.inexact[i] = prob.MeanOfDrawsError(n, values, chances)
	}
	t.bySize.Store(size, a)
	return a, nil
}

// merged joins neighbours that have the same value.
func merged(values, chances []float64) (distinct, sums []float64) {
	for i, x := range values {
		if i == 0 || x != values[i-1] {
			distinct, sums = append(distinct, x), append(sums, 0)
		}
		sums[len(sums)-1] += chances[i]
	}
	return distinct, sums
}

// shares returns the share of a sample at each atom.
func (a *atoms) shares(h *histogram) []float64 {
	shares := make([]float64, 0, len(a.values))
	for _, counts := range &h.counts {
		var held int64
		for bin, count := range &counts {
			held += count
			if edge(bin+1) >= a.outermost {
				shares = append(shares, float64(held)/float64(h.n))
				held = 0
			}
		}
	}
	return shares
}

func meanOf(values, weights []float64, f func(float64) float64) (sum float64) {
	for i, x := range values {
		sum += float64(weights[i] * f(x))
	}
	return sum
}

// describe returns the mean, the variance, the skewness and the kurtosis.
func describe(values, weights []float64) [4]float64 {
	mean := meanOf(values, weights, func(x float64) float64 { return x })
	variance := meanOf(values, weights, func(x float64) float64 { return (x - mean) * (x - mean) })
	deviation := math.Sqrt(variance)
	standard := func(power float64) float64 {
		return meanOf(values, weights, func(x float64) float64 { return math.Pow((x-mean)/deviation, power) })
	}
	return [4]float64{mean, variance, standard(3), standard(4)}
}

// polynomials returns the orthonormal ones of degrees 1 to order, at each atom. One
// is nil if the atoms have too few values for it.
func (a *atoms) polynomials(expected [4]float64, order int) [][]float64 {
	const vanishing = 1e-6
	all := make([][]float64, order+1)
	for range a.values {
		all[0] = append(all[0], 1)
	}
	deviation := math.Sqrt(expected[1])
	for degree := 1; degree <= order && deviation > 1e-14*math.Abs(expected[0]); degree++ {
		next := make([]float64, len(a.values))
		for i, x := range a.values {
			next[i] = (x - expected[0]) / deviation * all[degree-1][i]
		}
		for _, lower := range all[:degree] {
			var overlap float64
			for i, chance := range a.chances {
				overlap += float64(chance * next[i] * lower[i])
			}
			for i := range next {
				next[i] -= float64(overlap * lower[i])
			}
		}
		norm := math.Sqrt(meanOf(next, a.chances, func(x float64) float64 { return x * x }))
		if !(norm > vanishing) {
			break
		}
		for i := range next {
			next[i] /= norm
		}
		all[degree] = next
	}
	return all[1:]
}
