package nist

import (
	"math"
	"slices"
	"strings"
)

// The plain definitions take a sequence as text, and follow the standard's words.

func draw(next func() uint32, n int) string {
	text := make([]byte, 0, n+32)
	for len(text) < n {
		for w, bit := next(), 31; bit >= 0; bit-- {
			text = append(text, '0'+byte(w>>bit&1))
		}
	}
	return string(text[:n])
}

func blocksOf(text string, size int) (blocks []string) {
	for ; len(text) >= size; text = text[size:] {
		blocks = append(blocks, text[:size])
	}
	return blocks
}

func square(x float64) float64 { return x * x }

func share(text string) float64 { return float64(strings.Count(text, "1")) / float64(len(text)) }

// chiSquare puts each outcome in a class, the outer ones of which are open.
func chiSquare(outcomes []int, chances ...float64) float64 {
	counts, sum := make([]float64, len(chances)), 0.0
	for _, o := range outcomes {
		counts[min(max(o, 0), len(chances)-1)]++
	}
	for i, p := range chances {
		expected := p * float64(len(outcomes))
		sum += square(counts[i]-expected) / expected
	}
	return sum
}

func byBlock(text string, size int, measure func(block string) int) (outcomes []int) {
	for _, block := range blocksOf(text, size) {
		outcomes = append(outcomes, measure(block))
	}
	return outcomes
}

func partialSums(text string) []int {
	sums, sum := make([]int, len(text)), 0
	for i, c := range text {
		sum += 2*int(c-'0') - 1
		sums[i] = sum
	}
	return sums
}

func circularCounts(text string, size int) map[string]float64 {
	counts, wrapped := map[string]float64{}, text+text[:size]
	for i := range len(text) {
		counts[wrapped[i:i+size]]++
	}
	return counts
}

func plainFrequency(text string) []float64 {
	return []float64{(2*share(text) - 1) * math.Sqrt(float64(len(text)))}
}

func plainBlockFrequency(text string, size int) []float64 {
	sum := 0.0
	for _, block := range blocksOf(text, size) {
		sum += 4 * float64(size) * square(share(block)-0.5)
	}
	return []float64{sum}
}

func plainCumulativeSums(text string) (far []float64) {
	backwards := []byte(text)
	slices.Reverse(backwards)
	for _, sums := range [][]int{partialSums(text), partialSums(string(backwards))} {
		far = append(far, float64(max(slices.Max(sums), -slices.Min(sums))))
	}
	return far
}

func plainRuns(text string) []float64 {
	runs, n, p := float64(1+strings.Count(text, "01")+strings.Count(text, "10")), float64(len(text)), share(text)
	return []float64{(runs - 2*n*p*(1-p)) / (2 * math.Sqrt(n) * p * (1 - p))}
}

func plainLongestRun(text string) []float64 {
	size, first, chances := runClasses(len(text))
	return []float64{chiSquare(byBlock(text, size, func(block string) int {
		return len(slices.Max(strings.Split(block, "0"))) - first
	}), chances...)}
}

func plainFFT(text string) []float64 {
	n, below := len(text), 0.0
	roots := make([]complex128, n)
	for i := range roots {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		roots[i] = complex(cos, sin)
	}
	for k := range n / 2 {
		var f complex128
		for j, c := range text {
			f += complex(float64(2*(c-'0')-1), 0) * roots[j*k%n]
		}
		if math.Hypot(real(f), imag(f)) < math.Sqrt(math.Log(20)*float64(n)) {
			below++
		}
	}
	return []float64{(below - 0.95*float64(n/2)) / math.Sqrt(peakVariance*float64(n/2))}
}

func plainNonOverlapping(text string, templates []string) (values []float64) {
	m, size := float64(len(templates[0])), len(text)/8
	mean, variance := (float64(size)-m+1)/math.Exp2(m), float64(size)*(1/math.Exp2(m)-(2*m-1)/math.Exp2(2*m))
	for _, template := range templates {
		sum := 0.0
		for _, block := range blocksOf(text, size)[:8] {
			sum += square(float64(strings.Count(block, template))-mean) / variance
		}
		values = append(values, sum)
	}
	return values
}

func plainOverlapping(text string, size int) []float64 {
	return []float64{chiSquare(byBlock(text, 1032, func(block string) (matches int) {
		for run := range strings.SplitSeq(block, "0") {
			matches += max(0, len(run)-size+1)
		}
		return matches
	}), exactOverlaps(size)...)}
}

