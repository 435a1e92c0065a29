package identify

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/internal/text/number"
)

const (
	// maxLag is the longest lag of the lfib: family.
	maxLag = 50000
	// lagTrials is how many values a pair of lags must fit to be chosen.
	lagTrials = 16
	// lagSlack is how far a value may be from its rule, in units of its last bit.
	// Hidden low bits and a carry each account for one.
	lagSlack = 2
)

// findLagged looks for each value to be the sum or difference of two before it. Wide
// values that are read in halves show twice the lags, so the least show the width.
func findLagged(ctx context.Context, readings []*reading, seed uint64) *Finding {
	var findings []*Finding
	for _, r := range readings {
		rel := r.fitLags(ctx)
		if rel == nil {
			continue
		}
		if f, deviation := r.confirmRelation(Lagged, rel, 1); f != nil && deviation <= lagSlack*r.unit() {
			r.describeLagged(f, rel, seed)
			findings = append(findings, f)
		}
	}
	return simplest(findings, func(f *Finding) int { return f.Long })
}

// fitLags returns the relation of three terms with the shortest long lag, or nil.
func (r *reading) fitLags(ctx context.Context) relation {
	const leastBits = 4
	if r.fit < leastFit {
		return nil
	}
	if r.levels != 0 {
		if rel := r.scanLags(ctx, r.byLevels()); rel != nil {
			return rel
		}
	}
	if r.bits < leastBits {
		return nil
	}
	return r.scanLags(ctx, r.byTopBits())
}

// bucketBits sizes the table of a scan of lags.
const bucketBits = 18

// A lagIndex puts the lags in buckets, by what stands that far before the last fitted
// value. Given a long lag, the signs fix what must stand at the short one, so a table
// finds it without a search.
type lagIndex struct {
	bucket func(lag int) uint64
	// wanted returns the two buckets, often the same, that the short lag may be in.
	wanted func(long int, longSign, shortSign int64) [2]uint64
	// slack is how far a sum may be from 0.
	slack uint64
}

// byTopBits goes by one value, and allows for hidden bits and a carry.
func (r *reading) byTopBits() lagIndex {
	last, slack, shift := r.fit-1, lagSlack*r.unit(), 64-min(r.bits-2, bucketBits)
	return lagIndex{
		bucket: func(lag int) uint64 { return r.values[last-lag] >> shift },
		wanted: func(long int, longSign, shortSign int64) [2]uint64 {
			v := uint64(shortSign) * (r.values[last] - uint64(longSign)*r.values[last-long])
			return [2]uint64{(v - slack) >> shift, (v + slack) >> shift}
		},
		slack: slack,
	}
}

// byLevels goes by a hash of several residues, since one of a small modulus would
// leave too many lags in each bucket.
func (r *reading) byLevels() lagIndex {
	last, m := r.fit-1, int64(r.levels)
	hash := func(residue func(n int) int64) (h uint64) {
		for back := range lagTrials {
			h = (h + uint64(modulo(residue(last-back), m))) * 0x9e3779b97f4a7c15
			h ^= h >> 32
		}
		return h >> (64 - bucketBits)
	}
	index := lagIndex{
		bucket: func(lag int) uint64 { return hash(func(n int) int64 { return int64(r.level(n - lag)) }) },
		wanted: func(long int, longSign, shortSign int64) [2]uint64 {
			h := hash(func(n int) int64 { return shortSign * (int64(r.level(n)) - longSign*int64(r.level(n-long))) })
			return [2]uint64{h, h}
		},
	}
	if r.levels != 1<<r.bits {
		index.slack = lagSlack * r.unit()
	}
	return index
}

// scanLags returns the first relation that an index proposes and that fits the last
// values: more than lagTrials where it can, as values of few bits fit by chance.
func (r *reading) scanLags(ctx context.Context, index lagIndex) relation {
	reach := min(maxLag, r.fit-lagTrials)
	// A bucket is a chain of lags, from newest[bucket] through next, that ends in 0.
	newest, next := make([]int32, 1<<bucketBits), make([]int32, reach+1)
	rel := relation{{0, 1}, {}, {}}
	for long, steps := 1, 0; long <= reach && steps < maxSteps && ctx.Err() == nil; long++ {
		for _, signs := range [][2]int64{{1, 1}, {1, -1}, {-1, 1}} {
			longSign, shortSign := signs[0], signs[1]
			buckets := index.wanted(long, longSign, shortSign)
			for _, bucket := range slices.Compact(buckets[:]) {
				for short := newest[bucket]; short != 0; short, steps = next[short], steps+1 {
					rel[1], rel[2] = term{int(short), -shortSign}, term{long, -longSign}
					if rel.deviation(r.values, max(long, r.fit-8*lagTrials), r.fit, index.slack) <= index.slack {
						return rel
					}
				}
			}
		}
		bucket := index.bucket(long)
		next[long], newest[bucket] = newest[bucket], int32(long)
	}
	return nil
}

