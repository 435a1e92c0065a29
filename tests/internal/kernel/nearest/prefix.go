package nearest

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/tests/internal/kernel/radix"
)

// matchBatch is how many points get their keys between looks at the context.
const matchBatch = 1 << 12

// A Matcher finds the points that share the most leading bits in all coordinates.
//
// It interleaves the bits of each point into a key, and sorts the keys, which puts
// the best pair side by side. Points with equal keys go on to another round, with
// a key made of the number of their group and their next bits.
type Matcher struct {
	// Points has the coordinates of each point in turn. The caller fills it, and
	// Longest overwrites it.
	Points []uint32

	ctx        context.Context
	dims       int
	bag        *radix.Bag
	keys, tied []uint64
	spread     [256]uint64 // a byte, with its bits dims apart
}

// MatcherBytes is the memory of a Matcher for n points.
func MatcherBytes(n, dims int) int64 { return int64(n)*int64(4*dims+12) + radix.BagBytes(n) }

// NewMatcher returns a Matcher for n points.
func NewMatcher(ctx context.Context, n, dims int) *Matcher {
	m := &Matcher{
		Points: mem.Dirty[uint32](ctx, n*dims), ctx: ctx, dims: dims,
		bag: radix.NewBag(ctx, n), keys: mem.Dirty[uint64](ctx, n), tied: mem.Dirty[uint64](ctx, n/2),
	}
	for b := range m.spread {
		for bit := range 8 {
			m.spread[b] |= uint64(b>>bit&1) << (bit * dims)
		}
	}
	return m
}

// Longest returns the most leading bits that any two points share in every
// coordinate. Repeats is the number of points less the number of distinct ones.
// The only error is that of the context.
func (m *Matcher) Longest() (shared int, repeats int64, err error) {
	keys, groupBits := m.keys, 0
	for {
		step := min(32-shared, (64-groupBits)/m.dims)
		for first := 0; first < len(keys) && m.ctx.Err() == nil; first += matchBatch {
			batch := keys[first:min(first+matchBatch, len(keys))]
			m.interleave(batch, m.Points[first*m.dims:], groupBits, shared, step)
			m.bag.Add(batch, 1)
		}
		least, repeats, tied, err := m.compare()
		if err != nil {
			return 0, 0, err
		}
		if repeats == 0 {
			return shared + (bits.LeadingZeros64(least)-groupBits)/m.dims, 0, nil
		}
		if shared += step; shared == 32 {
			return shared, repeats, nil
		}
		groupBits = bits.Len(uint(len(tied) - 1))
		keys = m.regroup(keys, tied, groupBits)
	}
}

// interleave keeps the leading groupBits of each key, and follows them with step
// bits of each coordinate, those after the first shared.
func (m *Matcher) interleave(keys []uint64, points []uint32, groupBits, shared, step int) {
	group := ^uint64(0) << (64 - groupBits)
	for i := range keys {
		keys[i] &= group
	}
	dims, free := m.dims, 64-groupBits-step*m.dims
	for axis := range dims {
		for low := 0; low < step; low += 8 {
			from, mask := uint(32-shared-step+low), uint8(1<<min(8, step-low)-1)
			to := uint(free + low*dims + axis)
			for i := range keys {
				keys[i] |= m.spread[uint8(points[i*dims+axis]>>(from&31))&mask] << (to & 63)
			}
		}
	}
}

// compare empties the bag. It returns the least exclusive or of two keys, how many
// keys equal the one before, and each key that is repeated, in rising order.
func (m *Matcher) compare() (least uint64, repeats int64, tied []uint64, err error) {
	least, tied = math.MaxUint64, m.tied[:0]
	var last uint64
	started := false
	err = m.bag.Sorted(func(piece []uint64) {
		if !started {
			last, piece, started = piece[0], piece[1:], true
		}
		for _, key := range piece {
			if key == last {
				repeats++
				if len(tied) == 0 || tied[len(tied)-1] != key {
					tied = append(tied, key)
				}
			}
			least, last = min(least, key^last), key
		}
	})
	return least, repeats, tied, cmp.Or(err, m.ctx.Err())
}

// regroup keeps the points whose keys are tied, and gives them keys that start
// with their place in tied.
func (m *Matcher) regroup(keys, tied []uint64, groupBits int) []uint64 {
	kept := keys[:0]
	for i, key := range keys {
		if i%matchBatch == 0 && m.ctx.Err() != nil {
			break
		}
		if group, ok := slices.BinarySearch(tied, key); ok {
			copy(m.Points[len(kept)*m.dims:], m.Points[i*m.dims:][:m.dims])
			kept = append(kept, uint64(group)<<(64-groupBits))
		}
	}
	return kept
}
