package monitor

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/monitor/tally"
)

func lagEvidence(k int) tests.Evidence { return tests.Evidence{Lags: []int64{1 << k}} }

// judgeBits judges the most biased bit of the xors.
func (l *longLags) judgeBits() tests.Statistic {
	size := l.Reader.Bits
	var differ []int64
	for k := range l.done {
		differ = append(differ, l.sums[k].differ[:size]...)
	}
	return tally.MostBiasedOfDependent("bits", differ, int64(l.n), func(i int) (tests.Evidence, string) {
		e := lagEvidence(i / size)
		e.Bits = []int{i % size}
		return e, fmt.Sprintf("bit %d differs from the same bit of the value 2^%d before", i%size, i/size)
	})
}

// worstLag judges the lag whose sum lies furthest in either tail. Measure gives the sum in
// standard deviations, and its tails.
func (l *longLags) worstLag(name, subject string, measure func(*lagSums) (float64, prob.Tails)) tests.Statistic {
	worst, value, least := 0, 0.0, 1.0
	for k := range l.done {
		if z, tails := measure(&l.sums[k]); min(tails.Left, tails.Right) < least {
			worst, value, least = k, z, min(tails.Left, tails.Right)
		}
	}
	seen := fmt.Sprintf("for values 2^%d apart, %s is off by %.1f standard deviations", worst, subject, value)
	s := kit.Continuous(name, value, tally.LeastOf(l.done, min(least+math.Ln2, -1e-12)), seen)
	s.Evidence, s.Inexact = lagEvidence(worst), 8/float64(l.n) // the lags share their values
	return s
}

// judgeSpread judges the variance of the Hamming weights of the xors or the differences.
func (l *longLags) judgeSpread(of string, sum func(*lagSums) int64) tests.Statistic {
	size, n := float64(l.Reader.Bits), float64(l.n)
	deviation := math.Sqrt(2 * size * (size - 1)) // of a squared excess, whose mean is the size
	chances, values := prob.BinomialDist(l.Reader.Bits, 0.5), make([]float64, l.Reader.Bits+1)
	for weight := range values {
		excess := 2*float64(weight) - size
		values[weight] = (excess*excess - size) / deviation
	}
	return l.worstLag(of+" weights", "the variance of the Hamming weight of their "+of, func(s *lagSums) (float64, prob.Tails) {
		mean := (float64(sum(s))/n - size) / deviation
		if math.Abs(mean) > 0.5 { // the saddle point may be lost, and such a tail is nil either way
			return mean * math.Sqrt(n), prob.Normal(math.Copysign(0.25, mean) * math.Sqrt(n))
		}
		return mean * math.Sqrt(n), prob.MeanOfDraws(mean, n, values, chances)
	})
}

// judgeProducts judges the correlation of the Hamming weights. Given the earlier values, the
// sum is one of fair signs.
func (l *longLags) judgeProducts() tests.Statistic {
	size, variance := l.Reader.Bits, 1.0
	for _, value := range l.Values[:l.n] {
		excess := 2*bits.OnesCount64(value) - size
		variance += float64(size * excess * excess)
	}
	return l.worstLag("correlation", "the correlation of their Hamming weights", func(s *lagSums) (float64, prob.Tails) {
		z := float64(s.products) / math.Sqrt(variance)
		return z, prob.Normal(z)
	})
}

// judgeRank looks for an xor of the bits of the xors that is constant. The tail is Markov's
// bound on their number, as in [Relations].
func (l *longLags) judgeRank() tests.Statistic {
	size := l.Reader.Bits
	for k := range l.done {
		lack := 0
		for _, vector := range l.sums[k].basis[:size] {
			if vector == 0 {
				lack++
			}
		}
		if lack > 0 {
			bound := -float64(rankValues-1-size)*math.Ln2 + math.Log(float64(l.done))
			s := kit.Discrete("rank", float64(lack), prob.Tails{Right: bound}, fmt.Sprintf("an xor of the bits of a value always follows from that of the value 2^%d before", k))
			s.Evidence = lagEvidence(k)
			return s
		}
	}
	return kit.Discrete("rank", 0, prob.Tails{}, "no xor of the bits of a value follows from that of a value 2^k before")
}
