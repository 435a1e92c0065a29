package diehard

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// LaggedSums adds up numbers, and skips a fixed count of them before each (Brown's
// test; rgb_lagged_sum). The sum is nearly normal. For each lag from 0 to MaxLag, the
// statistics are its mean over the samples, and its spread.
//
// All lags start from the same word, so the test reads only what the longest needs.
// The statistics of two lags are therefore not independent.
type LaggedSums struct {
	// Samples is how many sums each lag has, from 20 to 100,000, and Terms is how many
	// numbers each sum has, from 1,000 to 2^31 and no fewer than Samples.
	Samples int
	Terms   int64
	// MaxLag is the most numbers that are skipped, up to 255.
	MaxLag int
}

// About implements [tests.Test].
func (LaggedSums) About() tests.About {
	return tests.About{Name: "LaggedSums", Flaw: tests.UnevenValues, Detects: "a bias or a correlation in numbers taken at a fixed stride"}
}

// Needs implements [tests.Test].
func (t LaggedSums) Needs() (tests.Needs, error) {
	if err := cmp.Or(checkSamples(t.Samples, "Terms", t.Terms, 1<<31), kit.Within("MaxLag", t.MaxLag, 0, 255)); err != nil {
		return tests.Needs{}, err
	}
	return kit.Cost{Words: float64(t.MaxLag+1) * float64(t.Terms), Nanos: 0.6}.Times(t.Samples, "Terms")
}

// Run implements [tests.Test].
func (t LaggedSums) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	needs, err := t.Needs()
	if err != nil {
		return nil, err
	}
	sums := make([]stridedSum, t.MaxLag+1)
	for lag := range sums {
		sums[lag] = stridedSum{stride: lag + 1, skip: lag}
	}
	err = in.Records(needs.Words, 1, func(words []uint32) {
		for lag := range sums {
			sums[lag].add(words, t)
		}
	})
	if err != nil {
		return nil, err
	}
	var stats []tests.Statistic
	for lag, s := range sums {
		name, subject := fmt.Sprintf("LaggedSums lag %d", lag), fmt.Sprintf("the sum of the numbers %d apart", s.stride)
		stats = append(stats, s.done.mean(name, subject), s.done.spread(name+", spread", subject))
	}
	return stats, nil
}

// A stridedSum follows one lag.
type stridedSum struct {
	// skip is the words before the next term.
	stride, skip int
	// The open sample has this sum of so many terms.
	sum   uint64
	terms int64
	done  scores
}

// add takes in the next words, unless it has all the samples of the test.
func (s *stridedSum) add(words []uint32, t LaggedSums) {
	for s.skip < len(words) && int(s.done.count) < t.Samples {
		n := int(min(t.Terms-s.terms, int64((len(words)-s.skip-1)/s.stride+1)))
		s.sum += sumEvery(words[s.skip:][:(n-1)*s.stride+1], s.stride)
		s.skip += n * s.stride
		if s.terms += int64(n); s.terms == t.Terms {
			// The mean of a word is half of 2^32 - 1.
			excess := float64(int64(2*s.sum-uint64(t.Terms)*(wordRange-1))) / (2 * wordRange)
			s.done.add(excess / math.Sqrt(float64(t.Terms)/12))
			s.sum, s.terms = 0, 0
		}
	}
	s.skip = max(s.skip-len(words), 0)
}

func sumEvery(words []uint32, stride int) (sum uint64) {
	for i := uint(0); i < uint(len(words)); i += uint(stride) {
		sum += uint64(words[i])
	}
	return sum
}
