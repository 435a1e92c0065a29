package identify

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/crush-rng/crush/internal/text/number"
)

// maxMRGOrder is the longest recurrence that is solved for. At any modulus it has 192
// bits of state or more.
const maxMRGOrder = 192

// findMRG looks for a recurrence among residues of a small modulus m. Reduction
// misses those, since it finds the vectors m·e, which only say that the values lie on
// a grid. But the grid shows the residues in full, and so the multipliers solve
// linear equations.
func findMRG(ctx context.Context, readings []*reading, seed uint64) *Finding {
	for _, r := range readings {
		// Modulo 2 the search over GF(2) says the same, and reaches further.
		if r.levels <= 2 {
			continue
		}
		h := r.fitMRG(ctx)
		if len(h) < 2 {
			continue
		}
		rel := relationOf(h)
		deviation := rel.deviation(r.values, r.fit, len(r.values), loosest)
		if deviation > loosest || !r.holdsModulo(rel, r.fit, r.levels, r.level) {
			continue
		}
		// The grid is no evidence for a recurrence, so the chance is that of one level.
		f := r.confirmed(Lattice, -math.Log(float64(r.levels)), 1)
		if f == nil {
			continue
		}
		var multipliers []string
		for _, t := range rel[1:] {
			multipliers = append(multipliers, strconv.FormatInt(modulo(-t.factor, int64(r.levels)), 10))
		}
		f.Vector, f.Tolerance = h, math.Ldexp(float64(deviation), -64)
		f.Modulus, f.Degree = new(big.Int).SetUint64(r.levels), rel.span()
		f.Source = fmt.Sprintf("mrg:m=%s,a=%s", number.Literal(f.Modulus), strings.Join(multipliers, "/"))
		r.guessSeed(f, seed)
		return f
	}
	return nil
}

// withMRG returns the lattice to report, given one from reduction and one from
// [findMRG]: the shorter vector that shows more than a grid, with the constants.
func withMRG(planes, mrg *Finding) *Finding {
	if planes == nil || planes.Width != mrg.Width || planes.isGrid() || planes.Norm() >= mrg.Norm() {
		return mrg
	}
	planes.Modulus, planes.Degree, planes.Source, planes.Seed = mrg.Modulus, mrg.Degree, mrg.Source, mrg.Seed
	return planes
}

// fitMRG returns the shortest h that ends in 1 and annuls the last fitted residues,
// or nil. It takes windows that start one value apart, until one is a combination of
// those before it.
func (r *reading) fitMRG(ctx context.Context) []int64 {
	most := min(maxMRGOrder, (r.fit-surplus)/2)
	if most < 1 {
		return nil
	}
	m, first, window := int64(r.levels), r.fit-recurrenceNeeds(most), most+surplus
	// A row is a combination of windows, and then its weight on each.
	blank := func() []int64 { return make([]int64, window+most+1) }
	echelon := make([][]int64, window)
	for i := range echelon {
		echelon[i] = blank()
		echelon[i][i] = m
	}
	for order := 0; order <= most && ctx.Err() == nil; order++ {
		row := blank()
		for i := range window {
			row[i] = int64(r.level(first + order + i))
		}
		row[window+order] = 1
		if spans(echelon, row, m) {
			h := row[window:]
			for i, x := range h {
				h[i] = modulo(x+m/2, m) - m/2
			}
			return trimmed(h)
		}
	}
	return nil
}

// spans takes from a row the multiples of an echelon's rows that clear it, modulo m,
// and reports whether there are such. If not, the echelon takes the row in. Euclid's
// algorithm on the pivots stands in for division, so m need not be prime.
func spans(echelon [][]int64, row []int64, m int64) bool {
	spanned := true
	for i := range echelon {
		for row[i] != 0 {
			pivot := echelon[i]
			times := row[i] / pivot[i]
			row[i] -= times * pivot[i]
			for j := i + 1; j < len(row); j++ {
				row[j] = (row[j] + (m-times)*pivot[j]) % m
			}
			if row[i] != 0 {
				echelon[i], row, spanned = row, pivot, false
			}
		}
	}
	return spanned
}

// modulo returns x mod m, from 0 to m-1.
func modulo(x, m int64) int64 { return (x%m + m) % m }
