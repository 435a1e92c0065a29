package diehard

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// bitsOf returns a function that draws the next n bits, most significant first.
func bitsOf(next func() uint32) func(n int) int {
	var w uint32
	left := 0
	return func(n int) (value int) {
		for range n {
			if left == 0 {
				w, left = next(), 32
			}
			left--
			value = 2*value + int(w>>left&1)
		}
		return value
	}
}

func draw(next func() uint32, n int64) []uint32 {
	words := make([]uint32, n)
	for i := range words {
		words[i] = next()
	}
	return words
}

// pearson is the chi-square of counts in classes that expect at least so many.
func pearson(dist []float64, counts []int64, least float64) (sum float64) {
	n := float64(kit.Sum(counts))
	var seen, expected []float64
	var openSeen, openExpected float64
	for i, p := range dist {
		openSeen, openExpected = openSeen+float64(counts[i]), openExpected+n*p
		if openExpected >= least {
			seen, expected = append(seen, openSeen), append(expected, openExpected)
			openSeen, openExpected = 0, 0
		}
	}
	seen[len(seen)-1] += openSeen
	expected[len(seen)-1] += openExpected
	for i, e := range expected {
		sum += (seen[i] - e) * (seen[i] - e) / e
	}
	return sum
}

func evenPearson(counts []int64) float64 { return pearson(evenSplit(len(counts)-1), counts, 0) }

// meanAndSpread returns the two statistics of standard normal scores.
func meanAndSpread(zs []float64) []float64 {
	var mean, squares float64
	for _, z := range zs {
		mean += z / float64(len(zs))
	}
	for _, z := range zs {
		squares += (z - mean) * (z - mean)
	}
	return []float64{mean * math.Sqrt(float64(len(zs))), squares}
}

func (t BirthdayCounts) plain(next func() uint32) []float64 {
	take, counts := bitsOf(next), make([]int64, manyRepeats+1)
	days, spacings := make([]int, 512), make([]int, 512)
	for range t.Years {
		for i := range days {
			days[i] = take(24)
		}
		slices.Sort(days)
		before := days[511] - 1<<24
		for i, day := range days {
			spacings[i], before = day-before, day
		}
		slices.Sort(spacings)
		counts[min(512-len(slices.Compact(spacings)), manyRepeats)]++
	}
	return []float64{pearson(repeatDist(512, 1<<24), counts, wellFilled)}
}

func (t OverlappingOrderings) plain(next func() uint32) []float64 {
	words := draw(next, t.Tuples+4)
	excess := slices.Repeat([]float64{-float64(t.Tuples) / 120}, 120)
	for i := range t.Tuples {
		code := 0
		for j, w := range words[i : i+5] {
			code *= 5 - j
			for _, later := range words[i+int64(j) : i+5] {
				code += int(bit(later < w))
			}
		}
		excess[code]++
	}
	// Keep each ordering that leaves the covariance of those kept regular.
	covariance := orderingCovariance()
	var kept []int
	var factor mat.Cholesky
	regular := func(indices []int) bool {
		part := mat.NewSymDense(len(indices), nil)
		for i, row := range indices {
			for j, column := range indices {
				part.SetSym(i, j, covariance[row][column])
			}
		}
		return factor.Factorize(part) && factor.Cond() < 1e9
	}
	var x []float64
	for i := range excess {
		if regular(append(kept, i)) {
			kept, x = append(kept, i), append(x, excess[i])
		}
	}
	var solved mat.VecDense
	vector := mat.NewVecDense(len(x), x)
	if len(kept) != orderingsDF || !regular(kept) || factor.SolveVecTo(&solved, vector) != nil {
		return nil
	}
	return []float64{mat.Dot(vector, &solved) / float64(t.Tuples)}
}

func (t CountOnes) plain(next func() uint32) []float64 {
	chances := []float64{37.0 / 256, 56.0 / 256, 70.0 / 256, 56.0 / 256, 37.0 / 256}
	letterOf := func(b int) int { return []int{0, 0, 0, 1, 2, 3, 4, 4, 4}[bits.OnesCount(uint(b))] }
	take, s := bitsOf(next), 0
	if !t.Apart {
		for range 4 {
			s = 5*s + letterOf(take(8))
		}
	}
	fives, fours := make([]int64, 3125), make([]int64, 625)
	for i := range t.Strings {
		if t.Apart {
			for range 5 {
				w := uint64(next())
				s = (5*s + letterOf(int((w<<32|w)<<(i%32)>>56))) % 3125
			}
		} else {
			s = (5*s + letterOf(take(8))) % 3125
		}
		fives[s]++
		fours[s%625]++
	}
	dists := [][]float64{{1}}
	for length := range 5 {
		var longer []float64
		for _, p := range dists[length] {
			for _, q := range chances {
				longer = append(longer, p*q)
			}
		}
		dists = append(dists, longer)
	}
	return []float64{pearson(dists[5], fives, 0) - pearson(dists[4], fours, 0)}
}

