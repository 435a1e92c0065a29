package suites

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/bitstring"
	"github.com/crush-rng/crush/tests/complexity"
	"github.com/crush-rng/crush/tests/points"
	"github.com/crush-rng/crush/tests/values"
)

func TestNISTGivesThePValuesOfEachSequence(t *testing.T) {
	trial.Long(t)
	t.Parallel()
	data := append(expansion("e"), splitmixBytes(t, 125_000)...)
	result := mustRun(t, "nist", piped(t, data), battery.Options{FirstLevel: true})
	for sequence, name := range []string{"e", "splitmix64"} {
		want := stsFigures[map[string][]float64](t, name)
		for _, test := range result.Tests {
			for i, s := range test.Statistics {
				ps, sts := s.FirstLevel.P, want[test.Name][i]
				if s.Original != nil {
					ps = s.FirstLevel.Original
				}
				if len(ps) != 2 || math.Abs(ps[sequence]-sts) > 2e-6 || slices.Contains(s.FirstLevel.NotApplicable, sequence+1) != (sts == 0) {
					t.Errorf("%s, %s: %+v, want %v", name, s.Name, s.FirstLevel, sts)
				}
			}
		}
	}
}

// The first level of a test is what it gives with one replication, time after time.
func TestFirstLevelIsThatOfSingleReplications(t *testing.T) {
	const reps = 3
	data := splitmixBytes(t, 1<<22)
	for _, with := range []func(reps int) tests.Test{
		func(n int) tests.Test { return values.SimpPoker{Reps: n, Hands: 5000, Cells: 8, Cards: 8} },
		func(n int) tests.Test { return values.Run{Reps: n, Numbers: 100_000} },
		func(n int) tests.Test { return values.SampleCorr{Reps: n, Numbers: 5000, Lag: 2} },
		func(n int) tests.Test { return values.MaxOft{Reps: n, Groups: 5000, Cells: 16, Size: 4} },
		func(n int) tests.Test { return bitstring.BitRun{Reps: n, Runs: 100_000, Bits: 32} },
		func(n int) tests.Test { return points.BirthdaySpacings{Reps: n, Points: 4096, Cells: 1 << 16, Dims: 2} },
		func(n int) tests.Test { return points.Collision{Reps: n, Points: 4096, Cells: 1 << 10, Dims: 2} },
		func(n int) tests.Test { return points.MultinomialBits{Reps: n, Points: 20_000, Bits: 32, Length: 4} },
		func(n int) tests.Test { return bitstring.AutoCor{Reps: n, Length: 1 << 21, Bits: 32, Lag: 1} },
		func(n int) tests.Test { return bitstring.HammingCorr{Reps: n, Blocks: 100_000, Bits: 32, Length: 32} },
		func(n int) tests.Test { return bitstring.HammingWeight2{Reps: n, Blocks: 1000, Bits: 32, Length: 320} },
		func(n int) tests.Test {
			return bitstring.AppearanceSpacings{Reps: n, Warmup: 4000, Blocks: 20_000, Bits: 32, Length: 8}
		},
		func(n int) tests.Test { return complexity.LempelZiv{Reps: n, LogLength: 14, Bits: 32} },
		func(n int) tests.Test { return complexity.Fourier1{Reps: n, LogLength: 12, Bits: 32} },
		func(n int) tests.Test { return complexity.LinearComp{Reps: n, Length: 4096, Bits: 32} },
	} {
		whole, err := with(reps).Run(tests.WithFirstLevel(t.Context()), tests.NewInput(t.Context(), bytes.NewReader(data)))
		if err != nil {
			t.Fatal(err)
		}
		in := tests.NewInput(t.Context(), bytes.NewReader(data))
		for rep := range reps {
			single, err := with(1).Run(t.Context(), in)
			if err != nil {
				t.Fatal(err)
			}
			for i, s := range single {
				want := s.P()
				if s.Name == "MaxOft AD" {
					want = s.Value // alone, its statistic is its p-value
				}
				if first := whole[i].FirstLevel; first == nil || len(first.P) != reps || math.Abs(first.P[rep]-want) > 1e-9 || s.FirstLevel != nil {
					t.Errorf("%s: the first level is %+v, and replication %d gives %g", s.Name, first, rep+1, want)
				}
			}
		}
	}
}
