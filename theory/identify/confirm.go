package identify

import (
	"math"
	"math/bits"
	"slices"
)

// significance is the p-value below which a rule is a finding. With seven searches,
// it keeps the chance of any false finding under 1e-10.
const significance = 1e-11

// confirmed returns a finding for a rule that held on all the held-back values, or
// nil if chance could explain that. LogChance is the logarithm of the chance that
// one uniform value fits, whatever came before it. Rules is the most that the
// search puts to one reading.
func (r *reading) confirmed(kind Kind, logChance float64, rules int) *Finding {
	candidates := rules * maxReadings
	logP := float64(float64(r.held())*(logChance+r.logExcess)) + math.Log(float64(candidates))
	if logP >= math.Log(significance) {
		return nil
	}
	return &Finding{Kind: kind, Width: r.width, Bits: r.bits, Bare: r.logExcess > 0, Confirmed: r.held(), Candidates: candidates, LogP: logP}
}

// A relation is a sum of multiples of values, modulo 1, that should be near 0. Its
// first term has lag 0 and its last has the longest.
type relation []term

// A term is a multiple of the value lag places back.
type term struct {
	lag    int
	factor int64
}

// loosest is the distance from 0, as a fraction of 2^64, past which a relation is
// not said to hold.
const loosest = 1 << 62

// relationOf returns the relation of a vector whose last entry is that of the newest
// value.
func relationOf(h []int64) relation {
	var rel relation
	for i, x := range slices.Backward(h) {
		rel = append(rel, term{len(h) - 1 - i, x})
	}
	return rel
}

func (rel relation) span() int { return rel[len(rel)-1].lag }

// at returns the sum that ends at value n, as a signed fraction of 2^64.
func (rel relation) at(values []uint64, n int) int64 {
	var sum int64
	for _, t := range rel {
		sum += t.factor * int64(values[n-t.lag])
	}
	return sum
}

// deviation returns the farthest that the sums which end at the values from first to
// end stray from 0. It stops at one that is past the limit.
func (rel relation) deviation(values []uint64, first, end int, limit uint64) uint64 {
	var worst uint64
	for n := first; n < end && worst <= limit; n++ {
		sum := uint64(rel.at(values, n))
		worst = max(worst, min(sum, -sum))
	}
	return worst
}

// logChance returns the logarithm of the chance that a uniform value of so many bits
// brings the sum within a distance of 0. Given the values before it, the sum is
// uniform on a grid, so the chances of successive sums multiply. It is exact if the
// first factor is odd, and otherwise errs high by at most a point of the grid.
func (rel relation) logChance(distance uint64, valueBits int) float64 {
	gridBits := valueBits - bits.TrailingZeros64(uint64(rel[0].factor))
	if gridBits <= 0 || distance > loosest {
		return 0
	}
	points := 2*distance>>(64-gridBits) + 1
	return math.Log(math.Ldexp(float64(points), -gridBits))
}

// confirmRelation puts a relation to the held-back values.
func (r *reading) confirmRelation(kind Kind, rel relation, rules int) (f *Finding, deviation uint64) {
	deviation = rel.deviation(r.values, r.fit, len(r.values), loosest)
	return r.confirmed(kind, rel.logChance(deviation, r.bits), rules), deviation
}
