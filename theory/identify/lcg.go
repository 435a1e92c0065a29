package identify

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/crush-rng/crush/internal/text/number"
)

// An orbit is an LCG as its differences show it. The value at some start, as a
// fraction, moves on by step/modulus, and each step is multiplier times the last.
//
// That leaves the first value open. It may even lie between the multiples of
// 1/modulus, since the differences of an LCG can share a factor with its modulus.
type orbit struct {
	modulus, multiplier, step *big.Int
	start                     int
}

// recoverLCG returns the LCG whose dual lattice, in some dimensions, the vectors span.
// It is nil if they are too few, or those of a longer recurrence.
func (r *reading) recoverLCG(ctx context.Context, duals [][]int64, dimensions int) *Finding {
	o, ok := r.fitCounter()
	if !ok && len(duals) == dimensions {
		o, ok = r.fitOrbit(duals)
	}
	if !ok {
		return nil
	}
	// The fitted values leave less than a unit of room for the first, so the orbit
	// allows each held-back value at most two outcomes.
	first, ok := o.firstValue(ctx, r)
	if !ok {
		return nil
	}
	f := r.confirmed(LCG, float64(1-r.bits)*math.Ln2, len(rungs))
	if f == nil {
		return nil
	}
	g, others := o.constants(first)
	f.Modulus, f.Multiplier, f.Increment, f.OtherIncrements = g.m, g.a, g.c, others
	f.ModulusBits = new(big.Int).Sub(g.m, big.NewInt(1)).BitLen()
	f.Source = fmt.Sprintf("lcg:m=%s,a=%v,c=%v", number.Literal(g.m), g.a, g.c)
	f.Generators, f.Carry = withConstants(g), r.carryForm(g)
	if seed := o.rewind(g); seed != nil && seed.IsUint64() {
		r.trySeed(f, seed.Uint64())
	}
	return f
}

// fitCounter returns the orbit of values that move by a constant. One of their dual
// vectors is as long as the modulus, so reduction does not find them all.
func (r *reading) fitCounter() (orbit, bool) {
	start, secondDifference := r.settled(), relation{{0, 1}, {1, -2}, {2, 1}}
	step := (r.values[start+1] - r.values[start]) >> (64 - r.bits)
	if step == 0 || secondDifference.deviation(r.values, start+2, r.fit, 0) != 0 {
		return orbit{}, false
	}
	zeros := bits.TrailingZeros64(step)
	return orbit{powerOfTwo(r.bits - zeros), big.NewInt(1), new(big.Int).SetUint64(step >> zeros), start}, true
}

// fitOrbit restores the hidden bits of one window of differences. Their product with
// each dual vector is a whole number, which rounding gives, and so they solve a
// system of linear equations.
func (r *reading) fitOrbit(duals [][]int64) (orbit, bool) {
	start := r.settled()
	system := make([][]*big.Int, len(duals))
	for i, h := range duals {
		sum := powerOfTwo(63) // so that the shift rounds to the nearest
		for j, x := range h {
			difference := new(big.Int).SetUint64(r.values[start+j+1] - r.values[start+j])
			system[i] = append(system[i], big.NewInt(x))
			sum.Add(sum, difference.Mul(difference, system[i][j]))
		}
		system[i] = append(system[i], sum.Rsh(sum, 64))
	}
	steps, m := solve(system)
	if m == nil || m.BitLen() < 2 {
		return orbit{}, false
	}
	a := new(big.Int).ModInverse(steps[0], m)
	if a == nil {
		return orbit{}, false
	}
	return orbit{modulus: m, multiplier: mulMod(a, steps[1], m), step: steps[0].Mod(steps[0], m), start: start}, true
}