func (t ParkingLot) plain(next func() uint32) []float64 {
	var zs []float64
	for range t.Lots {
		var cars [][2]float64
		for range 12000 {
			x, y := 100*float64(next())/wordRange, 100*float64(next())/wordRange
			if !slices.ContainsFunc(cars, func(c [2]float64) bool { return math.Abs(c[0]-x) <= 1 && math.Abs(c[1]-y) <= 1 }) {
				cars = append(cars, [2]float64{x, y})
			}
		}
		zs = append(zs, (float64(len(cars))-parkedMean)/parkedDeviation)
	}
	return meanAndSpread(zs)
}

func (t Squeeze) plain(next func() uint32) []float64 {
	counts := make([]int64, 49)
	for range t.Chains {
		steps := 0
		for k := uint64(1<<31 - 1); k != 1 && steps < 48; steps++ {
			k = 1 + k*uint64(next())>>32
		}
		counts[steps]++
	}
	return []float64{pearson(squeezeDist(1<<31-1), counts, wellFilled)}
}

func (t Craps) plain(next func() uint32) []float64 {
	die := func() int { return 1 + int(6*float64(next())/wordRange) }
	wins, lengths := 0.0, make([]int64, 22)
	for range t.Games {
		point, throws := die()+die(), 1
		switch point {
		case 7, 11:
			wins++
		case 2, 3, 12:
		default:
			for sum := 0; sum != 7 && sum != point && throws < 128; throws++ {
				if sum = die() + die(); sum == point {
					wins++
				}
			}
		}
		lengths[min(throws, 21)]++
	}
	return []float64{wins, pearson(crapsDist(), lengths, wellFilled)}
}

func (t Euclid) plain(next func() uint32) []float64 {
	steps, divisors := make([]int64, len(stepDist())), make([]int64, largeDivisor+1)
	for range t.Pairs * int64(max(t.Reps, 1)) {
		u, v, k := next(), next(), 0
		for ; u != 0 && v != 0; k++ {
			u, v = v, u%v
		}
		steps[k]++
		divisors[min(u+v, largeDivisor)]++
	}
	return []float64{pearson(stepDist(), steps, wellFilled), pearson(divisorDist(), divisors, wellFilled)}
}

func (t BitBalance) plain(next func() uint32) []float64 {
	take, n, all := bitsOf(next), 32*float64(t.Words), 0.0
	var zs []float64
	for range t.Samples {
		ones := 0.0
		for range 32 * t.Words {
			ones += float64(take(1))
		}
		all, zs = all+ones, append(zs, (ones-n/2)/math.Sqrt(n/4))
	}
	return []float64{all, meanAndSpread(zs)[1]}
}

func (t BitPatterns) plain(next func() uint32) []float64 {
	take, circle := bitsOf(next), make([]uint8, 32*t.Words)
	for i := range circle {
		circle[i] = uint8(take(1))
	}
	circle = append(circle, circle[:16]...)
	var values []float64
	var psi [17]float64
	for m := 1; m <= 16; m++ {
		counts, pattern := make([]int64, 1<<m), 0
		for i, b := range circle[:int(32*t.Words)+m-1] {
			pattern = (2*pattern + int(b)) & (1<<m - 1)
			if i >= m-1 {
				counts[pattern]++
			}
		}
		psi[m] = evenPearson(counts)
		if m == 1 {
			values = append(values, float64(counts[1]))
			continue
		}
		values = append(values, psi[m]-psi[m-1])
		if m > 2 {
			values = append(values, psi[m]-2*psi[m-1]+psi[m-2])
		}
	}
	return values
}

func (t BitDistribution) plain(next func() uint32) []float64 {
	take, dist := bitsOf(next), prob.BinomialDist(64, math.Pow(2, -float64(t.Length)))
	pooled, sum := make([]int64, 65), 0.0
	for rep := range t.Samples {
		counts := make([]int64, 65)
		for range t.Groups {
			var matches uint
			for range 64 {
				matches += bit(take(t.Length) == int(t.value(rep)))
			}
			counts[matches]++
			pooled[matches]++
		}
		sum += pearson(dist, counts, summedFill)
	}
	return []float64{pearson(dist, pooled, wellFilled), sum}
}

