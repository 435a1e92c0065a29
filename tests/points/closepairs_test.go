package points

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plainJumps draws a replication, and returns its jumps up to 200 in rising order.
func (t ClosePairs) plainJumps(next func() uint32) (jumps []float64) {
	n, dims, p := float64(t.Points), float64(t.Dims), float64(t.Norm)
	volume := math.Pow(2, dims)
	if t.Norm > 0 {
		volume = math.Pow(2*math.Gamma(1+1/p), dims) / math.Gamma(1+dims/p)
	}
	rate := n * (n - 1) / 2 * volume
	far := math.Pow(200/rate, 1/dims)
	points := make([][]float64, t.Points)
	for i := range points {
		for range t.Dims {
			points[i] = append(points[i], float64(next()<<t.Drop)/(1<<32))
		}
		apart := make([]float64, t.Dims)
		for _, other := range points[:i] {
			for axis, x := range other {
				apart[axis] = min(math.Abs(x-points[i][axis]), 1-math.Abs(x-points[i][axis]))
			}
			distance := slices.Max(apart)
			if distance < far && t.Norm > 0 {
				distance = floats.Norm(apart, p)
			}
			if distance < far {
				jumps = append(jumps, rate*math.Pow(distance, dims))
			}
		}
	}
	slices.Sort(jumps)
	return jumps
}

// plain is the definition of the close-pairs test.
func (t ClosePairs) plain(next func() uint32) []float64 {
	var firsts, ps, allGaps, early []float64
	for range max(t.Reps, 1) {
		jumps := append([]float64{0}, t.plainJumps(next)...)
		var gaps []float64
		for i := range t.Pairs {
			gaps = append(gaps, -math.Expm1(jumps[i]-jumps[i+1]))
		}
		for _, jump := range jumps[1:] {
			if jump <= float64(t.Pairs) {
				early = append(early, jump/float64(t.Pairs))
			}
		}
		firsts, allGaps = append(firsts, gaps[0]), append(allGaps, gaps...)
		ps = append(ps, math.Exp(prob.AndersonDarling(trial.AndersonDarling(gaps), int64(t.Pairs)).Right))
	}
	switch {
	case t.Reps <= 1 && t.Pairs == 1:
		return firsts
	case t.Reps <= 1:
		return []float64{firsts[0], trial.AndersonDarling(allGaps)}
	case t.Pairs == 1:
		return []float64{trial.AndersonDarling(firsts)}
	}
	values := []float64{
		trial.AndersonDarling(firsts), trial.AndersonDarling(ps), trial.AndersonDarling(allGaps),
		trial.AndersonDarling(early), float64(len(early)),
	}
	if t.Spacings {
		values = append(values, trial.AndersonDarling(plainDurbin(early)))
	}
	return values
}

// plainDurbin cuts all the spacings down to each but the longest, and adds them up.
func plainDurbin(sample []float64) (sums []float64) {
	ends := slices.Sorted(slices.Values(append([]float64{0, 1}, sample...)))
	for i := range len(ends) - 1 {
		sum := 0.0
		for j := range len(ends) - 1 {
			sum += min(ends[i+1]-ends[i], ends[j+1]-ends[j])
		}
		sums = append(sums, sum)
	}
	slices.Sort(sums)
	return sums[:len(sample)]
}

func TestClosePairsMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := ClosePairs{
			Reps:   rapid.IntRange(0, 3).Draw(t, "reps"),
			Points: rapid.Int64Range(180, 250).Draw(t, "points"),
			Drop:   rapid.IntRange(0, 2).Draw(t, "drop"),
			Dims:   rapid.IntRange(2, 12).Draw(t, "dims"),
			Pairs:  rapid.IntRange(1, 5).Draw(t, "pairs"),
		}
		if test.Dims <= 5 {
			test.Norm = rapid.IntRange(0, 3).Draw(t, "norm")
		}
		test.Spacings = test.Reps > 1 && test.Pairs > 1 && rapid.Bool().Draw(t, "spacings")
		skipRefused(t, test)
		trial.Twin(t, test, test.plain)
	})
}

func TestClosePairsAgreesWithTestU01(t *testing.T) {
	if testing.Short() {
		t.Skip("searches 2e7 points")
	}
	trial.Reference(t, "crush", 19, ClosePairs{Reps: 10, Points: 2e6, Dims: 3, Pairs: 30, Spacings: true})
}

// The expected values are those of TestU01 1.2.3 on splitmix64 with seed 1. The
// first two rows are pseudoDIEHARD's. That of mNP rests on TestU01's table.
func TestClosePairsAgreesWithTestU01InEveryNorm(t *testing.T) {
	for test, want := range map[ClosePairs][]float64{
		{Reps: 100, Points: 8000, Dims: 2, Norm: 2, Pairs: 1}: {2.24769992},
		{Reps: 20, Points: 4000, Dims: 3, Norm: 2, Pairs: 1}:  {0.560184618},
		{Reps: 3, Points: 2e4, Drop: 2, Dims: 4, Norm: 1, Pairs: 20, Spacings: true}: {
			0.871800489, 0.447842783, 0.594892573, 1.47275738, 49, 0.215751632,
		},
		{Reps: 4, Points: 3e4, Dims: 6, Norm: 3, Pairs: 10, Spacings: true}: {
			0.895586383, 0.53115586, 0.655341879, 0.786811579, 44, 0.835578647,
		},
		{Reps: 2, Points: 4e4, Dims: 14, Pairs: 30, Spacings: true}: {
			0.786672827, 0.328937351, 1.36133269, 0.930408311, 57, 1.21251186,
		},
	} {
		stats, _ := trial.Run(t, test, trial.Good(t, 1))
		for i, value := range want {
			tolerance := 1e-8
			if i == 1 {
				tolerance = 1e-3
			}
			if len(stats) != len(want) || !(math.Abs(stats[i].Value-value) <= tolerance) {
				t.Fatalf("%+v: got %+v, want %v", test, stats, want)
			}
		}
	}
}

