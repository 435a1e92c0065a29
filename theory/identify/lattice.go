package identify

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/crush-rng/crush/internal/math/reduce"
)

// A rung is one size of the lattice search, which is the spectral test run backwards.
//
// Its lattice has a vector for each integer h: h itself, times a weight, and then h·w
// modulo 1 for some windows w of the output's differences, which are free of any
// increment. A generator with S bits of state has a whole sublattice of h, about
// 2^(S/values) long, for which those products are only rounding errors. Reduction
// finds them if they are well short of 2^(precision·windows/(values+windows)), which
// is what chance gives.
type rung struct {
	values, windows int
	// precision is how many top bits of a value are used. Weight makes h count for
	// about as much as the errors that it gathers.
	precision, weight int
	// costly marks a rung that is tried only at the source's own width, and only if the
	// output is not yet explained.
	costly bool
}

// rungs are by rising cost. The last is for combined generators such as MRG32k3a,
// whose output keeps to its lattice in only the top 17 bits or so.
var rungs = []rung{
	{values: 6, windows: 8, precision: 32, weight: 1},
	{values: 16, windows: 18, precision: 32, weight: 2},
	{values: 28, windows: 30, precision: 32, weight: 2, costly: true},
	{values: 36, windows: 36, precision: 18, weight: 6, costly: true},
}

// needs returns the fewest values that the rung can be fitted to.
func (g rung) needs() int { return 2 * (g.values + g.windows) }

// findCongruential climbs the rungs until it has a generator's whole dual lattice, and
// reports whether it came to that. It returns an LCG and a lattice, either of which
// may be nil.
func findCongruential(ctx context.Context, readings []*reading, explained bool) (lcg, planes *Finding, whole bool, err error) {
	own := readings[0]
	if residues := asResidues(readings); residues != nil {
		own, readings = residues, []*reading{residues}
	}
	for _, g := range rungs {
		done := false
		for _, r := range readings {
			if r.fit < g.needs() || g.costly && (explained || r != own) {
				continue
			}
			duals, err := g.duals(ctx, r)
			if err != nil {
				return nil, nil, false, err
			}
			found := r.confirmPlanes(duals)
			if lcg = r.recoverLCG(ctx, duals, g.values); lcg != nil {
				return lcg, found, true, nil
			}
			if found != nil && len(duals) == g.values {
				whole, done = true, done || r == own
			}
			if found != nil && (planes == nil || found.displaces(planes)) {
				planes = found
			}
		}
		// Joined values can show their lattice a rung before the LCG shows in their halves.
		if done {
			break
		}
	}
	return nil, planes, whole, nil
}

// displaces reports whether a lattice says more than one that was found before it: a
// grid, or one of joined values in which only the high part keeps to the planes.
func (f Finding) displaces(earlier *Finding) bool {
	if f.Width == earlier.Width {
		return earlier.isGrid() && !f.isGrid()
	}
	return f.Width < earlier.Width && earlier.Tolerance > math.Ldexp(1, -f.Width)
}

// duals returns independent vectors h for which h·u barely changes along the fitted
// part: at most as many as each has entries.
func (g rung) duals(ctx context.Context, r *reading) ([][]int64, error) {
	basis := g.lattice(r)
	// A reduction that runs out of precision still leaves vectors worth trying.
	if err := basis.LLL(ctx); err != nil && !errors.Is(err, reduce.ErrPrecision) {
		return nil, err
	}
	var duals [][]int64
	for _, v := range basis.Vectors()[:g.values] {
		h := make([]int64, g.values)
		for i := range h {
			h[i] = v[i].Int64() / int64(g.weight)
		}
		if r.fittedChance(differenced(h)) < 0 {
			duals = append(duals, h)
		}
	}
	return duals, nil
}

