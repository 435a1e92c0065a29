//go:build !purego

package nearest

import "github.com/crush-rng/crush/internal/machine/cpu"

//go:noescape
func sketchAVX2(sketches *uint64, coords *uint32, ids []uint32, sketched, axis *uint32, dims int, shift, mask uint64)

//go:noescape
func skipAVX512(sketches *uint64, n, reach int, slack uint64) int

//go:noescape
func skipAVX2(sketches *uint64, n, reach int, slack uint64) int

//go:noescape
func passFarAVX2(sketch uint64, others []uint64, slack uint64) int

func (k sketcher) firstNear(sketch uint64, others []uint64) int {
	passed := 0
	if cpu.AVX2 {
		passed = passFarAVX2(sketch, others, k.slack)
	}
	return passed + k.firstNearGo(sketch, others[passed:])
}

func (k sketcher) sketch(sketches []uint64, coords, ids, points []uint32, dims, axis int) {
	if !cpu.AVX2 {
		k.sketchGo(sketches, coords, ids, points, dims, axis)
		return
	}
	sketchAVX2(&sketches[0], &coords[0], ids, &points[max(0, dims-sketchDims)], &points[axis], dims, k.shift, k.mask)
}

// skip returns a number of leading sketches that are near none of their followers.
// It looks at the first n, rounded up to whole blocks.
func (k sketcher) skip(sketches []uint64, n, reach int) int {
	_ = sketches[n+blockPoints-2+reach]
	switch {
	case cpu.AVX512:
		return skipAVX512(&sketches[0], n, reach, k.slack)
	case cpu.AVX2:
		return skipAVX2(&sketches[0], n, reach, k.slack)
	}
	return 0
}