// checkCalibrated checks that each statistic with a continuous distribution has uniform
// p-values over many runs, and that TestU01's figure for the named one has not.
func checkCalibrated(t *testing.T, runs int, spoilt string, run func() []tests.Statistic) {
	t.Helper()
	ps := map[string][]float64{}
	var originals []float64
	for range runs {
		for _, s := range run() {
			if !s.Discrete {
				ps[s.Name] = append(ps[s.Name], s.P())
			}
			if s.Name == spoilt {
				originals = append(originals, cmp.Or(s.Original, &tests.Original{P: s.P()}).P)
			}
		}
	}
	// Uniform numbers pass this A² once in 1,000 (Marsaglia and Marsaglia, 2004).
	const critical = 5.97
	for name, sample := range ps {
		if a2 := trial.AndersonDarling(sample); !(a2 < critical) {
			t.Errorf("the p-values of %s have A² = %g", name, a2)
		}
	}
	if a2 := trial.AndersonDarling(originals); !(a2 > critical) {
		t.Errorf("the ties do not show in the original %s: A² = %g", spoilt, a2)
	}
}

// The jumps of real numbers are a Poisson process, and a source of 30 bits rounds
// their distances to multiples of 4. These are BigCrush 22 and Crush 18.
func TestClosePairsAllowsForTiesInTheBatteries(t *testing.T) {
	for spoilt, test := range map[string]ClosePairs{
		"ClosePairs mNP2S": {Reps: 30, Points: 6e6, Dims: 3, Pairs: 30, Spacings: true},
		"ClosePairs mNP1":  {Reps: 10, Points: 2e6, Dims: 2, Pairs: 30},
	} {
		r := rand.New(rand.NewPCG(1, 2))
		checkCalibrated(t, 50, spoilt, func() []tests.Statistic {
			samples := make([][]float64, test.Reps)
			for i := range samples {
				for jump := 0.0; jump <= float64(test.Pairs) || len(samples[i]) < test.Pairs; {
					jump += r.ExpFloat64()
					samples[i] = append(samples[i], 4*math.Round(test.radius(jump)/4))
				}
			}
			return test.statistics(samples)
		})
	}
}

func TestClosePairsPassesASourceOf30Bits(t *testing.T) {
	if testing.Short() {
		t.Skip("searches 2e7 points")
	}
	test, r := ClosePairs{Reps: 30, Points: 2e4, Drop: 3, Dims: 2, Pairs: 30, Spacings: true}, rand.NewPCG(1, 2)
	checkCalibrated(t, 30, "ClosePairs mNP2S", func() []tests.Statistic {
		stats, _ := trial.Run(t, test, trial.Func(func() uint32 { return uint32(r.Uint64()) &^ 3 }))
		return stats
	})
}

func TestClosePairsCatchesLattices(t *testing.T) {
	for _, test := range []ClosePairs{
		{Reps: 5, Points: 1e5, Dims: 2, Pairs: 30},
		{Points: 1e5, Dims: 3, Norm: 2, Pairs: 20},
	} {
		trial.Catches(t, test, trial.Open(t, "minstd", generators.All, 1))
	}
}

func TestClosePairsSurvives(t *testing.T) {
	trial.Survives(t, ClosePairs{Reps: 2, Points: 2e4, Dims: 7, Pairs: 30, Spacings: true})
	trial.Survives(t, ClosePairs{Points: 1000, Dims: 2, Norm: 2, Pairs: 1})
}

func TestTestsOfClosePairsRefuse(t *testing.T) {
	for _, c := range []struct {
		field string
		test  tests.Test
	}{
		{"Pairs", ClosePairs{Points: 1e4, Dims: 2}},
		{"Reps", ClosePairs{Reps: 1e4, Points: 1e6, Dims: 3, Pairs: 30}},
		{"Points", ClosePairs{Points: 1000, Dims: 2, Pairs: 30}},
		{"Points", ClosePairs{Points: 100, Dims: 12, Norm: 1, Pairs: 1}},
		{"Points", ClosePairs{Reps: 10, Points: 1e6, Dims: 1, Pairs: 1}},
		{"Points", ClosePairs{Reps: 10, Points: 2e6, Dims: 2, Pairs: 30, Spacings: true}},
		{"Points", ClosePairs{Points: 367, Drop: 31, Dims: 16, Norm: 4, Pairs: 1}},
		{"Dims", ClosePairs{Points: 1e6, Dims: 32, Pairs: 30}},
		{"Spacings", ClosePairs{Points: 1e4, Dims: 3, Pairs: 30, Spacings: true}},
		{"Points", ClosePairsBitMatch{Points: 1, Dims: 2}},
		{"Points", ClosePairsBitMatch{Points: 1e6, Dims: 1}},
		{"Dims", ClosePairsBitMatch{Points: 100, Dims: 33}},
	} {
		trial.Refuses(t, c.field, c.test)
	}
}

// BenchmarkClosePairs runs one replication of each row of BigCrush.
func BenchmarkClosePairs(b *testing.B) {
	for _, test := range []ClosePairs{{Points: 6e6, Dims: 3}, {Points: 4e6, Dims: 5}, {Points: 3e6, Dims: 9}, {Points: 2e6, Dims: 16}} {
		test.Pairs = 30
		b.Run(strconv.Itoa(test.Dims), func(b *testing.B) { trial.Time(b, test) })
	}
}
