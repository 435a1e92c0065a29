package prob

import "math"

// A Thin is some classes of a multinomial sample that each expect few draws.
type Thin struct {
	Classes  int64
	Expected float64
}

// PearsonRight returns the log of the far right tail at x of Pearson's statistic,
// summed over samples of n draws in k classes, with df degrees of freedom in all.
//
// The chi-square distribution takes each count as normal, but that of a thin class has a
// longer tail: with classes that expect ten, a nominal 1e-10 can come a hundred
// times as often. This gives each thin class in turn its binomial distribution, leaves the
// rest of the statistic chi-square, and adds up what each changes. The result is
// never below the chi-square tail, and errs on the safe side: by a factor of about
// two where all classes are thin, and by little where some are not.
func PearsonRight(x float64, df, k, n int64, thin []Thin) float64 {
	nominal := ChiSquare(x, float64(df)).Right
	// Far out, a class's own tail is so far above the nominal one that their ratio overflows.
	const overwhelming = 500
	sum, far := 1.0, math.Inf(-1)
	for _, t := range thin {
		// A class with a large share tells of the same samples as the others do.
		// With two classes, these weights make the result exact.
		weight := float64(t.Classes) * (1 - t.Expected/float64(n))
		if own := pearsonWithOneExact(x, df, k, n, t.Expected, nominal); own-nominal > overwhelming {
			far = Sum(far, own+math.Log(weight))
		} else {
			sum += float64(weight * math.Expm1(own-nominal))
		}
	}
	return min(Sum(nominal+math.Log(max(sum, 1)), far), 0)
}

// pearsonWithOneExact returns the log tail when one class is binomial. Given its
// count, the statistic is that class's term and a multiple of the statistic of
// the other classes.
func pearsonWithOneExact(x float64, df, k, n int64, expected, nominal float64) float64 {
	const negligible = -12 // beside the nominal tail
	p, total := expected/float64(n), math.Inf(-1)
	for count := int64(0); count <= n; count++ {
		mass, excess := BinomialMass(count, n, p), float64(count)-expected
		if mass < nominal+negligible {
			if excess > 0 {
				break
			}
			continue
		}
		// The tolerance keeps the observed value itself in the tail.
		rest := x*(1-1e-12) - excess*excess/(expected*(1-p))
		switch {
		case rest <= 0 && excess > 0:
			return Sum(total, Binomial(count, n, p).Right)
		case rest <= 0:
			total = Sum(total, mass)
		case df > 1:
			// The other classes of this sample share the draws that are left.
			scale := 1 - excess/(float64(n)-expected)*float64(k-2)/float64(df-1)
			total = Sum(total, mass+ChiSquare(rest/max(scale, 0), float64(df-1)).Right)
		}
	}
	return total
}
