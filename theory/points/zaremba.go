package points

import (
	"context"
	"math/big"
	"math/bits"

	"github.com/crush-rng/crush/theory/internal/residue"
)

// A ZarembaIndex is the least product of max(1, |h_j|) over the dual vectors h of
// a lattice rule, other than 0. The rule is exact for every wave exp(2πi h·x)
// with a smaller product.
type ZarembaIndex struct {
	Index uint64
	// Vector has that product. It is nil where the index must be 1, as 2^d is
	// more than the number of points.
	Vector []int64
	// Proved is false when the context ended first. Index is then an upper bound.
	Proved bool
}

// Zaremba returns the Zaremba index of a rank-1 lattice rule. In two dimensions
// it is instant, and in more the time grows about as the number of points.
func Zaremba(ctx context.Context, s Set) (ZarembaIndex, error) {
	n, vector, err := ruleOf(s, "the Zaremba index")
	if err != nil {
		return ZarembaIndex{}, err
	}
	if len(vector) >= bits.Len64(n) {
		// Two vectors of zeros and ones agree modulo n, and their difference is dual.
		return ZarembaIndex{Index: 1, Proved: true}, nil
	}
	c := newCross(ctx, n, vector)
	switch len(vector) {
	case 1:
	case 2:
		c.euclid()
	default:
		// Doubling the bound keeps a poor first vector from costing a long walk.
		for c.bound = 1; c.bound < c.best.Index && !c.stopped; {
			c.bound = min(2*c.bound, c.best.Index)
			c.walk(1, 1, 0, true)
		}
	}
	c.best.Proved = !c.stopped
	return c.best, nil
}

// A cross walks the vectors whose entries after the first have a product below a
// bound, and solves for the first.
type cross struct {
	ctx context.Context
	n   uint64
	// z is the rule's vector times a unit, so that z[0] divides n.
	z       []uint64
	period  uint64 // n/z[0]
	h       []int64
	bound   uint64
	best    ZarembaIndex
	steps   uint
	stopped bool
}

func newCross(ctx context.Context, n uint64, vector []uint64) *cross {
	divisor := residue.GCD(n, vector[0])
	c := &cross{ctx: ctx, n: n, period: n / divisor, z: []uint64{divisor}, h: make([]int64, len(vector))}
	unit := uint64(1)
	if c.period > 1 {
		unit = new(big.Int).ModInverse(new(big.Int).SetUint64(vector[0]/divisor), new(big.Int).SetUint64(c.period)).Uint64()
	}
	for residue.GCD(unit, n) > 1 {
		unit += c.period
	}
	for _, z := range vector[1:] {
		c.z = append(c.z, residue.Mul(z, unit, n))
	}
	c.offer(int64(c.period), 1)
	return c
}

// offer considers h with this first entry, given the product of the others.
func (c *cross) offer(first int64, others uint64) {
	high, product := bits.Mul64(uint64(max(first, -first, 1)), others)
	if high == 0 && (product < c.best.Index || c.best.Vector == nil) {
		c.best.Index, c.best.Vector = product, append([]int64{first}, c.h[1:]...)
	}
}

// euclid tries the vectors of Euclid's algorithm. In two dimensions they are all
// those that no other beats in both entries.
func (c *cross) euclid() {
	second := c.z[0] / residue.GCD(c.z[0], c.z[1])
	first := residue.Mul(second, c.n-c.z[1], c.n) / c.z[0]
	previous, current := [2]int64{int64(c.period), 0}, [2]int64{int64(first), int64(second)}
	for {
		c.h[1] = current[1]
		c.offer(current[0], uint64(max(current[1], -current[1])))
		if current[0] == 0 {
			return
		}
		q := previous[0] / current[0]
		previous, current = current, [2]int64{previous[0] - q*current[0], previous[1] - q*current[1]}
	}
}

// walk gives a value other than 0 to each entry from the given one on, in turn.
// Those before have this product, and this sum of h_j·z_j. Since -h is as good as
// h, the leading one is positive.
func (c *cross) walk(from int, product, sum uint64, leading bool) {
	for j := from; j < len(c.z); j++ {
		up, down := sum, sum
		for size := uint64(1); size*product < min(c.bound, c.best.Index) && !c.stopped; size++ {
			up, down = residue.Add(up, c.z[j], c.n), residue.Add(down, c.n-c.z[j], c.n)
			c.h[j] = int64(size)
			c.visit(j, size*product, up)
			if !leading {
				c.h[j] = -int64(size)
				c.visit(j, size*product, down)
			}
		}
		c.h[j] = 0
	}
}

// visit solves for the first entry, and goes on to those after entry j.
func (c *cross) visit(j int, product, sum uint64) {
	if c.steps++; c.steps%(1<<16) == 0 && c.ctx.Err() != nil {
		c.stopped = true
	}
	if multiple := sum / c.z[0]; multiple*c.z[0] == sum {
		first := -int64(multiple)
		if multiple > c.period/2 {
			first += int64(c.period)
		}
		c.offer(first, product)
	}
	c.walk(j+1, product, sum, false)
}
