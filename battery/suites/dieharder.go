package suites

import (
	"context"
	"fmt"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/bitstring"
	"github.com/crush-rng/crush/tests/complexity"
	"github.com/crush-rng/crush/tests/diehard"
	"github.com/crush-rng/crush/tests/points"
	"github.com/crush-rng/crush/tests/values"
)

// Dieharder returns the tests that `dieharder -a` runs in version 3.31.1, under its
// names and numbers and at its default sizes. Only diehard_sums, which Dieharder
// itself says not to use, is left out. The p-values are not Dieharder's: most tests
// pool the counts of their samples.
func Dieharder() *battery.Battery {
	// samples is Dieharder's psamples, for all but a few tests.
	const samples = 100
	return &battery.Battery{
		Name: "dieharder", Summary: "Dieharder's tests at its sizes, with calibrated p-values",
		Width: 32,
		Rows: table{
			0:  alias{"diehard_birthdays", diehard.BirthdayCounts{Years: samples * 100}},
			1:  alias{"diehard_operm5", diehard.OverlappingOrderings{Tuples: samples * 1e6}},
			2:  alias{"diehard_rank_32x32", complexity.MatrixRank{Matrices: samples * 4e4, Bits: 32, Rows: 32, Columns: 32}},
			3:  alias{"diehard_rank_6x8", complexity.MatrixRank{Matrices: samples * 1e5, Drop: 24, Bits: 8, Rows: 6, Columns: 8}},
			4:  alias{"diehard_bitstream", points.MultinomialBitsOver{Reps: samples, Points: 1 << 21, Bits: 32, Length: 20, Measure: points.Collisions}},
			5:  monkeys("diehard_opso", 10, samples),
			6:  monkeys("diehard_oqso", 5, samples),
			7:  monkeys("diehard_dna", 2, samples),
			8:  alias{"diehard_count_1s_stream", diehard.CountOnes{Strings: samples * 256e3}},
			9:  alias{"diehard_count_1s_byte", diehard.CountOnes{Strings: samples * 256e3, Apart: true}},
			10: alias{"diehard_parking_lot", diehard.ParkingLot{Lots: samples}},
			11: alias{"diehard_2dsphere", points.ClosePairs{Reps: samples, Points: 8000, Dims: 2, Norm: 2, Pairs: 1}},
			12: alias{"diehard_3dsphere", points.ClosePairs{Reps: samples, Points: 4000, Dims: 3, Norm: 2, Pairs: 1}},
			13: alias{"diehard_squeeze", diehard.Squeeze{Chains: samples * 1e5}},
			15: series{"diehard_runs", []member{
				{"up", values.Run{Numbers: samples * 1e5}},
				{"down", values.Run{Numbers: samples * 1e5, Down: true}},
			}},
			16: alias{"diehard_craps", diehard.Craps{Games: samples * 2e5}},
			17: alias{"marsaglia_tsang_gcd", diehard.Euclid{Reps: samples, Pairs: 1e7}},

			100: alias{"sts_monobit", diehard.BitBalance{Samples: samples, Words: 1e5}},
			101: alias{"sts_runs", bitstring.AutoCor{Length: samples * 32e5, Bits: 32, Lag: 1}},
			102: alias{"sts_serial", diehard.BitPatterns{Words: samples * 1e5}},

			200: ntuples("rgb_bitdist", 1, 12, func(n int) tests.Test {
				return diehard.BitDistribution{Samples: samples, Groups: 1e5, Length: n}
			}),
			201: ntuples("rgb_minimum_distance", 2, 5, func(n int) tests.Test {
				return points.ClosePairs{Reps: 1000, Points: 1e4, Dims: n, Norm: 2, Pairs: 1}
			}),
			202: ntuples("rgb_permutations", 2, 5, func(n int) tests.Test {
				return points.Permutation{Points: samples * 1e5, Dims: n}
			}),
			203: alias{"rgb_lagged_sum", diehard.LaggedSums{Samples: samples, Terms: 1e6, MaxLag: 32}},
			204: alias{"rgb_kstest_test", diehard.KolmogorovSmirnov{Samples: 1000, Numbers: 1e4}},
			205: alias{"dab_bytedistrib", diehard.ByteDistribution{Triples: 512e5}},
			206: alias{"dab_dct", diehard.CosinePeak{Blocks: 5e4}},
			207: alias{"dab_filltree", diehard.FillTree{Trees: 15e6}},
			208: alias{"dab_filltree2", diehard.FillTrie{Trees: 5e6}},
			209: alias{"dab_monobit2", diehard.NestedWeights{Words: 65e6, Sizes: 12}},
		}.rows(),
	}
}

// ntuples returns a test for each value of Dieharder's ntuple, from first to last.
func ntuples(name string, first, last int, test func(n int) tests.Test) series {
	s := series{name: name}
	for n := first; n <= last; n++ {
		s.members = append(s.members, member{fmt.Sprintf("ntuple %d", n), test(n)})
	}
	return s
}

// monkeys returns one of Marsaglia's monkey tests, which count the 20-bit strings
// that are missing from 2^21 overlapping ones. A letter is a field of a word, and
// the samples are shared out among fields that cover the word.
func monkeys(name string, letterBits, samples int) series {
	s := series{name: name}
	fields := (32 + letterBits - 1) / letterBits
	for i := range fields {
		drop := min(i*letterBits, 32-letterBits)
		test := points.CollisionOver{Reps: (samples + i) / fields, Points: 1 << 21, Drop: drop, Cells: 1 << letterBits, Dims: 20 / letterBits}
		s.members = append(s.members, member{fmt.Sprintf("drop %d", drop), alias{name, test}})
	}
	return s
}

// An alias is a test under the name that another tool gives it. It leaves out
// TestU01's figures, which are not that tool's.
type alias struct {
	name string
	tests.Test
}

func (a alias) About() tests.About {
	return tests.About{Name: a.name, Flaw: a.Test.About().Flaw, Detects: a.Test.About().Detects}
}

func (a alias) String() string { return battery.Row{Test: a.Test}.Parameters() }

func (a alias) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	stats, err := a.Test.Run(ctx, in)
	for i := range stats {
		stats[i].Name, stats[i].Original = a.name+distinction(a.Test, stats, i), nil
	}
	return stats, err
}
