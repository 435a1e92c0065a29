package prob

import (
	"math"
	"slices"
	"sort"
)

//go:generate go run ./andersongen anderson_table.go

// AndersonDarling returns the tails at a2 of the Anderson-Darling statistic of n
// independent uniform numbers.
//
// A table of quantiles of the exact distribution takes a2 to the value that has the same
// tails in the limiting distribution. It reaches past 1e-30 on both sides. Further out the
// tails follow their asymptotes, which give the order of magnitude.
func AndersonDarling(a2 float64, n int64) Tails {
	switch {
	case n < 1 || math.IsNaN(a2):
		return invalid
	case math.IsInf(a2, 1):
		return Tails{0, math.Inf(-1)}
	case n == 1:
		// The statistic is -1 - log u(1-u).
		q := min(math.Log(4)-1-a2, 0)
		return FromRight(q - math.Log1p(math.Sqrt(-math.Expm1(q))))
	case n > 1<<48 && a2 > 0:
		return andersonLimit(a2)
	}
	size, least := float64(n), andersonLeast(n)
	if a2 <= least {
		return Tails{math.Inf(-1), 0}
	}
	quantiles, last := andersonQuantiles(n, least), andersonLevels-1
	excess := math.Log(a2 - least)
	switch level := sort.SearchFloat64s(quantiles, excess); {
	case level == 0:
		// Near its least value the statistic is a sum of n squares, so the tail
		// goes as excess^(n/2). Higher up it goes as exp(-π²/(8·excess)).
		fall := func(excess float64) float64 { return size / 2 * math.Log1p(math.Pi*math.Pi/(4*size*math.Exp(excess))) }
		return FromLeft(andersonLimit(andersonLevel(0)).Left + fall(quantiles[0]) - fall(excess))
	case level > last:
		// The tail is c·e^-a2. Here c² falls as 1/a2, as it does in the limit, but
		// to a floor that stands for all the numbers being near 0, or all near 1.
		end := least + math.Exp(quantiles[last])
		square := math.Exp(2 * (andersonLimit(andersonLevel(float64(last))).Right + end))
		floor := 4 * math.Exp(2*PoissonMass(size, size))
		return FromRight(math.Log(floor+(square-floor)*end/a2)/2 - a2)
	default:
		first := min(max(level-3, 0), andersonLevels-6)
		place := float64(first)
		for i, weight := range lagrange(quantiles[first:first+6], excess) {
			place += weight * float64(i)
		}
		return andersonLimit(andersonLevel(place))
	}
}

// andersonLevel returns the value in the limiting distribution for a column of the table.
func andersonLevel(column float64) float64 { return math.Exp(andersonFirstLevel + column*andersonStep) }

// andersonLeast returns the least value of the statistic, which evenly spaced
// numbers give.
func andersonLeast(n int64) float64 {
	// Past this size the sum loses digits, and its asymptote is good to 1e-9.
	const large = 256
	size := float64(n)
	if n > large {
		return (large*andersonLeast(large) + math.Log(size/large)/6) / size
	}
	sum := 0.0
	for i := range n {
		u := (float64(i) + 0.5) / size
		sum -= 1 + 4*u*math.Log(u)
	}
	return sum
}

// andersonQuantiles returns the table's row for n: at each level, the log of what
// the quantile has above the least value.
func andersonQuantiles(n int64, least float64) []float64 {
	row, rows := make([]float64, andersonLevels), len(andersonSizes)
	place, _ := slices.BinarySearch(andersonSizes[:], n)
	if place < rows {
		first := min(max(place-2, 0), rows-4)
		var logs [4]float64
		for i := range logs {
			logs[i] = math.Log(float64(andersonSizes[first+i]))
		}
		for i, weight := range lagrange(logs[:], math.Log(float64(n))) {
			for level, q := range andersonTable[first+i] {
				row[level] += weight * q
			}
		}
		return row
	}
	// A quantile is a series in 1/n. Fit a parabola to two rows and the limit.
	from := [2]int{rows - 3, rows - 1}
	sizes := [2]int64{andersonSizes[from[0]], andersonSizes[from[1]]}
	leasts := [2]float64{andersonLeast(sizes[0]), andersonLeast(sizes[1])}
	weights := lagrange([]float64{1 / float64(sizes[0]), 1 / float64(sizes[1]), 0}, 1/float64(n))
	for level := range row {
		quantile := weights[2] * andersonLevel(float64(level))
		for i, r := range from {
			quantile += weights[i] * (leasts[i] + math.Exp(andersonTable[r][level]))
		}
		row[level] = math.Log(quantile - least)
	}
	return row
}

// lagrange returns the weights of the nodes in polynomial interpolation at x.
func lagrange(nodes []float64, x float64) []float64 {
	weights := make([]float64, len(nodes))
	for i, node := range nodes {
		weights[i] = 1
		for j, other := range nodes {
			if j != i {
				weights[i] *= (x - other) / (node - other)
			}
		}
	}
	return weights
}
