package picture

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/crush-rng/crush/internal/math/reduce"
)

// levels is how many values the top 16 bits of an output can take.
const levels = 1 << 16

// A normal (a, b, c) stands for the planes on which ax + by + cz is a whole number,
// give or take a constant.
type normal [3]int

// randuNormal is that of RANDU's 15 planes.
var randuNormal = normal{9, -6, 1}

func (n normal) direction() r3.Vec {
	return r3.Vec{X: float64(n[0]), Y: float64(n[1]), Z: float64(n[2])}
}

// offset returns how far triple i of a sample lies from the first, along the normal.
// The planes are levels apart.
func (n normal) offset(sample []uint16, i int) int {
	sum := 0
	for k, entry := range n {
		sum += entry * (int(sample[i+k]) - int(sample[k]))
	}
	return sum
}

// planes returns how many of the planes hold a triple of a sample.
func (n normal) planes(sample []uint16) int {
	met := map[float64]bool{}
	for i := range len(sample) - 2 {
		met[math.Round(float64(n.offset(sample, i))/levels)] = true
	}
	return len(met)
}

// findNormal looks for planes that hold every triple of a sample, so that they can
// be seen in a source of which nothing else is known.
//
// The product of their normal with the difference of two triples is nearly a whole
// number. That makes it a short vector of the lattice below.
func findNormal(sample []uint16) (normal, bool) {
	const differences, fewest = 16, 64
	if len(sample) < fewest {
		return normal{}, false
	}
	// The values were cut to a multiple of step.
	var used uint16
	for _, v := range sample {
		used |= v
	}
	step := max(int(used&-used), 1)

	rows := make([][]*big.Int, 3+differences)
	for i := range rows {
		for j := range rows {
			entry := 0
			switch {
			case i == j && i < 3:
				entry = step
			case i == j:
				entry = levels
			case i < 3 && j >= 3:
				entry = int(sample[3*(j-2)+i]) - int(sample[i])
			}
			rows[i] = append(rows[i], big.NewInt(int64(entry)))
		}
	}
	shortest, err := reduce.New(rows).Shortest(context.Background())
	if err != nil {
		return normal{}, false
	}
	var n normal
	for i := range n {
		n[i] = int(shortest.Entries[i].Int64()) / step
	}
	if cmp.Or(n[:]...) < 0 {
		n = normal{-n[0], -n[1], -n[2]}
	}
	return n, n.holds(sample, step)
}

// holds reports whether every triple lies on the planes, to within the cut of
// its values, and that cut is fine enough for this to mean something.
func (n normal) holds(sample []uint16, step int) bool {
	slack := (max(n[0], -n[0]) + max(n[1], -n[1]) + max(n[2], -n[2])) * step
	if slack == 0 || slack > levels/8 {
		return false
	}
	for i := range len(sample) - 2 {
		// The conversion leaves the distance to the nearest plane.
		if off := int(int16(n.offset(sample, i))); off > slack || off < -slack {
			return false
		}
	}
	return true
}

// A camera looks at the unit cube from far away.
type camera struct{ right, up r3.Vec }

// edgeOn returns a camera that looks along the planes with a normal, and sees them
// upright. It is tilted, so that the cube does not look flat.
func edgeOn(across r3.Vec) camera {
	across = r3.Unit(across)
	axis := r3.Vec{Z: 1}
	if math.Abs(across.Z) > 0.9 {
		axis = r3.Vec{Y: 1}
	}
	level := r3.Unit(r3.Cross(across, axis))
	upright := r3.Cross(level, across)
	const tilt = 0.4 // radians, as one looks down on a box
	return camera{across, r3.Add(r3.Scale(math.Cos(tilt), upright), r3.Scale(math.Sin(tilt), level))}
}

// see returns where a point of the cube appears. Its centre is at the origin.
func (c camera) see(x, y, z float64) point {
	v := r3.Vec{X: x - 0.5, Y: y - 0.5, Z: z - 0.5}
	return point{r3.Dot(v, c.right), r3.Dot(v, c.up)}
}
