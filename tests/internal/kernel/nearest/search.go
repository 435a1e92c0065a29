// Package nearest finds the closest pairs among millions of points on a torus.
// Coordinates are words, so the torus is 2^32 long on each axis.
//
// It cuts the torus into slabs along one axis after another. Slabs overlap by the
// radius of the search, so that each close pair is whole in one of them. When a
// cell is small enough, a sweep along a further axis compares each point with the
// next few, eight coordinates at a time.
package nearest

import (
	"context"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/mem"
)

const (
	// MaxDims is the most coordinates that a point may have.
	MaxDims = 32
	// MaxPoints is the most points of a search.
	MaxPoints = 1 << 28
	// GridRadius is the largest radius for which slabs help. Above it a search
	// takes quadratic time.
	GridRadius = (1 << 32) / 6

	// maxSlabBits keeps the write positions of a cut in the cache.
	maxSlabBits = 10
	// A cell is swept when it has at most cellPoints points, and each of them at
	// most about sweepPoints others within the radius along one axis.
	cellPoints, sweepPoints = 8192, 200
	// fewPoints are never cut, however they lie.
	fewPoints = 32
	// stackPerPoint bounds the words that all the cuts in progress hold, as a cut
	// writes each point at most twice and leaves no slab with over 3/4 of them. A
	// sweep takes as many.
	stackPerPoint = 8
	// stackSlack is for the padding of a sweep.
	stackSlack = 256
)

// A Search holds points, and the memory to search them.
type Search struct {
	// Points has the coordinates of each point in turn. The caller fills it.
	Points []uint32

	ctx   context.Context
	dims  int
	ids   []uint32 // 0, 1, 2, …
	stack []uint32
	found pairs
	err   error
}

// Bytes is the memory of a Search for n points.
func Bytes(n, dims int) int64 {
	return 4 * (int64(n)*int64(dims+1+stackPerPoint) + stackSlack + sketchDims)
}

// NewSearch returns a Search for n points. The distance is the L-norm with the
// given power, or for 0 the greatest distance along any axis.
func NewSearch(ctx context.Context, n, dims, norm int) *Search {
	s := &Search{
		// A kernel reads sketchDims words from a point, even if it has fewer.
		Points: mem.Dirty[uint32](ctx, n*dims+sketchDims)[:n*dims],
		ctx:    ctx, dims: dims, found: pairs{norm: norm},
		ids: mem.Dirty[uint32](ctx, n), stack: mem.Dirty[uint32](ctx, stackPerPoint*n+stackSlack),
	}
	for i := range s.ids {
		s.ids[i] = uint32(i)
	}
	return s
}

// Distances returns the least distances between points that are below the radius,
// in rising order, and at most the given number. It may settle for that many that
// are no more than tiny, though others are less. The radius is at most 2^31. The
// only error is that of the context.
func (s *Search) Distances(tiny, radius float64, most int) ([]float64, error) {
	s.found = pairs{norm: s.found.norm, most: most, bound: radius, tiny: tiny, list: s.found.list[:0]}
	s.err = nil
	s.search(cell{ids: s.ids, free: s.stack, most: cellPoints})
	return s.found.distances(), s.err
}

// A cell is the points that are left after some cuts.
type cell struct {
	ids  []uint32
	free []uint32       // the stack that the cuts have left
	used [MaxDims]uint8 // how many leading bits of each coordinate they have used
	axis int            // the next to cut
	most int64          // the most points that are worth a sweep
}

// stopped reports whether the search is over, for good or ill.
func (s *Search) stopped() bool {
	s.err = s.ctx.Err()
	return s.err != nil || s.found.done()
}

