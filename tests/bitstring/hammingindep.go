package bitstring

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/machine/word"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/hamming"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// HammingIndep counts the ones in both blocks of disjoint pairs (L'Ecuyer and
// Simard; TestU01's sstring_HammingIndep with d = 0). The two weights are
// independent and binomial. A chi-square test has a class for each pair of weights
// that is expected 10 times, and one for all the others. Replications are summed.
type HammingIndep struct {
	Reps int
	// Pairs is how many pairs of blocks a replication takes (n), at least 20.
	Pairs      int64
	Drop, Bits int
	// Length is the bits in a block (L), at most 65535.
	Length int
}

// About implements [tests.Test].
func (HammingIndep) About() tests.About {
	return tests.About{Name: "HammingIndep", Flaw: tests.DependentBits, Detects: "dependence between the numbers of ones in successive blocks"}
}

func (t HammingIndep) cut() cut { return cut{kit.Field{Drop: t.Drop, Bits: t.Bits}, t.Length} }

// Needs implements [tests.Test].
func (t HammingIndep) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("Pairs", t.Pairs, 2*kit.MinExpected, kit.MaxCount),
		kit.Within("Length", t.Length, 1, hamming.MaxWeight),
	); err != nil {
		return tests.Needs{}, err
	}
	// No weight more than 8 standard deviations out is common enough for a class.
	side := 8*int64(math.Sqrt(float64(t.Length))) + 12
	return kit.Cost{
		Words: t.cut().words(2 * t.Pairs), Memory: 64*side*side + kit.FitBytes(t.Reps, 1), Nanos: t.cut().nanos(0.4),
	}.Times(t.Reps, "Pairs")
}

// Run implements [tests.Test].
func (t HammingIndep) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	grid := newWeightGrid(t.Length, t.Pairs)
	fits, err := kit.Replicate(ctx, in, t.Reps, int64(t.cut().words(2*t.Pairs)), func(ctx context.Context) kit.Replication[kit.Fit] {
		w, cells := newWeigher(), mem.Dirty[int64](ctx, len(grid.class))
		return func(in *tests.Input) (kit.Fit, error) {
			clear(cells)
			err := w.read(in, t.cut(), 2*t.Pairs, func(weights []uint16) { grid.count(cells, weights) })
			return grid.fit(cells), err
		}
	})
	if err != nil {
		return nil, err
	}
	return []tests.Statistic{kit.Total(fits).Statistic("HammingIndep", grid.describe)}, nil
}

// A weightGrid has a cell for each pair of common weights. The rare weights on
// either side share a row, and a column.
type weightGrid struct {
	low, side int      // the weight of the first row, and the number of rows
	row       []uint16 // by weight
	class     []int32  // by cell
	classes   kit.Classes
	cellOf    []int // the cell of each class that has only one
	halved    bool  // the only classes are a light and a heavy second block
}

// shortBlock is the length up to which every weight has its own row.
const shortBlock = 64

func newWeightGrid(length int, pairs int64) *weightGrid {
	dist, n := weightDist(length), float64(pairs)
	g := &weightGrid{low: length/2 - 1, row: make([]uint16, length+1)}
	for g.low >= 0 && (length <= shortBlock || n*dist[g.low]*dist[length/2] >= kit.MinExpected) {
		g.low--
	}
	g.side = length - 2*g.low + 1
	rowDist := make([]float64, g.side)
	for weight, p := range dist {
		g.row[weight] = uint16(min(max(weight-g.low, 0), g.side-1))
		rowDist[g.row[weight]] += p
	}

	g.class = make([]int32, g.side*g.side)
	expected := func(cell int) float64 { return float64(n * rowDist[cell/g.side] * rowDist[cell%g.side]) }
	inner := func(row int) bool { return row > 0 && row < g.side-1 }
	var rare []int
	var rest float64
	for cell := range g.class {
		if inner(cell/g.side) && inner(cell%g.side) && expected(cell) >= kit.MinExpected {
			g.class[cell], g.cellOf = int32(len(g.cellOf)), append(g.cellOf, cell)
		} else {
			rare, rest = append(rare, cell), rest+expected(cell)
		}
	}
	if rest < kit.MinExpected {
		g.cellOf = g.cellOf[:len(g.cellOf)-1]
	}
	for _, cell := range rare {
		g.class[cell] = int32(len(g.cellOf))
	}
	g.classes = make(kit.Classes, max(len(g.cellOf)+1, 2))
	g.halved = len(g.cellOf) == 0
	for cell := range g.class {
		if g.halved && g.low+cell%g.side > length/2 {
			g.class[cell] = 1
		}
		c := int(g.class[cell])
		g.classes[c] = kit.Class{First: c, Last: c, Expected: g.classes[c].Expected + expected(cell)}
	}
	return g
}

// count adds pairs of weights to their cells.
func (g *weightGrid) count(cells []int64, weights []uint16) {
	row, side := g.row, g.side
	if len(row) <= shortBlock+1 {
		// One product gives first·side + second, in the high half.
		inner, factor := cells[side+1:], uint32(side)<<16|1
		pairs := word.Cast[uint32](weights)
		for ; len(pairs) > 4; pairs = pairs[4:] {
			a, b, c, d := pairs[0]*factor>>16, pairs[1]*factor>>16, pairs[2]*factor>>16, pairs[3]*factor>>16
			inner[a]++
			inner[b]++
			inner[c]++
			inner[d]++
		}
		for _, pair := range pairs {
			inner[pair*factor>>16]++
		}
		return
	}
	for i := 1; i < len(weights); i += 2 {
		cells[int(row[weights[i-1]])*side+int(row[weights[i]])]++
	}
}

func (g *weightGrid) fit(cells []int64) kit.Fit {
	counts := make([]int64, len(g.classes))
	for cell, n := range cells {
		counts[g.class[cell]] += n
	}
	return g.classes.Fit(counts)
}

func (g *weightGrid) describe(c kit.Class) string {
	switch {
	case g.halved:
		return "pairs whose second block has " + []string{"at most", "more than"}[c.First] + " half ones"
	case c.First == len(g.cellOf):
		return "pairs of blocks with rare numbers of ones"
	}
	cell := g.cellOf[c.First]
	return fmt.Sprintf("blocks of %d ones followed by one of %d", g.low+cell/g.side, g.low+cell%g.side)
}
