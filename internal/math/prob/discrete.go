package prob

import "math"

// Poisson returns the tails at the count k of the Poisson distribution with the given mean.
func Poisson(k int64, mean float64) Tails {
	if k < 0 || !(mean >= 0) {
		return invalid
	}
	t := Tails{Left: Gamma(mean, float64(k)+1).Right}
	if k > 0 {
		t.Right = Gamma(mean, float64(k)).Left
	}
	return t
}

// Binomial returns the tails at k of the number of successes in n trials, each
// with chance p.
func Binomial(k, n int64, p float64) Tails {
	if k < 0 || k > n || !(p >= 0 && p <= 1) {
		return invalid
	}
	mass := BinomialMass(k, n, p)
	if float64(k) >= float64(n)*p {
		beyond := mass + math.Log(binomialBeyond(k, n, p/(1-p)))
		return Tails{Complement(beyond), Sum(mass, beyond)}
	}
	beyond := mass + math.Log(binomialBeyond(n-k, n, (1-p)/p))
	return Tails{Sum(mass, beyond), Complement(beyond)}
}

// binomialBeyond returns P(X > k) / P(X = k), for k at or past the mean.
func binomialBeyond(k, n int64, odds float64) float64 {
	sum := 0.0
	for term := 1.0; k < n && term > sum*epsilon; k++ {
		term *= odds * float64(n-k) / float64(k+1)
		sum += term
	}
	return sum
}

// PoissonMass returns log(mean^k e^-mean / k!), for any real k ≥ 0. It follows
// Loader's saddle-point form, which has no large terms that cancel.
func PoissonMass(k, mean float64) float64 {
	if k == 0 {
		return -mean
	}
	return -stirlingError(k) - deviance(k, mean) - math.Log(2*math.Pi*k)/2
}

// BinomialMass returns the log of the chance of k successes in n trials.
func BinomialMass(k, n int64, p float64) float64 {
	hits, misses, trials := float64(k), float64(n-k), float64(n)
	switch {
	case k < 0 || k > n:
		return math.Inf(-1)
	case n == 0:
		return 0
	case k == 0:
		return trials * math.Log1p(-p)
	case k == n:
		return trials * math.Log(p)
	}
	return PoissonMass(hits, trials*p) + PoissonMass(misses, trials*(1-p)) - PoissonMass(trials, trials)
}

// BinomialDist returns the chances of 0 to n successes in n trials.
func BinomialDist(n int, p float64) []float64 {
	dist := make([]float64, n+1)
	for k := range dist {
		dist[k] = math.Exp(BinomialMass(int64(k), int64(n), p))
	}
	return dist
}

// stirlingError returns log k! less Stirling's approximation to it.
func stirlingError(k float64) float64 {
	if k < 20 {
		exact, _ := math.Lgamma(k + 1)
		return exact - (k*math.Log(k) - k + math.Log(2*math.Pi*k)/2)
	}
	s := 1 / (k * k)
	return (1.0/12 - s*(1.0/360-s*(1.0/1260-s*(1.0/1680-s/1188)))) / k
}

// deviance returns k·log(k/mean) + mean - k.
func deviance(k, mean float64) float64 {
	v := (k - mean) / (k + mean)
	if !(math.Abs(v) < 0.1) {
		return k*(math.Log(k)-math.Log(mean)) + mean - k
	}
	// log(k/mean) = 2·atanh v, whose first term cancels mean - k.
	sum, power := (k-mean)*v, 2*k*v
	for j := 3.0; j < 24; j += 2 {
		power *= v * v
		sum += power / j
	}
	return sum
}