// plainUniversal is for blocks of six bits.
func plainUniversal(text string) []float64 {
	last, sum, k := map[string]int{}, 0.0, 0.0
	for i, block := range blocksOf(text, 6) {
		if i >= 640 {
			sum, k = sum+math.Log2(float64(i+1-last[block])), k+1
		}
		last[block] = i + 1
	}
	c := 0.7 - 0.8/6 + (4+32.0/6)*math.Pow(k, -0.5)/15
	return []float64{(sum/k - 5.2177052) / (c * math.Sqrt(2.954/k))}
}

func plainEntropy(text string, size int) []float64 {
	n := float64(len(text))
	phi := func(size int) (sum float64) {
		for _, count := range circularCounts(text, size) {
			sum += count / n * math.Log(count/n)
		}
		return sum
	}
	return []float64{2 * n * (math.Ln2 - phi(size) + phi(size+1))}
}

func plainSerial(text string, size int) []float64 {
	n := float64(len(text))
	psi := func(size int) (sum float64) {
		for _, count := range circularCounts(text, size) {
			sum += count * count
		}
		return math.Ldexp(sum, size)/n - n
	}
	return []float64{psi(size) - psi(size-1), psi(size) - 2*psi(size-1) + psi(size-2)}
}

// plainExcursions gives, for each point, the value that judge makes of the visits
// that each cycle pays it. A line that does not apply has the number of cycles.
func plainExcursions(text string, reach int, judge func(distance float64, visits []int) float64) (values []float64) {
	sums := partialSums(text)
	if sums[len(sums)-1] != 0 {
		sums = append(sums, 0)
	}
	for point := -reach; point <= reach; point++ {
		var visits []int
		open := 0
		for _, sum := range sums {
			switch sum {
			case 0:
				visits, open = append(visits, open), 0
			case point:
				open++
			}
		}
		if point != 0 && len(visits) < 500 {
			values = append(values, float64(len(visits)))
		} else if point != 0 {
			values = append(values, judge(math.Abs(float64(point)), visits))
		}
	}
	return values
}

func cycleFit(distance float64, visits []int) float64 {
	p := 1 / (2 * distance)
	q := 1 - p
	return chiSquare(visits, q, p*p, p*p*q, p*p*q*q, p*p*q*q*q, p*q*q*q*q)
}

func visitScore(distance float64, visits []int) float64 {
	excess := 0
	for _, n := range visits {
		excess += n - 1
	}
	return float64(excess) / math.Sqrt(float64(len(visits))*(4*distance-2))
}

func plainRank(text string) []float64 {
	return []float64{chiSquare(byBlock(text, 1024, func(block string) int {
		var basis []uint32
		for _, digits := range blocksOf(block, 32) {
			var row uint32
			for _, c := range digits {
				row = 2*row + uint32(c-'0')
			}
			for _, b := range basis {
				row = min(row, row^b)
			}
			if row != 0 {
				basis = append(basis, row)
			}
		}
		return len(basis) - 30
	}), 0.1336357146729, 0.5775761901732, 0.2887880951539)}
}

// berlekampMassey returns the linear complexity of a block.
func berlekampMassey(block string) int {
	current, previous := make([]byte, len(block)+1), make([]byte, len(block)+1)
	current[0], previous[0] = 1, 1
	length, changed := 0, -1
	for n := range len(block) {
		var discrepancy byte
		for i := range length + 1 {
			discrepancy ^= current[i] & block[n-i]
		}
		if discrepancy == 1 {
			before := slices.Clone(current)
			for i := n - changed; i < len(current); i++ {
				current[i] ^= previous[i-n+changed]
			}
			if 2*length <= n {
				length, changed, previous = n+1-length, n, before
			}
		}
	}
	return length
}

func plainLinearComplexity(text string, size int) []float64 {
	sign := math.Pow(-1, float64(size))
	mean := float64(size)/2 + (9-sign)/36
	return []float64{chiSquare(byBlock(text, size, func(block string) int {
		return 3 + int(math.Round(sign*(float64(berlekampMassey(block))-mean)+2.0/9))
	}), 1.0/96, 0.03125, 0.125, 0.5, 0.25, 0.0625, 1.0/48)}
}