// solve returns the solution of a square system, whose last column is its right side,
// over the least common denominator. That is nil if there is no single solution. This
// is Bareiss's elimination, in which every division is exact.
func solve(system [][]*big.Int) (numerators []*big.Int, denominator *big.Int) {
	n, previous, product := len(system), big.NewInt(1), new(big.Int)
	for k := range n {
		pivot := slices.IndexFunc(system[k:], func(row []*big.Int) bool { return row[k].Sign() != 0 })
		if pivot < 0 {
			return nil, nil
		}
		system[k], system[k+pivot] = system[k+pivot], system[k]
		for i, row := range system {
			for j := k + 1; j <= n && i != k; j++ {
				row[j].Mul(row[j], system[k][k]).Sub(row[j], product.Mul(row[k], system[k][j])).Quo(row[j], previous)
			}
		}
		previous = system[k][k]
	}
	common := new(big.Int).Set(previous)
	for _, row := range system {
		common.GCD(nil, nil, common, row[n])
	}
	if previous.Sign() < 0 {
		common.Neg(common)
	}
	for _, row := range system {
		numerators = append(numerators, row[n].Quo(row[n], common))
	}
	return numerators, previous.Quo(previous, common)
}

// A span is the fractions from low/scale up to, but not including, high/scale.
type span struct{ low, high, scale *big.Int }

// states returns the first x for which x/m is in the span, and the first past it.
func (s span) states(m *big.Int) (first, end *big.Int) {
	ceiling := func(numerator *big.Int) *big.Int {
		x := new(big.Int).Mul(numerator, m)
		return x.Neg(x).Div(x, s.scale).Neg(x)
	}
	return ceiling(s.low), ceiling(s.high)
}

// firstValue returns where the orbit must start to give every later value exactly, or
// false if it cannot.
func (o orbit) firstValue(ctx context.Context, r *reading) (span, bool) {
	// All is counted in units of 1/(modulus·2^bits), in which a value is modulus wide.
	scale := new(big.Int).Lsh(o.modulus, uint(r.bits))
	origin := new(big.Int).SetUint64(r.integer(o.start))
	origin.Mul(origin, o.modulus)
	least, most, step := new(big.Int), new(big.Int), new(big.Int).Set(o.step)
	var moved, offset, value, scratch, quotient big.Int
	half := new(big.Int).Rsh(scale, 1)
	for n := o.start + 1; n < len(r.values); n++ {
		if moved.Add(&moved, step); moved.Cmp(o.modulus) >= 0 {
			moved.Sub(&moved, o.modulus)
		}
		quotient.QuoRem(scratch.Mul(step, o.multiplier), o.modulus, step)
		// The offset is where this value says that the first began, from the origin.
		value.SetUint64((r.values[n] - r.values[o.start]) >> (64 - r.bits))
		offset.Sub(offset.Mul(&value, o.modulus), scratch.Lsh(&moved, uint(r.bits)))
		if offset.CmpAbs(half) > 0 {
			offset.Sub(&offset, scratch.Mul(scale, big.NewInt(int64(offset.Sign()))))
		}
		if offset.Cmp(most) > 0 {
			most.Set(&offset)
		} else if offset.Cmp(least) < 0 {
			least.Set(&offset)
		}
		if scratch.Sub(most, least).Cmp(o.modulus) >= 0 || n%4096 == 0 && ctx.Err() != nil {
			return span{}, false
		}
	}
	return span{most.Add(most, origin), least.Add(least, origin).Add(least, o.modulus), scale}, true
}

// constants are x = a·x + c mod m, with the state x at the start of an orbit.
type constants struct{ m, a, c, x *big.Int }

