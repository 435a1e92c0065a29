//go:build !amd64 || purego

package nearest

func (k sketcher) sketch(sketches []uint64, coords, ids, points []uint32, dims, axis int) {
	k.sketchGo(sketches, coords, ids, points, dims, axis)
}

func (sketcher) skip([]uint64, int, int) int { return 0 }

func (k sketcher) firstNear(sketch uint64, others []uint64) int { return k.firstNearGo(sketch, others) }
