package suites

import (
	"math/bits"

	"github.com/crush-rng/crush/tests"
)

const (
	// defaultBitsSize is the 2^25 bits at which the bit batteries are usually quoted.
	defaultBitsSize = 1 << 25 / 8
	// mostBitsSize is the most that they take, which keeps their arithmetic in range.
	mostBitsSize = 1 << 50
)

// parts are a sample cut into equal replications.
type parts struct {
	reps int
	each int64
}

// cut makes the fewest replications that are each smaller than the limit.
func cut(total, limit int64) parts {
	reps := 1 + total/limit
	return parts{int(reps), total / reps}
}

// atMost drops the replications past a number.
func (p parts) atMost(reps int) parts { return parts{min(p.reps, reps), p.each} }

// from returns the test if its size is at least the least, and else no test.
func from(least, size int64, test tests.Test) tests.Test {
	if size < least {
		return nil
	}
	return test
}

// log2 rounds down.
func log2(n int64) int { return bits.Len64(uint64(n)) - 1 }
