package suites

import (
	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/complexity"
	"github.com/crush-rng/crush/tests/points"
	"github.com/crush-rng/crush/tests/values"
)

// PseudoDiehard returns TestU01's version of Marsaglia's DIEHARD: 126 statistics,
// under the numbers that TestU01 prints.
func PseudoDiehard() *battery.Battery {
	up, down := values.Run{Reps: 10, Numbers: 1e4}, values.Run{Reps: 10, Numbers: 1e4, Down: true}
	return &battery.Battery{
		Name: "pseudodiehard", Summary: "TestU01's version of DIEHARD, for comparison with older studies",
		Width: 32,
		Rows: table{
			1: series{"BirthdaySpacings", drops(0, 8, func(drop int) tests.Test {
				return points.BirthdaySpacingsFit{Samples: 500, Points: 512, Drop: drop, Cells: 1 << 24, Dims: 1}
			})},
			3: series{"MatrixRank", append([]member{
				{"31 by 31", complexity.MatrixRank{Matrices: 4e4, Bits: 31, Rows: 31, Columns: 31}},
				{"32 by 32", complexity.MatrixRank{Matrices: 4e4, Bits: 32, Rows: 32, Columns: 32}},
			}, drops(0, 24, func(drop int) tests.Test {
				return complexity.MatrixRank{Matrices: 1e5, Drop: drop, Bits: 8, Rows: 6, Columns: 8}
			})...)},
			4: points.MultinomialBitsOver{Reps: 20, Points: 1 << 21, Bits: 32, Length: 20, Measure: points.Normal},
			5: series{"OPSO", drops(22, 0, func(drop int) tests.Test { return points.OPSO{Drop: drop, Size: 1} })},
			6: series{"OQSO", drops(27, 0, func(drop int) tests.Test {
				return points.CollisionOver{Points: 1 << 21, Drop: drop, Cells: 32, Dims: 4}
			})},
			7: series{"DNA", drops(30, 0, func(drop int) tests.Test {
				return points.CollisionOver{Points: 1 << 21, Drop: drop, Cells: 4, Dims: 10}
			})},
			10: points.ClosePairs{Reps: 100, Points: 8000, Dims: 2, Norm: 2, Pairs: 1},
			11: points.ClosePairs{Reps: 20, Points: 4000, Dims: 3, Norm: 2, Pairs: 1},
			12: values.Savir2{Chains: 1e5, Start: 90000, Steps: 18},
			14: series{"Run", []member{{"up", up}, {"down", down}, {"up again", up}, {"down again", down}}},
		}.rows(),
	}
}
