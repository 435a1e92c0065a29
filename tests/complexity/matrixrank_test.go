package complexity

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/tests/internal/kit"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the matrix rank test.
func (t MatrixRank) plain(next func() uint32) []float64 {
	// A new row raises the rank unless it is in the span of the earlier ones.
	dist := make([]float64, min(t.Rows, t.Columns)+1)
	dist[0] = 1
	for range t.Rows {
		for rank := len(dist) - 2; rank >= 0; rank-- {
			stay := math.Ldexp(1, rank-t.Columns)
			dist[rank+1] += dist[rank] * (1 - stay)
			dist[rank] *= stay
		}
	}
	sum := 0.0
	for range max(t.Reps, 1) {
		counts := make([]int64, len(dist))
		for range t.Matrices {
			basis := map[int]*big.Int{}
			for range t.Rows {
				row := new(big.Int)
				for j, bit := range plainBits(next, t.Drop, t.Bits, t.Columns) {
					row.SetBit(row, j, uint(bit))
				}
				for row.Sign() != 0 && basis[row.BitLen()] != nil {
					row.Xor(row, basis[row.BitLen()])
				}
				if row.Sign() != 0 {
					basis[row.BitLen()] = row
				}
			}
			counts[len(basis)]++
		}
		sum += kit.Merge(dist, t.Matrices).Fit(counts).Value
	}
	return []float64{sum}
}

func TestMatrixRankMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := MatrixRank{
			Reps:     rapid.IntRange(0, 2).Draw(t, "reps"),
			Matrices: 2*rapid.Int64Range(22, 30).Draw(t, "matrices") + 1,
			Rows:     rapid.OneOf(rapid.IntRange(1, 70), rapid.IntRange(63, 70)).Draw(t, "rows"),
		}
		test.Columns = max(1, test.Rows+rapid.IntRange(-1, 1).Draw(t, "excess"))
		test.Drop, test.Bits = drawField(t)
		trial.Twin(t, test, test.plain)
	})
}

func TestMatrixRankAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 8, MatrixRank{Matrices: 2e4, Drop: 20, Bits: 10, Rows: 60, Columns: 60})
	trial.Reference(t, "rabbit-20", 21, MatrixRank{Matrices: 1024, Bits: 32, Rows: 32, Columns: 32})
	trial.Reference(t, "rabbit-30", 23, MatrixRank{Matrices: 1024, Bits: 32, Rows: 1024, Columns: 1024})
}

func TestMatrixRankCatchesAShiftRegister(t *testing.T) {
	trial.Catches(t, MatrixRank{Matrices: 100, Bits: 30, Rows: 60, Columns: 60}, trial.Open(t, "xorshift:w=32,a=13,b=17,c=5", generators.All, 1))
	trial.Catches(t, MatrixRank{Matrices: 100, Bits: 1, Rows: 200, Columns: 200}, trial.Open(t, "xorshift128plus", generators.LowReversed, 1))
}

func TestMatrixRankPassesAPerfectFit(t *testing.T) {
	stats, _ := trial.Run(t, MatrixRank{Matrices: 40, Bits: 1, Rows: 1, Columns: 1}, trial.Cycle(0, 1<<31))
	// 20 heads in 40 tosses: C(40, 20) / 2^40.
	if s, want := stats[0], 137846528820.0/(1<<40); s.Value != 0 || math.Abs(math.Exp(s.LogLeft)-want) > 1e-12 {
		t.Errorf("%+v, want a left tail of %g", s, want)
	}
}

func TestMatrixRankSurvives(t *testing.T) {
	trial.Survives(t, MatrixRank{Matrices: 1000, Drop: 3, Bits: 8, Rows: 6, Columns: 8})
	trial.Survives(t, MatrixRank{Matrices: 100, Bits: 30, Rows: 300, Columns: 300})
}

func TestMatrixRankRefuses(t *testing.T) {
	trial.Refuses(t, "Matrices", MatrixRank{Matrices: 1e6, Bits: 32, Rows: 32, Columns: 64})
	trial.Refuses(t, "Matrices", MatrixRank{Matrices: 1 << 48, Bits: 1, Rows: 1000, Columns: 1000})
	trial.Refuses(t, "Rows", MatrixRank{Matrices: 100, Bits: 32, Rows: 1e6, Columns: 1e6})
	trial.Refuses(t, "Bits", MatrixRank{Matrices: 100, Drop: 1, Bits: 32, Rows: 8, Columns: 8})
}
