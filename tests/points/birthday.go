package points

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
	"github.com/crush-rng/crush/tests/internal/kernel/radix"
	"github.com/crush-rng/crush/tests/internal/kit"
)

// BirthdaySpacings throws n points into the k cells of a cube, sorts the numbers
// of their cells, and counts the repeats among the n spacings round the circle
// (Marsaglia's test; TestU01's smarsa_BirthdaySpacings with p = 1). The count has
// nearly a Poisson distribution with mean n³/4k. Replications are summed.
//
// The distribution holds while the mean of the sum is at most k^(1/4)/8, and k may be up
// to 2^64.
type BirthdaySpacings struct {
	Reps int
	// Points is how many points a replication throws (n).
	Points int64
	Drop   int
	// Cells is how many parts each axis is cut into (d).
	Cells int64
	// Dims is the number of axes, and of words in a point (t).
	Dims int
}

// About implements [tests.Test].
func (BirthdaySpacings) About() tests.About {
	return tests.About{Name: "BirthdaySpacings", Flaw: tests.UnevenPoints, Detects: "points on a lattice, as from congruential and lagged generators"}
}

// spacingsMean is the mean number of repeated spacings in one sample.
func spacingsMean(t throw) float64 {
	n := float64(t.points)
	return n * n * t.density() / 4
}

func (t BirthdaySpacings) plan() (throw, error) {
	th, err := cubeThrow(t.Reps, t.Points, t.Drop, t.Cells, t.Dims, false)
	if err != nil {
		return th, err
	}
	mean := float64(kit.Reps(t.Reps)) * spacingsMean(th)
	if most := math.Sqrt(math.Sqrt(th.cells())) / 8; mean > most {
		return th, kit.Refuse("Points", fmt.Sprintf("is too large for %.3g cells: %s spacings would repeat, and the Poisson distribution holds up to %s",
			th.cells(), kit.Round(mean), kit.Round(most)))
	}
	return th, cmp.Or(kit.Within("Points", t.Points, 32, radix.MaxKeys), th.checkEven(3*math.Sqrt(mean)))
}

// Needs implements [tests.Test].
func (t BirthdaySpacings) Needs() (tests.Needs, error) {
	th, err := t.plan()
	if err != nil {
		return tests.Needs{}, err
	}
	return spacingsCost(th).Times(t.Reps, "Points")
}

// Run implements [tests.Test].
func (t BirthdaySpacings) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	th, _ := t.plan()
	counts, err := repeatedSpacings(ctx, in, t.Reps, th)
	if err != nil {
		return nil, err
	}
	mean := float64(len(counts)) * spacingsMean(th)
	s := kit.Poisson("BirthdaySpacings", kit.Sum(counts), mean, "repeated spacings")
	s.FirstLevel = kit.FirstLevel(ctx, counts, func(count int64) tests.Statistic { return kit.Poisson("", count, spacingsMean(th), "") })
	return []tests.Statistic{kit.Approximate(s, kit.MeanError(spacingsBias(th, len(counts))))}, nil
}

// spacingsBias returns by how many standard deviations the repeats of so many samples
// fall short of their Poisson mean. The true mean is less by about (mean+3)/n of itself.
func spacingsBias(t throw, samples int) float64 {
	mean := spacingsMean(t)
	return math.Sqrt(float64(samples)*mean) * (mean + 3) / float64(t.points)
}

func spacingsCost(t throw) kit.Cost { return t.cost(radix.BagBytes(int(t.points)), 7) }

// repeatedSpacings returns the number of repeated spacings in each replication.
func repeatedSpacings(ctx context.Context, in *tests.Input, reps int, t throw) ([]int64, error) {
	// The bag wants keys that span 64 bits. Stretching them by 2^64/k, rounded
	// down, keeps their order, and keeps equal spacings equal.
	stretch := uint64(1)
	if t.lastCell < math.MaxUint64 {
		stretch, _ = bits.Div64(1, 0, t.lastCell+1)
	}
	circle := (t.lastCell + 1) * stretch
	return kit.Replicate(ctx, in, reps, t.words, func(ctx context.Context) kit.Replication[int64] {
		bag, read := radix.NewBag(ctx, int(t.points)), t.reader()
		return func(in *tests.Input) (int64, error) {
			if err := read(in, func(days []uint64) { bag.Add(days, stretch) }); err != nil {
				return 0, err
			}
			first, last, err := bag.ToSpacings()
			if err != nil {
				return 0, err
			}
			// A spacing of the whole circle repeats no other, but may not fit in 64 bits.
			if last != first {
				bag.Add([]uint64{circle - last + first}, radix.Scramble)
			}
			return bag.Repeats()
		}
	})
}

