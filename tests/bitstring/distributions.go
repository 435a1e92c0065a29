package bitstring

import "math"

// weightDist returns the chances of 0 to n ones in n bits. They are exact for a
// small n, where a class can expect exactly the least count allowed.
func weightDist(n int) []float64 {
	middle := (n + 1) / 2
	p := 1.0
	for i := 1; i <= middle; i++ {
		p = p * float64(2*i-1) / float64(2*i)
	}
	dist := make([]float64, n+1)
	for ones := middle; ones <= n && p > 1e-300; ones++ {
		dist[ones], dist[n-ones] = p, p
		p = p * float64(n-ones) / float64(ones+1)
	}
	return dist
}

// normalSum joins independent standard normal values into one.
func normalSum(values []float64) float64 {
	sum := 0.0
	for _, z := range values {
		sum += z
	}
	return sum / math.Sqrt(float64(len(values)))
}
