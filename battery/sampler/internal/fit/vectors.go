package fit

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/crush-rng/crush/battery/sampler/internal/uniform"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// vectors judges whitened normal vectors, whose coordinates should be independent and
// standard. It gives the worst mean (normal), the worst sum of squares (chi-square), and
// the worst pair, whose squared cosine is a beta variate. Last comes the kurtosis of
// the lengths, as the counts of the vectors in shells of equal chance.
type vectors struct {
	sample
	dims int
}

// Vectors returns the test of up to so many numbers, which are coordinates in turn.
func Vectors(t *uniform.Transform, values int64, dims int) tests.Test {
	return vectors{sample{t.Distribution, values, t.Grain}, dims}
}

// About implements [tests.Test].
func (vectors) About() tests.About {
	return tests.About{Name: "Vectors", Flaw: tests.WrongDistribution, Detects: "a wrong mean, covariance or joint shape"}
}

// Run implements [tests.Test].
func (t vectors) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	const shells = 8
	var n int64
	z, sums, products := make([]float64, t.dims), make([]float64, t.dims), make([]float64, t.dims*t.dims)
	counts, chances := make([]int64, shells), make([]float64, shells)
	var edges [shells - 1]float64
	for i := range shells {
		chances[i] = 1.0 / shells
		if i > 0 {
			edges[i-1] = 2 * mathext.GammaIncRegInv(float64(t.dims)/2, float64(i)/shells)
		}
	}
	err := in.Records(t.values/int64(t.dims), 2*t.dims, func(words []uint32) {
		for values := word.Cast[uniform.Fraction](words); len(values) > 0; values, n = values[t.dims:], n+1 {
			length, shell := 0.0, 0
			for i, f := range values[:t.dims] {
				z[i] = mathext.NormalQuantile(f.Tail()) * float64(1-2*f.Side())
				sums[i], length = sums[i]+z[i], length+float64(z[i]*z[i])
				for j, other := range z[:i+1] {
					products[i*t.dims+j] += float64(z[i] * other)
				}
			}
			for shell < len(edges) && length > edges[shell] {
				shell++
			}
			counts[shell]++
		}
	})
	if err != nil && (n < 2 || !errors.Is(err, tests.ErrShort)) {
		return nil, err
	}
	random := uniform.Dither(math.Float64bits(z[0]))
	lengths := prob.Multinomial(counts, chances, func() float64 { return float64(random.Uint64()>>11|1) * 0x1p-53 })
	outermost := float64(counts[shells-1]) / float64(n)
	seen := fmt.Sprintf("%.3g%% of the vectors lie in the outermost eighth of the distribution, and %.3g%% in the innermost", 100*outermost, 100*float64(counts[0])/float64(n))
	return append(t.worst(float64(n), sums, products), statistic("Vectors lengths", outermost, lengths, seen)), nil
}

func (t vectors) worst(n float64, sums, products []float64) []tests.Statistic {
	var means, variances, pairs []tests.Statistic
	for i, sum := range sums {
		which, square := fmt.Sprintf("coordinate %d", i+1), products[i*t.dims+i]
		if i > 0 {
			which += ", given those before it,"
		}
		means = append(means, statistic("Vectors mean", sum/math.Sqrt(n), prob.Normal(sum/math.Sqrt(n)).Fold(),
			fmt.Sprintf("%s is off by %.3g standard deviations on average", which, sum/n)))
		variances = append(variances, statistic("Vectors variance", square/n, prob.ChiSquare(square, n).Fold(),
			fmt.Sprintf("%s has %.4g times the variance that it should", which, square/n)))
		for j := range i {
			cosine := products[i*t.dims+j] / math.Sqrt(square*products[j*t.dims+j])
			if n < 2 || math.IsNaN(cosine) {
				continue
			}
			squared := min(cosine*cosine, 1-0x1p-53)
			pairs = append(pairs, statistic("Vectors correlation", cosine, prob.Beta(squared, 1-squared, 0.5, (n-1)/2),
				fmt.Sprintf("coordinates %d and %d have a correlation of %.3g beyond what was stated", j+1, i+1, cosine)))
		}
	}
	pair := notApplicable("Vectors correlation", "there is only one vector, or the coordinates do not vary")
	if len(pairs) > 0 {
		pair = worstOf(pairs)
	}
	if len(pairs) > 1 {
		pair.Inexact = 1 / math.Sqrt(n) // the pairs are independent only two at a time
	}
	return []tests.Statistic{worstOf(means), worstOf(variances), pair}
}

// worstOf returns the statistic with the least right tail, as the least of so many
// independent ones.
func worstOf(all []tests.Statistic) tests.Statistic {
	worst := all[0]
	for _, s := range all {
		if s.LogRight < worst.LogRight {
			worst = s
		}
	}
	worst.LogLeft, worst.LogRight = float64(len(all))*worst.LogLeft, prob.AnyOf(worst.LogRight, len(all))
	return worst
}