// describeLagged tells the operation and the modulus from the last bits of the values.
func (r *reading) describeLagged(f *Finding, rel relation, seed uint64) {
	f.Short, f.Long, f.Operation, f.ShortFirst = rel[1].lag, rel[2].lag, Add, rel[2].factor > 0
	if rel[1].factor != rel[2].factor {
		f.Operation = Subtract
	}
	inexact := 0
	for n := f.Long; n < len(r.values); n++ {
		if rel.at(r.values, n) != 0 {
			inexact++
		}
	}
	// With one bit hidden, a quarter of the sums take a carry from it. With two, it is
	// three eighths, and from there on too near a half to tell.
	const sample = 20000
	share := func(want float64) bool {
		sums := len(r.values) - f.Long
		return sums >= sample && math.Abs(float64(inexact)/float64(sums)-want) < 0.015
	}
	switch {
	case inexact == 0:
		f.Modulus = powerOfTwo(r.bits)
	case r.carries(f, rel):
		f.Modulus, f.Operation = powerOfTwo(r.bits), map[Operation]Operation{Add: AddWithCarry, Subtract: SubtractWithBorrow}[f.Operation]
	default:
		f.Modulus = r.laggedModulus(rel)
		if f.Modulus == nil && share(1.0/4) {
			f.Modulus = powerOfTwo(r.bits + 1)
		} else if f.Modulus == nil && share(3.0/8) {
			f.Modulus = powerOfTwo(r.bits + 2)
		}
	}
	f.Generators = withLags(f)
	if f.Modulus != nil && f.Modulus.Cmp(powerOfTwo(64)) <= 0 && (f.Operation == Add || f.Operation == Subtract) {
		first, second := f.Lags()
		f.Source = fmt.Sprintf("lfib:m=%s,r=%d,s=%d,op=%s", number.Literal(f.Modulus), first, second, f.Operation)
		r.guessSeed(f, seed)
	}
}

// carries reports whether each value's distance from the relation is the carry or
// borrow of the step before.
func (r *reading) carries(f *Finding, rel relation) bool {
	first, second := f.Lags()
	for n := f.Long + 1; n < len(r.values); n++ {
		x, y, carried := r.values[n-1-first], r.values[n-1-second], rel.at(r.values, n-1) != 0
		var want int64
		switch {
		case f.Operation == Add && (x+y < x || carried && x+y+r.unit() == 0):
			want = int64(r.unit())
		case f.Operation == Subtract && (x < y || carried && x == y):
			want = -int64(r.unit())
		}
		if rel.at(r.values, n) != want {
			return false
		}
	}
	return true
}

// laggedModulus returns an m for which the values are residues that obey the relation
// exactly, or nil. They may be scaled to floor(x·2^bits/m), or else be the residues
// themselves, of an m just below a power of two.
func (r *reading) laggedModulus(rel relation) *big.Int {
	const sample = 1 << 18
	if r.bits > 32 {
		return nil
	}
	if r.levels != 0 && r.holdsModulo(rel, rel.span(), r.levels, r.level) {
		return new(big.Int).SetUint64(r.levels)
	}
	for short := uint64(1); short <= lagSlack; short++ {
		if m := 1<<r.bits - short; r.holdsModulo(rel, rel.span(), m, r.integer) {
			return new(big.Int).SetUint64(m)
		}
	}
	m := r.leastScale(0, min(len(r.values), sample), 1<<r.bits-1)
	if m != 0 && r.holdsModulo(rel, rel.span(), m, func(i int) uint64 { return r.unscale(r.integer(i), m) }) {
		return new(big.Int).SetUint64(m)
	}
	return nil
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }
