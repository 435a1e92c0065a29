package identify

import "slices"

const (
	// maxLevelsLog2 bounds the moduli whose residues are restored from the values.
	maxLevelsLog2 = 24
	// maxSteps bounds a scan whose length depends on the values.
	maxSteps = 20_000_000
)

// findLevels returns the least m, up to 2^maxLevelsLog2, for which the last fitted
// values are all some floor(x·2^bits/m), or 0.
func (r *reading) findLevels() uint64 {
	// A finer grid than spareBits leave would fit some values by chance.
	const sample, spareBits = 4096, 4
	if r.fit < leastFit || r.bits > 32 {
		return 0
	}
	if r.bits > spareBits {
		if m := r.leastScale(max(0, r.fit-sample), r.fit, 1<<min(r.bits-spareBits, maxLevelsLog2)); m != 0 {
			return m
		}
	}
	if r.bits <= maxLevelsLog2 {
		return 1 << r.bits
	}
	return 0
}

// leastScale returns the least m, up to most, for which the values from first to end
// are all some floor(x·2^bits/m), or 0. A small value that rules out one m rules out
// a long run of them, so the scan goes in leaps.
func (r *reading) leastScale(first, end int, most uint64) uint64 {
	values := make([]uint64, end-first)
	for i := range values {
		values[i] = r.integer(first + i)
	}
	slices.Sort(values)
	values = slices.Compact(values)
	m := uint64(2)
	for i, steps := 0, 0; m <= most && steps < maxSteps; steps++ {
		if i == len(values) {
			return m
		}
		v := values[i]
		if scaled := r.unscale(v, m) << r.bits; scaled < (v+1)*m {
			i++
		} else {
			m, i = scaled/(v+1)+1, 0
		}
	}
	return 0
}

// unscale returns the least x for which floor(x·2^bits/m) is at least v.
func (r *reading) unscale(v, m uint64) uint64 { return (v*m + 1<<r.bits - 1) >> r.bits }

// level returns value i as a residue modulo the reading's levels.
func (r *reading) level(i int) uint64 { return r.unscale(r.integer(i), r.levels) }

// holdsModulo reports whether the sums of a relation, from the one that ends at value
// first, are multiples of m when each value is taken as its residue.
func (r *reading) holdsModulo(rel relation, first int, m uint64, residue func(i int) uint64) bool {
	for n := first; n < len(r.values); n++ {
		var sum int64
		for _, t := range rel {
			sum += t.factor * int64(residue(n-t.lag))
		}
		if sum%int64(m) != 0 {
			return false
		}
	}
	return true
}
