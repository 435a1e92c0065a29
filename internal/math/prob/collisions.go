package prob

import (
	"math"
	"sort"
)

// A ball makes a collision when it falls in a cell that is already taken.

// CollisionMoments returns the mean and variance of the collisions of n
// independent balls in k cells, for k > 2.
func CollisionMoments(n, k float64) (mean, variance float64) {
	// A given cell stays empty with chance exp(-rate).
	rate := -n * math.Log1p(-1/k)
	mean = float64(k*ExpRemainder(-rate)) - float64(n*k*ExpRemainder(math.Log1p(-1/k)))
	empty := k * math.Exp(-rate)
	return mean, float64(-empty*math.Expm1(n*math.Log1p(-1/(k-1)))) +
		float64(empty*empty*math.Expm1(n*math.Log1p(-1/((k-1)*(k-1)))))
}

// OverlapMean returns what must be added to that mean when the balls are the overlapping
// words of a circular string with the given number of letters. A word with a period comes
// in clumps, and so is missing more often, and any other a little less often.
func OverlapMean(n, k, letters float64) float64 {
	// primitive[j] is the number of words whose least period is j+1.
	var primitive []float64
	sum := 0.0
	for starts := letters; starts < k; starts *= letters {
		period, words := len(primitive)+1, starts
		for j, shorter := range primitive {
			if period%(j+1) == 0 {
				words -= shorter
			}
		}
		primitive = append(primitive, words)
		sum += float64(words*math.Expm1(n/k/starts)) - n/k
	}
	return math.Exp(-n/k) * sum
}

// OverlapVariance returns what must be added to that variance when the balls are
// the overlapping words of a string with the given number of letters. A word and
// one that overlaps it tend to be missing together.
func OverlapVariance(n, k, letters float64) float64 {
	sum := 0.0
	for followers := letters; followers < k; followers *= letters {
		sum += float64(followers * ExpRemainder(n/k/followers))
	}
	return 2 * k * math.Exp(-2*n/k) * sum
}

// ExpRemainder returns exp(x) - 1 - x, without cancellation near zero.
func ExpRemainder(x float64) float64 {
	if math.Abs(x) > 0.1 {
		return math.Expm1(x) - x
	}
	sum, term := 0.0, x
	for i := 2.0; i < 14; i++ {
		term = float64(term * (x / i))
		sum += term
	}
	return sum
}

// Collisions returns the exact tails at count of the collisions of n independent
// balls in k cells. It takes up to n^1.5 steps. Below 1e-40 it gives a bound.
func Collisions(count int64, n int, k float64) Tails {
	const negligible, least = 1e-60, 1e-40
	// dist[c] is the chance of c collisions among the balls thrown so far.
	dist := make([]float64, n+1)
	dist[0] = 1
	low, high, perCell := 0, 0, 1/k
	for balls := 1; balls < n; balls++ {
		rising := 0.0
		for c := low; c <= high; c++ {
			hit := float64(dist[c] * min(1, float64(balls-c)*perCell))
			dist[c], rising = dist[c]-hit+rising, hit
		}
		if rising > negligible {
			high++
			dist[high] = rising
		}
		for dist[low] < negligible {
			low++
		}
	}
	var left, right float64
	for c := low; c <= high; c++ {
		if int64(c) <= count {
			left += dist[c]
		}
		if int64(c) >= count {
			right += dist[c]
		}
	}
	// The count is a sum of independent trials, so Poisson's tails are wider.
	mean, _ := CollisionMoments(float64(n), k)
	bound := Poisson(count, mean)
	switch {
	case left < least:
		return Tails{min(bound.Left, math.Log(least)), 0}
	case right < least:
		return Tails{0, min(bound.Right, math.Log(least))}
	}
	return Tails{math.Log(min(left, 1)), math.Log(min(right, 1))}
}

// PolyaAeppli returns the tails at count of a number of events that come in
// clumps. The clumps have a Poisson distribution, and each goes on after an event with
// chance more. Mean is that of the events.
func PolyaAeppli(count int64, mean, more float64) Tails {
	if more == 0 {
		return Poisson(count, mean)
	}
	if count < 0 || !(mean > 0 && more > 0 && more < 1) {
		return invalid
	}
	// There are more than n events if there are more clumps than end within the
	// first n events, and the number of those ends is binomial.
	clumps := mean * (1 - more)
	above := func(n int64) float64 {
		return sumLogConcave(n, func(ends int64) float64 { return BinomialMass(ends, n, 1-more) + Poisson(ends+1, clumps).Right })
	}
	upTo := func(n int64) float64 {
		return sumLogConcave(n, func(ends int64) float64 { return BinomialMass(ends, n, 1-more) + Poisson(ends, clumps).Left })
	}
	switch {
	case count == 0:
		return Tails{-clumps, 0}
	case float64(count) < mean:
		return Tails{upTo(count), Complement(upTo(count - 1))}
	}
	return Tails{Complement(above(count)), above(count - 1)}
}

// sumLogConcave returns the log of the sum of terms 0 to last, given their logs,
// which must rise to one peak and then fall.
func sumLogConcave(last int64, logTerm func(int64) float64) float64 {
	peak := int64(sort.Search(int(last), func(i int) bool { return logTerm(int64(i)+1) <= logTerm(int64(i)) }))
	top, sum := logTerm(peak), 1.0
	for _, step := range []int64{-1, 1} {
		for i, term := peak+step, 1.0; i >= 0 && i <= last && term > epsilon; i += step {
			term = math.Exp(logTerm(i) - top)
			sum += term
		}
	}
	return min(0, top+math.Log(sum))
}
