package battery

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// coins counts the ones among three bits, which it takes to come with chance P.
type coins struct{ P float64 }

func (coins) About() tests.About          { return tests.About{Name: "Coins"} }
func (coins) Needs() (tests.Needs, error) { return tests.Needs{Words: 1}, nil }

func (c coins) Run(_ context.Context, in *tests.Input) ([]tests.Statistic, error) {
	words, err := in.Take(1)
	if err != nil {
		return nil, err
	}
	ones := int64(bits.OnesCount32(words[0] & 7))
	t := prob.Binomial(ones, 3, c.P)
	return []tests.Statistic{{Name: "Coins", Value: float64(ones), LogLeft: t.Left, LogRight: t.Right, Discrete: true}}, nil
}

func TestRepeatAllowsForDiscreteStatistics(t *testing.T) {
	r := mustRun(t, New("coins", coins{0.5}, coins{0.42}), generator(t, "splitmix64", generators.All), Options{Repeat: 2000})
	if right, wrong := r.Tests[0].Statistics[0], r.Tests[1].Statistics[0]; right.Verdict != Pass || wrong.Verdict != Fail || r.Bytes != 16000 {
		t.Errorf("the right law gives %+v, and a wrong one %+v", right, wrong)
	}
}

func TestRepeatTakesFreshData(t *testing.T) {
	r := mustRun(t, New("two", probe{Words: 1}, probe{Words: 2}), fileOf(t, 0, 1, 2, 3, 4, 5, 6), Options{Repeat: 3})
	var got []float64
	for _, run := range r.Runs {
		got = append(got, valuesOf(run)...)
	}
	if !slices.Equal(got, []float64{0, 1, 3, 4, 6}) || r.Verdict != Incomplete {
		t.Errorf("values %v, verdict %s", got, r.Verdict)
	}

	// A run of a seeded source is the plain run of the seed that it names.
	src, one := generator(t, "minstd", generators.All), New("one", probe{Words: 1})
	runs := mustRun(t, one, src, Options{Seed: 1, Repeat: 2}).Runs
	if again := mustRun(t, one, src, Options{Seed: runs[1].Seed}); !slices.Equal(valuesOf(again), valuesOf(runs[1])) || runs[0].Seed == runs[1].Seed {
		t.Errorf("got %+v, then %+v", runs, again)
	}
}

// A² of 0.1, 0.5 and 0.7 is -3 - (ln(0.1·0.3) + 3·ln(0.5·0.5) + 5·ln(0.7·0.9))/3.
func TestUniformityValue(t *testing.T) {
	sample := []prob.Tails{prob.FromRight(math.Log(0.7)), prob.FromRight(math.Log(0.1)), prob.FromRight(math.Log(0.5))}
	if got, want := uniformity("", sample).Value, -3-(math.Log(0.03)+3*math.Log(0.25)+5*math.Log(0.63))/3; math.Abs(got-want) > 1e-12 {
		t.Errorf("got %g, want %g", got, want)
	}
}
