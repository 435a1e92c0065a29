package nearest

import (
	"math/bits"

	"github.com/crush-rng/crush/internal/machine/word"
)

const (
	// A sketch has one byte from each of a point's last sketchDims coordinates.
	sketchDims = 8
	// blockPoints is how many points the kernels compare with their followers at once.
	blockPoints = 16
	// checkPairs is about how many pairs are compared between looks at the context.
	checkPairs = 1 << 22

	eachByte = 0x0101010101010101
	highBits = 0x80 * eachByte
)

// A sketcher makes sketches for one radius. Two points can be within the radius
// only if no bytes of their sketches differ by more than slack, modulo 256.
type sketcher struct {
	shift, slack uint64
	mask         uint64 // the bytes in use
}

func newSketcher(radius uint32, dims int) sketcher {
	// A finer unit rejects more of the pairs that are almost near, but lets more
	// distant ones through by chance. With many coordinates that chance is nothing.
	shift := max(0, min(24, bits.Len32(radius)-min(3, (dims-1)/2)))
	slack := uint64(radius>>shift + 1)
	if slack >= 64 {
		// The comparison has no room for so much slack, so let every pair through.
		return sketcher{}
	}
	return sketcher{uint64(shift), slack, 1<<(8*min(dims, sketchDims)) - 1}
}

// sketchGo sets the sketches of the points, and their coordinates on an axis. It
// is one pass because fetching a point is what costs.
func (k sketcher) sketchGo(sketches []uint64, coords, ids, points []uint32, dims, axis int) {
	for i, id := range ids {
		point := points[int(id)*dims:][:dims]
		var sketch uint64
		for j, x := range point[max(0, dims-sketchDims):] {
			sketch |= uint64(uint8(x>>(k.shift&31))) << (8 * j & 63)
		}
		sketches[i], coords[i] = sketch&k.mask, point[axis]
	}
}

// firstNearGo returns the index of the first of others that may be near a sketch, or
// their number if none is.
func (k sketcher) firstNearGo(sketch uint64, others []uint64) int {
	// The bytes of sketch + slack - other must all be from 0 to 2·slack.
	raised := (sketch&^highBits + k.slack*eachByte) ^ sketch&highBits
	lent, flipped, room := raised|highBits, ^raised, (127-2*k.slack)*eachByte
	for i, other := range others {
		low := lent - other&^highBits
		if ((low&^highBits+room)|(low^flipped^other))&highBits == 0 {
			return i
		}
	}
	return len(others)
}

// sweep finds the pairs of a cell without cutting it further. It gives up, and
// returns false, if further cuts promise to be quicker: when the points crowd on
// the axis, unless it must go on, or when the radius shrinks on the way.
func (s *Search) sweep(c cell, must bool) bool {
	n, radius := len(c.ids), s.found.radius()
	// The sketches need two words for each point and each follower, on an even word.
	free := c.free[len(c.free)%2:]
	room := 4*n + 2*blockPoints
	sketches, ids, coords, scratch := word.Cast[uint64](free[:room]), free[room:][:n], free[room+n:][:n], free[room+2*n:]

	k, unsorted := newSketcher(radius, s.dims), sketches[n:][:n]
	k.sketch(unsorted, coords, c.ids, s.Points, s.dims, c.axis)
	reach := rank(coords, scratch, radius, 32-int(c.used[c.axis]))
	if even := int(uint64(n) * uint64(radius) >> 32); !must && reach > fewPoints+3*even {
		return false
	}
	for i, place := range coords {
		sketches[place], ids[place] = unsorted[i], c.ids[i]
	}
	// The axis is a circle, so the first points follow the last.
	copy(sketches[n:], sketches[:reach])

	stride := 1 + checkPairs/(reach+1)
	for i, checked := 0, 0; i < n && reach > 0; i++ {
		if i += k.skip(sketches[i:], min(n-i, stride), reach); i < n {
			s.follow(k, ids, sketches, i, reach)
		}
		if s.found.done() || n > fewPoints && s.found.radius() < radius-radius/8 {
			return false
		}
		if i-checked >= stride {
			checked = i
			if s.stopped() {
				break
			}
		}
	}
	return true
}

// follow offers the pairs of point i with those of its followers that may be near.
func (s *Search) follow(k sketcher, ids []uint32, sketches []uint64, i, reach int) {
	point := func(id uint32) []uint32 { return s.Points[int(id)*s.dims:][:s.dims] }
	for j, end := i+1, i+1+reach; ; j++ {
		if j += k.firstNear(sketches[i], sketches[j:end]); j == end {
			return
		}
		a, b := ids[i], ids[j%len(ids)]
		s.found.offer(a, b, point(a), point(b))
	}
}

// rank replaces each coordinate by its place in a rough order of their unused low
// bits. It returns how many followers of a point, round the circle, include all
// that are ahead of it by no more than the radius.
func rank(coords, scratch []uint32, radius uint32, unused int) (reach int) {
	// Bins much narrower than the radius, or more than the points, gain nothing.
	// Rather than grow wider than the radius, they wrap around.
	pointBits, radiusBits := bits.Len(uint(len(coords)))-1, bits.Len32(radius)
	widthBits := max(0, radiusBits-5, min(unused-pointBits, radiusBits))
	shift, bins := uint(widthBits)&31, 1<<max(0, min(pointBits, unused-widthBits))
	spanned := min(int(radius>>shift)+2, bins)

	next := scratch[:bins+spanned]
	clear(next)
	for i, x := range coords {
		bin := x >> shift & uint32(bins-1)
		coords[i] = bin
		next[bin]++
	}
	copy(next[bins:], next[:spanned])
	var start, window, widest uint32
	for _, count := range next[:spanned] {
		window += count
	}
	for bin, entering := range next[spanned:] {
		count := next[bin]
		widest, window = max(widest, window), window+entering-count
		next[bin], start = start, start+count
	}
	for i, bin := range coords {
		coords[i] = next[bin]
		next[bin]++
	}
	return int(widest) - 1
}
