package points

import (
	"io"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/reference"
	"github.com/crush-rng/crush/tests/internal/trial"
)

// plain is the definition of the birthday spacings test.
func (t BirthdaySpacings) plain(next func() uint32) []float64 {
	year := uint64(1)
	for range t.Dims {
		year *= uint64(t.Cells)
	}
	return summed(t.Reps, func() float64 {
		days := plainCube(next, t.Points, t.Drop, t.Cells, t.Dims)
		slices.Sort(days)
		spacings := []uint64{year - days[len(days)-1] + days[0]}
		for i := 1; i < len(days); i++ {
			spacings = append(spacings, days[i]-days[i-1])
		}
		return plainRepeats(spacings)
	})
}

func TestBirthdaySpacingsMatchesItsDefinition(t *testing.T) {
	cputest.Check(t, func(t *rapid.T) {
		test := BirthdaySpacings{
			Reps: rapid.IntRange(0, 2).Draw(t, "reps"), Drop: rapid.IntRange(0, 4).Draw(t, "drop"), Dims: rapid.IntRange(1, 8).Draw(t, "dims"),
		}
		test.Cells = drawSide(t, rapid.SampledFrom([]int{24, 28, 32, 64}).Draw(t, "cell bits"), test.Dims)
		// As many points as the distribution allows, so that some spacings do repeat.
		test.Points = int64(min(5000, math.Cbrt(math.Pow(float64(test.Cells), 1.25*float64(test.Dims))/5)))
		skipRefused(t, test)
		trial.Twin(t, test, test.plain)
	})
}

// The spacings of a short cycle fill few buckets, and take the path for crowds.
func TestBirthdaySpacingsMatchesItsDefinitionOnALattice(t *testing.T) {
	test := BirthdaySpacings{Points: 30000, Drop: 16, Cells: 1 << 16, Dims: 4}
	const lcg = "lcg:m=2^32,a=69069,c=1"
	words := make([]uint32, 0, 4*test.Points)
	for x := uint32(1); len(words) < cap(words); {
		x = 69069*x + 1
		words = append(words, x)
	}
	want := test.plain(func() (w uint32) {
		w, words = words[0], words[1:]
		return w
	})
	if got, _ := trial.Run(t, test, trial.Open(t, lcg, generators.All, 1)); got[0].Value != want[0] {
		t.Errorf("%v repeats, want %v", got[0].Value, want[0])
	}
}

func TestBirthdaySpacingsAgreesWithTestU01(t *testing.T) {
	trial.Reference(t, "smallcrush", 1, BirthdaySpacings{Points: 5e6, Cells: 1 << 30, Dims: 2})
}

// The first nine statistics of pseudoDIEHARD follow each other along one stream.
func TestBirthdaySpacingsFitAgreesWithTestU01(t *testing.T) {
	run := reference.Load(t, "pseudodiehard-sequential")
	const words = 500 * 512
	stream := trial.Open(t, run.Source, generators.High, run.Seed)
	for drop, want := range run.Tests[0].Statistics[:9] {
		stats, used := trial.Run(t, BirthdaySpacingsFit{Samples: 500, Points: 512, Drop: drop, Cells: 1 << 24, Dims: 1}, io.LimitReader(stream, 4*words))
		reference.Test{Words: words, Statistics: []reference.Statistic{want}}.Compare(t, used, []reference.Got{{Value: stats[0].Value, P: stats[0].P()}})
	}
}

func TestBirthdaySpacingsCatchesLattices(t *testing.T) {
	trial.Catches(t, BirthdaySpacings{Points: 1 << 14, Cells: 1 << 20, Dims: 2}, trial.Open(t, "minstd", generators.All, 1))
	trial.Catches(t, BirthdaySpacingsFit{Samples: 200, Points: 512, Drop: 8, Cells: 1 << 24, Dims: 1}, trial.Open(t, "randu", generators.All, 1))
}

func TestBirthdaySpacingsSurvives(t *testing.T) {
	trial.Survives(t, BirthdaySpacings{Reps: 2, Points: 20000, Cells: 1 << 16, Dims: 4})
	trial.Survives(t, BirthdaySpacingsFit{Samples: 200, Points: 512, Cells: 1 << 24, Dims: 1})
}