func (t LaggedSums) plain(next func() uint32) (values []float64) {
	words, n := draw(next, int64(t.Samples*(t.MaxLag+1))*t.Terms), float64(t.Terms)
	for lag := range t.MaxLag + 1 {
		rest := words
		var zs []float64
		for range t.Samples {
			sum := 0.0
			for range t.Terms {
				sum, rest = sum+(float64(rest[lag])+0.5)/wordRange, rest[lag+1:]
			}
			zs = append(zs, (sum-n/2)/math.Sqrt(n/12))
		}
		values = append(values, meanAndSpread(zs)...)
	}
	return values
}

func (t KolmogorovSmirnov) plain(next func() uint32) []float64 {
	var ps []float64
	for range t.Samples {
		d, n := 0.0, float64(t.Numbers)
		for i, w := range slices.Sorted(slices.Values(draw(next, t.Numbers))) {
			u := float64(w) / wordRange
			d = max(d, u-float64(i)/n, float64(i+1)/n-u)
		}
		ps = append(ps, math.Exp(prob.Kolmogorov(d, t.Numbers).Right))
	}
	return []float64{kit.Uniform("", ps, "").Value}
}

func (t ByteDistribution) plain(next func() uint32) []float64 {
	words, sum := draw(next, 3*t.Triples), 0.0
	for at := range 3 {
		for _, shift := range []int{0, 12, 24} {
			counts := make([]int64, 256)
			for triple := range slices.Chunk(words, 3) {
				counts[triple[at]>>shift&255]++
			}
			sum += evenPearson(counts)
		}
	}
	return []float64{sum}
}

func (t CosinePeak) plain(next func() uint32) []float64 {
	waves, cosines := mat.NewDense(int(t.Blocks), 256, nil), mat.NewDense(256, 256, nil)
	for i := range 256 {
		cosines.Set(i, 0, 1/math.Sqrt2)
		for k := 1; k < 256; k++ {
			cosines.Set(i, k, math.Cos(math.Pi/256*(float64(i)+0.5)*float64(k)))
		}
	}
	for block := range int(t.Blocks) {
		for i := range 256 {
			waves.Set(block, i, float64(bits.RotateLeft32(next(), block/int(t.Blocks/4)*8))+0.5-1<<31)
		}
	}
	var spectra mat.Dense
	spectra.Mul(waves, cosines)
	spectra.Apply(func(_, _ int, x float64) float64 { return math.Abs(x) }, &spectra)
	counts := make([]int64, 256)
	for block := range int(t.Blocks) {
		row := spectra.RawRowView(block)
		counts[slices.Index(row, slices.Max(row))]++
	}
	return []float64{evenPearson(counts)}
}

func (t FillTree) plain(next func() uint32) []float64 {
	sizes, exits := make([]int64, 16), make([]int64, 16)
	for i := range t.Trees {
		keys, node := map[int]uint32{}, 1
		for node < 16 {
			key := bits.RotateLeft32(next(), 1+int(i/(t.Trees/4)))
			for node = 1; node < 16; node = 2*node + int(bit(keys[node] < key)) {
				if _, taken := keys[node]; !taken {
					keys[node] = key
					break
				}
			}
		}
		sizes[len(keys)]++
		exits[node-16]++
	}
	return []float64{pearson(fillDist(4, evenSplit), sizes, wellFilled), evenPearson(exits)}
}

func (t FillTrie) plain(next func() uint32) []float64 {
	sizes, exits := make([]int64, 127), make([]int64, 64)
	var queue []int
	for range t.Trees {
		var marked [128]bool
		for marks := 0; ; marks++ {
			if len(queue) < 6 {
				for w, i := next(), 0; i < 32; i++ {
					queue = append(queue, int(w>>i&1))
				}
			}
			node := 1
			for node == 1 || node < 64 && marked[node] {
				node, queue = 2*node+queue[0], queue[1:]
			}
			if marked[node] {
				sizes[marks]++
				exits[node-64]++
				break
			}
			marked[node] = true
		}
	}
	return []float64{pearson(trieDist(), sizes, wellFilled), evenPearson(exits)}
}

func (t NestedWeights) plain(next func() uint32) (values []float64) {
	words := draw(next, t.Words)
	for size := 2; size <= 1<<t.Sizes; size *= 2 {
		counts := make([]int64, 32*size+1)
		for block := range slices.Chunk(words[:len(words)/size*size], size) {
			ones := 0
			for _, w := range block {
				ones += bits.OnesCount32(w)
			}
			counts[ones]++
		}
		values = append(values, pearson(prob.BinomialDist(32*size, 0.5), counts, wellFilled))
	}
	return values
}
