package complexity

import (
	"cmp"
	"context"
	"fmt"

	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/gf2mat"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// MatrixRank fills binary matrices, row by row, and finds their ranks over GF(2)
// (Marsaglia's binary rank test; TestU01's smarsa_MatrixRank). Each row starts on
// a new word. A chi-square test compares the counts of the ranks with their exact
// distribution. Replications are summed.
//
// A side is at most 32768. The nearer the shape is to a square, the fewer matrices
// it takes to fill two classes. For a large square 35 are enough, but the lowest
// class is then so wide that low ranks cannot fail; from 75 on they do.
type MatrixRank struct {
	Reps int
	// Matrices is how many a replication fills (n).
	Matrices   int64
	Drop, Bits int
	// Rows and Columns are the shape of a matrix (L and k).
	Rows, Columns int
}

const maxMatrixSide = 1 << 15

// About implements [tests.Test].
func (MatrixRank) About() tests.About {
	return tests.About{Name: "MatrixRank", Flaw: tests.Linear, Detects: "linear relations between bits, as in shift-register generators"}
}

// Needs implements [tests.Test].
func (t MatrixRank) Needs() (tests.Needs, error) {
	if err := cmp.Or(
		kit.CommonBits(t.Reps, t.Drop, t.Bits),
		kit.Within("Matrices", t.Matrices, 1, kit.MaxCount),
		kit.Within("Rows", t.Rows, 1, maxMatrixSide),
		kit.Within("Columns", t.Columns, 1, maxMatrixSide),
	); err != nil {
		return tests.Needs{}, err
	}
	if err := t.classes().Enough("Matrices"); err != nil {
		return tests.Needs{}, err
	}
	rows, words := float64(t.Rows), float64(t.rowWords())
	// A row is cut into pieces of 64 bits, and each piece is added to half of those
	// on its right.
	pieces := float64((t.Columns + 63) / 64)
	rowNanos := pieces * (3 + 0.06*min(pieces, rows/64))
	return kit.Cost{
		Words:  float64(t.Matrices) * rows * words,
		Memory: gf2mat.Memory(t.Rows, t.Columns) + 8*int64(t.blockSize()) + kit.FitBytes(t.Reps, 1),
		Nanos:  0.25 + rowNanos/words,
	}.Times(t.Reps, "Matrices")
}

func (t MatrixRank) classes() kit.Classes {
	return kit.Merge(gf2mat.RankDist(t.Rows, t.Columns), t.Matrices)
}

func (t MatrixRank) rowWords() int { return (t.Columns + t.Bits - 1) / t.Bits }

// blockRows is how many rows are read at once: a multiple of 64, which the packer
// likes, that stays in cache.
func (t MatrixRank) blockRows() int { return 64 * max(1, 1024/(t.rowWords()*t.Bits)) }

// blockSize is the number of uint64s that hold them.
func (t MatrixRank) blockSize() int { return t.blockRows() / 64 * t.rowWords() * t.Bits }

// Run implements [tests.Test].
func (t MatrixRank) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	needs, err := t.Needs()
	if err != nil {
		return nil, err
	}
	classes := t.classes()
	words := needs.Words / int64(kit.Reps(t.Reps))
	fits, err := kit.Replicate(ctx, in, t.Reps, words, func(ctx context.Context) kit.Replication[kit.Fit] {
		ranker, block := gf2mat.NewRanker(ctx, t.Rows, t.Columns), mem.Dirty[uint64](ctx, t.blockSize())
		return func(in *tests.Input) (kit.Fit, error) {
			ranker.Reset()
			if err := t.feed(ctx, in, ranker, block); err != nil {
				return kit.Fit{}, err
			}
			return classes.Fit(ranker.Counts()), nil
		}
	})
	if err != nil {
		return nil, err
	}
	return []tests.Statistic{kit.Total(fits).Statistic("MatrixRank", func(c kit.Class) string {
		if c.First == 0 {
			return fmt.Sprintf("%d×%d matrices of rank %d or less", t.Rows, t.Columns, c.Last)
		}
		return fmt.Sprintf("%d×%d matrices of %s", t.Rows, t.Columns, kit.Span("rank %s")(c))
	})}, nil
}

// feed gives the ranker the rows of one replication.
func (t MatrixRank) feed(ctx context.Context, in *tests.Input, ranker *gf2mat.Ranker, block []uint64) error {
	field, stride := kit.Field{Drop: t.Drop, Bits: t.Bits}, t.rowWords()*t.Bits
	full := int64(t.blockRows())
	for left := t.Matrices * int64(t.Rows); left > 0; left -= full {
		rows := min(left, full)
		if err := field.Read(in, block, rows*int64(stride)); err != nil {
			return err
		}
		if err := ranker.Add(ctx, block, int(rows), stride); err != nil {
			return err
		}
	}
	return nil
}
