package values

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plainSecondLevel is the statistic of the replications' samples.
func plainSecondLevel(samples [][]float64) float64 {
	var ps []float64
	for _, sample := range samples {
		ps = append(ps, math.Exp(prob.AndersonDarling(trial.AndersonDarling(sample), int64(len(sample))).Right))
	}
	if len(ps) == 1 {
		return ps[0]
	}
	return trial.AndersonDarling(ps)
}

// plainSamples draws the groups of each replication, and turns each into a number.
func plainSamples(next func() uint32, reps int, groups int64, size, drop int, number func(group []float64) float64) [][]float64 {
	samples, group := make([][]float64, max(reps, 1)), make([]float64, size)
	for rep := range samples {
		for range groups {
			for i := range group {
				group[i] = unit(next(), drop)
			}
			samples[rep] = append(samples[rep], number(group))
		}
	}
	return samples
}

// echoing returns good words of which every tenth is given twice.
func echoing() func() uint32 {
	source, count, last := rand.New(rand.NewPCG(1, 2)), 0, uint32(0)
	return func() uint32 {
		if count++; count%10 != 0 {
			last = source.Uint32()
		}
		return last
	}
}

func TestTestsOfGroupsRefuse(t *testing.T) {
	for _, c := range []struct {
		field string
		test  tests.Test
	}{
		{"Groups", MaxOft{Groups: 1 << 40, Cells: 10, Size: 2}},
		{"Size", MaxOft{Groups: 1000, Cells: 10}},
		{"Cells", MaxOft{Groups: 1000, Cells: 101, Size: 2}},
		{"Cells", MaxOft{Groups: 1e7, Cells: 1e6, Size: 200}},
		{"Drop", MaxOft{Groups: 1e6, Drop: 20, Cells: 10, Size: 2}},
		{"Size", SampleProd{Groups: 1000, Size: 1000}},
		{"Drop", SampleProd{Groups: 1e6, Drop: 20, Size: 8}},
		{"Size", SampleMean{Groups: 1000, Size: 1}},
		{"Groups", SampleMean{Groups: 1e7, Size: 60}},
		{"Drop", SampleMean{Groups: 1e6, Size: 20, Drop: 20}},
	} {
		trial.Refuses(t, c.field, c.test)
	}
}

// BenchmarkGroups runs one replication of rows of SmallCrush and BigCrush.
func BenchmarkGroups(b *testing.B) {
	for name, test := range map[string]tests.Test{
		"SmallCrush/MaxOft": MaxOft{Groups: 2e6, Cells: 1e5, Size: 6},
		"MaxOft":            MaxOft{Groups: 1e7, Cells: 1e5, Size: 16},
		"SampleProd":        SampleProd{Groups: 1e7, Size: 16},
		"SampleMean":        SampleMean{Groups: 2e7, Size: 30},
	} {
		b.Run(name, func(b *testing.B) { trial.Time(b, test) })
	}
}
