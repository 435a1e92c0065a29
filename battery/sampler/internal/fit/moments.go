package fit

import (
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// moments judges the mean, the variance, the skewness and the kurtosis, as far as
// the law has them. Each statistic is the sum over the values of a polynomial of
// that degree, orthogonal to the lower ones under the law, in standard errors.
//
// A sum of powers has far longer tails than the normal law, as one large value can
// make it. So the outermost 200 values or so on each side are drawn in, and every
// value is replaced by the middle of its bin. The law of one term is then known in
// full, and the tails of the sum come from its saddle point.
type moments struct{ sample }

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

// order returns how many moments the law has, of those that it is free to choose.
func (t moments) order() int {
	m := t.law.Moments()
	low, high := t.law.Support()
	for order, moment := range []float64{m.Mean, m.Variance, m.Skewness, m.ExcessKurtosis} {
		if math.IsNaN(moment) || math.IsInf(moment, 0) || t.law.Discrete() && float64(order) >= high-low {
			return order
		}
	}
	return len(momentNames)
}

// atoms are a law on a few values, and the share of the sample at each.
type atoms struct{ values, chances, shares []float64 }

// Run implements [tests.Test].
func (t moments) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	h, err := t.histogram(in)
	if err != nil {
		return nil, err
	}
	a, err := t.atoms(ctx, h)
	if err != nil {
		return nil, err
	}
	expected, observed := describe(a.values, a.chances), describe(a.values, a.shares)
	n := float64(h.n)
	var stats []tests.Statistic
	for i, terms := range a.polynomials(expected, t.order()) {
		name := "Moments " + momentNames[i]
		if excess := meanOf(terms, a.chances, func(x float64) float64 { return x * x * x * x }) - 3; terms == nil || !(excess/n <= mostExcess) {
			stats = append(stats, moot(name, "there are too few values for the higher moments of this law"))
			continue
		}
		mean := meanOf(terms, a.shares, func(x float64) float64 { return x })
		// The mean and the skewness of a symmetric law are 0 but for rounding.
		if scale := [...]float64{math.Sqrt(expected[1]), 0, 1, 0}[i]; math.Abs(expected[i]) < 1e-9*scale {
			expected[i] = 0
		}
		got, want := fmt.Sprintf("%.5g", observed[i]), fmt.Sprintf("%.5g", expected[i])
		if i == 0 {
			got, want = t.show(observed[0]), t.show(expected[0])
		}
		seen := fmt.Sprintf("with the outermost values drawn in, the %s is %s, where %s is expected", momentNames[i], got, want)
		stats = append(stats, statistic(name, mean*math.Sqrt(n), prob.MeanOfDraws(mean, n, terms, a.chances), seen))
	}
	return stats, nil
}

// atoms makes an atom of each bin, but one of those that are drawn in.
func (t moments) atoms(ctx context.Context, h *histogram) (atoms, error) {
	n := float64(h.n)
	outermost := min(drawnIn/n, 1.0/16)
	var a atoms
	for side, counts := range &h.counts {
		from, held := 0.0, int64(0)
		for bin, count := range &counts {
			held += count
			if to := edge(bin + 1); to >= outermost {
				if err := ctx.Err(); err != nil {
					return a, err
				}
				a.values = append(a.values, t.quantile(side, (edge(bin)+to)/2))
				a.chances, a.shares = append(a.chances, to-from), append(a.shares, float64(held)/n)
				from, held = to, 0
			}
		}
	}
	return a, nil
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
	central := func(power float64) float64 {
		return meanOf(values, weights, func(x float64) float64 { return math.Pow(x-mean, power) })
	}
	variance := central(2)
	return [4]float64{mean, variance, central(3) / math.Pow(variance, 1.5), central(4) / (variance * variance)}
}

// polynomials returns the orthonormal ones of degrees 1 to order, at each atom. One
// is nil if the atoms have too few values for it.
func (a atoms) polynomials(law [4]float64, order int) [][]float64 {
	const vanishing = 1e-6
	all := make([][]float64, order+1)
	for range a.values {
		all[0] = append(all[0], 1)
	}
	deviation := math.Sqrt(law[1])
	for degree := 1; degree <= order && deviation > 1e-14*math.Abs(law[0]); degree++ {
		next := make([]float64, len(a.values))
		for i, x := range a.values {
			next[i] = (x - law[0]) / deviation * all[degree-1][i]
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