// constants returns the likeliest LCG that follows the orbit from within a span, and
// whether it is an arbitrary choice among increments.
func (o orbit) constants(first span) (g constants, others bool) {
	for _, known := range knownLCGs() {
		if g, ok := o.withIncrement(known, first); ok {
			return g, false
		}
	}
	if g, ok := o.multiplicative(first); ok {
		return g, false
	}
	if g, ok := o.withIncrement(constants{m: o.modulus, a: o.multiplier, c: big.NewInt(1)}, first); ok {
		return g, false
	}
	// Take the least multiple of the modulus that has a state in the span. Doubling
	// must come to one, as the ends of the span are multiples of 1/(modulus·2^bits).
	// A power of two only doubles.
	const countTo = 1 << 12
	binary := o.modulus.Cmp(powerOfTwo(o.modulus.BitLen()-1)) == 0
	for factor := big.NewInt(1); ; {
		m := new(big.Int).Mul(o.modulus, factor)
		if x, end := first.states(m); x.Cmp(end) < 0 {
			c := new(big.Int).Sub(o.second(m, x), mulMod(o.multiplier, x, m))
			return constants{m, o.multiplier, c.Mod(c, m), x}, end.Sub(end, x).BitLen() > 1
		}
		if !binary && factor.Cmp(big.NewInt(countTo)) < 0 {
			factor.Add(factor, big.NewInt(1))
		} else {
			factor.Lsh(factor, 1)
		}
	}
}

// stepIn returns the first step as a residue of a multiple of the modulus.
func (o orbit) stepIn(m *big.Int) *big.Int {
	step := new(big.Int).Quo(m, o.modulus)
	return step.Mul(step, o.step)
}

// second returns the state after x, modulo a multiple of the modulus.
func (o orbit) second(m, x *big.Int) *big.Int {
	next := o.stepIn(m)
	return next.Add(next, x).Mod(next, m)
}

// withIncrement gives a state to some constants, if they can follow the orbit.
func (o orbit) withIncrement(g constants, first span) (constants, bool) {
	if new(big.Int).Mod(g.m, o.modulus).Sign() != 0 || new(big.Int).Mod(g.a, o.modulus).Cmp(o.multiplier) != 0 {
		return g, false
	}
	step := o.stepIn(g.m)
	low, end := first.states(g.m)
	g.x = rootBetween(new(big.Int).Sub(g.a, big.NewInt(1)), step.Sub(step, g.c), g.m, low, end)
	return g, g.x != nil
}

// multiplicative returns an LCG without an increment that follows the orbit. The
// differences of such a one hide the factor that its modulus shares with a-1.
func (o orbit) multiplicative(first span) (constants, bool) {
	less := new(big.Int).Sub(o.multiplier, big.NewInt(1))
	m := new(big.Int).GCD(nil, nil, less, o.modulus)
	m.Mul(m, o.modulus)
	low, end := first.states(m)
	x := rootBetween(less, o.stepIn(m), o.modulus, low, end)
	// Where a-1 shares much with the modulus, some root is there by chance.
	if x == nil || new(big.Int).Quo(m, o.modulus).BitLen() > 8 {
		return constants{}, false
	}
	inverse := new(big.Int).ModInverse(x, m)
	if inverse == nil {
		return constants{}, false
	}
	return o.withIncrement(constants{m: m, a: mulMod(inverse, o.second(m, x), m), c: new(big.Int)}, first)
}

// rootBetween returns the least x from low up to end with factor·x = target mod m, or
// nil.
func rootBetween(factor, target, m, low, end *big.Int) *big.Int {
	inverse := new(big.Int)
	common := new(big.Int).GCD(inverse, nil, factor, m)
	x, rest := new(big.Int).QuoRem(target, common, new(big.Int))
	x.Mul(x, inverse).Sub(x, low).Mod(x, new(big.Int).Quo(m, common)).Add(x, low)
	if rest.Sign() != 0 || x.Cmp(end) >= 0 {
		return nil
	}
	return x
}

// rewind returns the state before the first value, or nil if a step cannot be undone.
func (o orbit) rewind(g constants) *big.Int {
	inverse := new(big.Int).ModInverse(o.multiplier, o.modulus)
	if inverse == nil {
		return nil
	}
	x := new(big.Int).Set(g.x)
	for range o.start + 1 {
		o.step = mulMod(o.step, inverse, o.modulus)
		x.Sub(x, o.stepIn(g.m))
	}
	return x.Mod(x, g.m)
}

func mulMod(x, y, m *big.Int) *big.Int {
	product := new(big.Int).Mul(x, y)
	return product.Mod(product, m)
}