func (g rung) lattice(r *reading) *reduce.Basis {
	precision, weight := min(g.precision, r.bits), big.NewInt(int64(g.weight))
	first := r.settled()
	spacing := windowSpacing((r.fit - first - g.values) / g.windows)
	basis := new(reduce.Basis)
	blank := func() []*big.Int { return slices.Repeat([]*big.Int{new(big.Int)}, g.values+g.windows) }
	for j := range g.windows {
		v := blank()
		v[g.values+j] = powerOfTwo(precision)
		basis.Add(v)
	}
	for i := range g.values {
		v := blank()
		v[i] = weight
		for j := range g.windows {
			n := first + j*spacing + i
			v[g.values+j] = big.NewInt(int64(r.values[n+1]-r.values[n]) >> (64 - precision))
		}
		basis.Add(v)
	}
	return basis
}

// windowSpacing returns how far apart windows start, given the most that the data
// allow. It is prime, or 1: where a generator interleaves several streams, windows that
// all start in the same one show only a part of its lattice.
func windowSpacing(most int) int {
	for _, prime := range []int{37, 31, 29, 23, 19, 17, 13, 11, 7, 5, 3, 2} {
		if prime <= most {
			return prime
		}
	}
	return 1
}

// differenced returns the vector that does to values what h does to their differences.
func differenced(h []int64) []int64 {
	d := make([]int64, len(h)+1)
	for i, x := range h {
		d[i] -= x
		d[i+1] += x
	}
	return d
}

// trimmed returns h without the zeros at its ends, and with its last entry positive.
func trimmed(h []int64) []int64 {
	for len(h) > 0 && h[0] == 0 {
		h = h[1:]
	}
	for len(h) > 0 && h[len(h)-1] == 0 {
		h = h[:len(h)-1]
	}
	h = slices.Clone(h)
	if len(h) > 0 && h[len(h)-1] < 0 {
		for i := range h {
			h[i] = -h[i]
		}
	}
	return h
}

// fittedChance returns the logarithm of the chance that one value keeps to a vector as
// closely as the last fitted values do.
func (r *reading) fittedChance(h []int64) float64 {
	const trials = 128
	rel := relationOf(trimmed(h))
	if rel == nil {
		return 0
	}
	deviation := rel.deviation(r.values, max(r.settled()+rel.span(), r.fit-trials), r.fit, loosest)
	return rel.logChance(deviation, r.bits)
}

// confirmPlanes puts the best of the vectors to the held-back values. Where an
// increment keeps h·u from 0, its differenced form serves. One that shows only a grid
// comes last.
func (r *reading) confirmPlanes(duals [][]int64) *Finding {
	var vector, grid []int64
	least := 0.0
	for _, dual := range duals {
		if g := r.gridOf(dual); g != nil {
			if grid == nil || g[0] < grid[0] {
				grid = g
			}
			continue
		}
		for _, h := range [][]int64{dual, differenced(dual)} {
			if logChance := r.fittedChance(h); logChance < least || logChance == least && vector != nil && norm(h) < norm(vector) {
				vector, least = trimmed(h), logChance
			}
		}
	}
	if vector == nil {
		vector = grid
	}
	if vector == nil {
		return nil
	}
	f, deviation := r.confirmRelation(Lattice, relationOf(vector), len(rungs))
	if f != nil {
		f.Vector, f.Tolerance, f.Generators = vector, math.Ldexp(float64(deviation), -64), withDual(vector)
	}
	return f
}

// gridOf returns the common factor of h, as a vector of one entry, if each fitted value
// alone keeps to that. Then h says nothing of how values follow each other.
func (r *reading) gridOf(h []int64) []int64 {
	common := new(big.Int)
	for _, x := range h {
		common.GCD(nil, nil, common, big.NewInt(x))
	}
	grid := []int64{common.Int64()}
	if r.fittedChance(grid) < 0 {
		return grid
	}
	return nil
}

func norm(h []int64) float64 { return Finding{Vector: h}.Norm() }