// search finds the pairs of a cell. Crowded points shrink the radius as they are
// found, and that allows finer cuts, so no crowd is searched in quadratic time.
func (s *Search) search(c cell) {
	// Uncut counts the axes in a row that were too narrow to cut. After one round
	// of them it is worth trying slabs of half the width.
	for uncut := 0; len(c.ids) > 1 && !s.stopped(); {
		radius := s.found.radius()
		small := max(fewPoints, min(c.most, sweepPoints<<32/(int64(radius)+1)))
		if int64(len(c.ids)) <= small || uncut == 2*s.dims {
			if s.sweep(c, len(c.ids) <= fewPoints || uncut == 2*s.dims) {
				return
			}
			c.most, uncut = min(c.most, int64(len(c.ids)/4)), 0
			continue
		}
		axis := c.axis
		c.axis = (axis + 1) % s.dims
		slabBits := min(maxSlabBits, finestSlabs(radius, uncut >= s.dims)-int(c.used[axis]), max(2, bits.Len64(uint64(2*int64(len(c.ids))/small))))
		if slabBits <= 0 {
			uncut++
			continue
		}
		uncut = 0
		c.used[axis] += uint8(slabBits)
		if s.cut(c, axis, slabBits) {
			return
		}
	}
}

// finestSlabs returns how many leading bits may choose a slab. Narrower slabs
// would share too many of their points.
func finestSlabs(radius uint32, narrow bool) int {
	switch {
	case radius > GridRadius:
		return 0
	case narrow:
		return bits.LeadingZeros32(radius) - 1
	}
	return max(2, bits.LeadingZeros32(radius)-2)
}

// cut searches each slab of a cell, by the last bits that the cell has used of the
// axis. If they barely divide the points, it does nothing and returns false.
func (s *Search) cut(c cell, axis, slabBits int) bool {
	n := len(c.ids)
	coords := c.free[2*n:][:n]
	gather(coords, c.ids, s.Points[axis:], s.dims)
	by := slabs{radius: s.found.radius(), shift: 32 - uint32(c.used[axis]), mask: 1<<slabBits - 1}
	var next [1 << maxSlabBits]uint32
	by.count(&next, coords)
	var total uint32
	for slab, count := range next[:by.mask+1] {
		if int(count) > n/4*3 {
			return false
		}
		next[slab], total = total, total+count
	}
	dealt := c.free[:total]
	by.deal(c.free, &next, c.ids, coords)
	c.free = c.free[total:]
	start := uint32(0)
	for _, end := range next[:by.mask+1] {
		c.ids, start = dealt[start:end], end
		s.search(c)
	}
	return true
}

// slabs put a coordinate in its own slab, and in the next if that is within the
// radius.
type slabs struct{ radius, shift, mask uint32 }

// of returns those two slabs, and 1 if they differ or 0 if they do not.
func (by slabs) of(x uint32) (own, ahead, differ uint32) {
	const all = 1<<maxSlabBits - 1
	// Coarse sources put their points at round numbers. Keep those off the borders.
	x += 0x55555555
	own, ahead = x>>(by.shift&31)&by.mask&all, (x+by.radius)>>(by.shift&31)&by.mask&all
	return own, ahead, (own ^ ahead) & 1
}

func (by slabs) count(counts *[1 << maxSlabBits]uint32, coords []uint32) {
	for _, x := range coords {
		own, ahead, differ := by.of(x)
		counts[own]++
		counts[ahead] += differ
	}
}

// deal writes each id to its slabs, at the places in next. To spare a branch it
// always writes twice, if need be to the same place.
func (by slabs) deal(dst []uint32, next *[1 << maxSlabBits]uint32, ids, coords []uint32) {
	for i, x := range coords[:len(ids)] {
		own, ahead, _ := by.of(x)
		first, second := next[own], next[ahead]
		dst[first], dst[second] = ids[i], ids[i]
		next[own], next[ahead] = first+1, second+1
	}
}

// gather sets dst to the first coordinate of each of the points.
func gather(dst, ids, points []uint32, dims int) {
	for i, id := range ids[:len(dst)] {
		dst[i] = points[int(id)*dims]
	}
}

// Volume returns the share of the torus that is within a distance r ≤ 2^31 of a
// point, in the norm of NewSearch, divided by (r/2^31)^dims.
func Volume(dims, norm int) float64 {
	if norm == 0 {
		return 1
	}
	return math.Pow(math.Gamma(1+1/float64(norm)), float64(dims)) / math.Gamma(1+float64(dims)/float64(norm))
}
