package battery

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery/internal/trial"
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

// A stated test gives the statistic that it holds, and an estimate.
type stated struct {
	probe
	statistic tests.Statistic
}

func (s stated) Estimate(context.Context, *tests.Input) ([]tests.Statistic, []tests.Estimate, error) {
	return []tests.Statistic{s.statistic}, []tests.Estimate{{Name: "Entropy", Value: 7.5, Unit: "bits"}}, nil
}

func TestRepeatLeavesOutWhatItCannotJudge(t *testing.T) {
	coarse := tests.Statistic{LogLeft: -math.Ln2, LogRight: -math.Ln2, Inexact: 0.5}
	b := New("two", stated{statistic: tests.Statistic{Moot: true, Seen: "why"}}, stated{statistic: coarse})
	r := mustRun(t, b, counting(), Options{Repeat: 500})
	if first, second := r.Tests[0].Statistics[0], r.Tests[1].Statistics[0]; r.Verdict != Pass || first.Seen != "why" || !first.Moot || !second.Moot {
		t.Errorf("%s, with %+v", r.Verdict, r.Tests)
	}
}

func TestRunThatJudgesNothingDoesNotPass(t *testing.T) {
	b := New("one", stated{statistic: tests.Statistic{Moot: true}})
	for _, opts := range []Options{{}, {Repeat: 3}, {Shard: Shard{Index: 3, Count: 3}}} {
		r := trial.Reread(t, mustRun(t, b, counting(), opts))
		if r.Verdict != Incomplete || r.EmptyShard() != (opts.Shard.Count > 0) {
			t.Errorf("%+v: %+v", opts, r)
		}
	}
	if got := trial.Reread(t, mustRun(t, b, counting(), Options{})).Tests[0].Estimates; len(got) != 1 || got[0].Value != 7.5 {
		t.Errorf("the estimates are %+v", got)
	}
}

func TestRepeatKeepsWithinTheBudget(t *testing.T) {
	trial.Long(t)
	const runs = 5000
	words := make([]int32, 2*runs)
	words[2*777+1], words[2*999+1] = 20, 20
	b, file := New("two", coins{0.5}, probe{Words: 1, Dictated: true}), fileOf(t, words...)
	want, got := mustRun(t, b, file, Options{Repeat: runs}), trial.Reread(t, mustRun(t, b, file, Options{Repeat: runs, Memory: 4 << 20}))
	if len(want.Runs) != runs || len(got.Runs) != 2 || got.Runs[1].Run != 778 || got.Repeats() != runs {
		t.Fatalf("kept %d runs of %d, and %d without a budget", len(got.Runs), got.Repeats(), len(want.Runs))
	}
	want.Runs, want.OmittedRuns = []*Result{want.Runs[0], want.Runs[777]}, runs-2
	if diff := differences(want, got); diff != "" {
		t.Error(diff)
	}
	r, err := Run(t.Context(), b, counting(), Options{Repeat: MaxRepeat, Memory: 4 << 20})
	if r != nil || err == nil || !strings.Contains(err.Error(), "the memory budget leaves them") {
		t.Errorf("too many p-values gave %v", err)
	}
}