// BirthdaySpacingsFit counts the repeated spacings of many small samples, as
// [BirthdaySpacings] does, and compares the counts with the Poisson distribution by a
// chi-square test. This is the form that DIEHARD and TestU01's pseudoDIEHARD use.
// The classes at either end expect at least five samples.
//
// The distribution is only a limit for many points, so it is refused where the samples are
// enough to show the difference.
type BirthdaySpacingsFit struct {
	// Samples is how many samples are counted.
	Samples int
	// Points is how many points a sample has (n).
	Points int64
	Drop   int
	// Cells is how many parts each axis is cut into (d).
	Cells int64
	// Dims is the number of axes, and of words in a point (t).
	Dims int
}

// About implements [tests.Test].
func (BirthdaySpacingsFit) About() tests.About {
	return tests.About{Name: "BirthdaySpacingsFit", Flaw: tests.UnevenPoints, Detects: "points on a lattice, in small samples"}
}

func (t BirthdaySpacingsFit) plan() (throw, kit.Classes, error) {
	th, err := BirthdaySpacings{Points: t.Points, Drop: t.Drop, Cells: t.Cells, Dims: t.Dims}.plan()
	if err = cmp.Or(kit.Within("Samples", t.Samples, 1, kit.MaxReps), err); err != nil {
		return th, nil, err
	}
	mean, samples := spacingsMean(th), float64(t.Samples)
	if spacingsBias(th, t.Samples) > 0.5 {
		return th, nil, kit.Refuse("Samples", "is too large: with so few points the counts would be seen to differ from the Poisson distribution")
	}
	const leastExpected = 5
	var classes kit.Classes
	var open kit.Class
	for count := 0; ; count++ {
		open.Last = count
		if samples*math.Exp(prob.Poisson(int64(count)+1, mean).Right) < leastExpected {
			open.Expected = samples * math.Exp(prob.Poisson(int64(open.First), mean).Right)
			classes = append(classes, open)
			break
		}
		if open.Expected += float64(samples * math.Exp(prob.PoissonMass(float64(count), mean))); open.Expected >= leastExpected {
			classes, open = append(classes, open), kit.Class{First: count + 1}
		}
	}
	// TestU01's expected counts have three decimals.
	for i, class := range classes {
		classes[i].Expected = math.Round(1000*class.Expected) / 1000
	}
	if len(classes) < 5 {
		return th, nil, kit.Refuse("Samples", "is too small: the counts must fill five classes that each expect five")
	}
	return th, classes, th.checkEven(3 * math.Sqrt(samples*mean))
}

// Needs implements [tests.Test].
func (t BirthdaySpacingsFit) Needs() (tests.Needs, error) {
	th, _, err := t.plan()
	if err != nil {
		return tests.Needs{}, err
	}
	return spacingsCost(th).Times(t.Samples, "Samples")
}

// Run implements [tests.Test].
func (t BirthdaySpacingsFit) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	if _, err := t.Needs(); err != nil {
		return nil, err
	}
	th, classes, _ := t.plan()
	counts, err := repeatedSpacings(ctx, in, t.Samples, th)
	if err != nil {
		return nil, err
	}
	top := classes[len(classes)-1]
	samples := make([]int64, top.Last+1)
	for _, count := range counts {
		samples[min(count, int64(top.Last))]++
	}
	things := classes.OpenEnded("samples with %s repeated spacings")
	s, bias := classes.Fit(samples).Statistic("BirthdaySpacings", things), spacingsBias(th, t.Samples)
	return []tests.Statistic{kit.Approximate(s, kit.BiasError(bias*bias, len(classes)-1))}, nil
}
