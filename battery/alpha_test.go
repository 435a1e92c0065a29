package battery

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// A level test gives one statistic: a probe's, or with Uniform one whose tail is its word.
type levelTest struct {
	probe
	Uniform, Principal, Moot bool
}

func (l levelTest) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	all, err := l.probe.Run(ctx, in)
	if err != nil {
		return nil, err
	}
	s := &all[0]
	s.Principal = l.Principal
	if l.Uniform {
		t := prob.FromRight(math.Log((s.Value + 0.5) / (1 << 32)))
		s.LogLeft, s.LogRight = t.Left, t.Right
	}
	if l.Moot {
		s.Moot, s.LogLeft, s.LogRight = true, 0, 0
	}
	return all, nil
}

var (
	dictated  = levelTest{probe: probe{Words: 1, Dictated: true}}
	principal = levelTest{probe: dictated.probe, Principal: true}
	uniform   = levelTest{probe: probe{Words: 1}, Uniform: true}
)

func TestParseAlpha(t *testing.T) {
	for text, want := range map[string]float64{"0.05": 0.05, "5%": 0.05, "1 %": 0.01, ".5": 0.5, "1e-6": 1e-6, "0.0001%": 1e-6} {
		if got, err := ParseAlpha(text); err != nil || math.Abs(got-want) > 1e-15*want {
			t.Errorf("%q: %g, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "0", "5", "0.95", "95%", "-0.05", "1e-7", "NaN", "Inf", "0,05", "%"} {
		if _, err := ParseAlpha(text); err == nil || !strings.Contains(err.Error(), "0.05 or 5%") {
			t.Errorf("%q: %v", text, err)
		}
	}
	if _, err := Run(t.Context(), New("one", dictated), counting(), Options{Alpha: math.NaN()}); err == nil {
		t.Error("a run took a level that is no number")
	}
}

// Each word n dictates a right tail of 10^-n, or a left one if it is negative.
func TestAlphaIsSharedAmongTails(t *testing.T) {
	inapplicable := levelTest{probe: dictated.probe, Principal: true, Moot: true}
	three := New("three", principal, dictated, dictated, inapplicable)
	for _, c := range []struct {
		name  string
		b     *Battery
		alpha float64
		words []int32
		below Thresholds
		want  Verdict
	}{
		{"the principal right tail", three, 0.05, []int32{2, 0, 0, 0}, Thresholds{0.025, 0.005}, Fail},
		{"its left tail is like the others", three, 0.05, []int32{-2, 2, -2, 0}, Thresholds{0.025, 0.005}, Pass},
		{"another tail", three, 0.05, []int32{0, 0, -3, 0}, Thresholds{0.025, 0.005}, Fail},
		{"two principals", New("two", principal, principal), 0.02, []int32{2, 2}, Thresholds{0.005, 0.005}, Pass},
		{"no principal", New("two", dictated, dictated), 0.05, []int32{0, 2}, Thresholds{0.0125, 0.0125}, Fail},
		{"no retest", New("one", dictated), 1e-6, []int32{6, 6}, Thresholds{5e-7, 5e-7}, Pass},
		{"no level", three, 0, []int32{2, 2, 2, 0}, Thresholds{FailBelow, FailBelow}, Pass},
	} {
		r := mustRun(t, c.b, fileOf(t, c.words...), Options{Streams: Sequential, Alpha: c.alpha})
		for _, r := range []*Result{r, trial.Reread(t, r)} {
			got := r.Thresholds()
			if r.Verdict != c.want || r.Alpha != c.alpha || math.Abs(got.Principal/c.below.Principal-1)+math.Abs(got.Other/c.below.Other-1) > 1e-12 {
				t.Errorf("%s: %s at %+v", c.name, r.Verdict, got)
			}
		}
	}
	many := &Result{Alpha: 1e-6, Tests: []TestResult{{Statistics: make([]Statistic, 10_000)}}}
	if got := many.Thresholds(); got.Other != FailBelow {
		t.Errorf("20,000 tails: %+v", got)
	}
}

func TestAlphaIsSharedAnewByJoinedResults(t *testing.T) {
	opts, src := Options{Alpha: 0.03}, fileOf(t, 2)
	r := mustRun(t, New("one", dictated), src, opts)
	if r.Verdict != Fail {
		t.Errorf("0.01 is below 0.03/2, and the run is a %s", r.Verdict)
	}
	two := New("two", dictated, dictated)
	r.Add(mustRun(t, two, src, Options{Alpha: 0.03, Tests: []int{2}}))
	if r.Verdict != Pass || r.Count(Pass) != 2 {
		t.Errorf("0.01 is above 0.03/4, and the run is a %s", r.Verdict)
	}

	shard := func(index int, alpha float64) *Result {
		return trial.Reread(t, mustRun(t, two, src, Options{Alpha: alpha, Shard: Shard{Index: index, Count: 2}}))
	}
	first := shard(1, 0.05)
	whole, err := Merge(first, shard(2, 0.05))
	if err != nil || whole.Count(Fail) != 2 || first.Verdict != Pass || first.Count(Pass) != 1 {
		t.Errorf("merged %+v from %+v: %v", whole, first, err)
	}
	if _, err := Merge(first, shard(2, 0.01)); err == nil {
		t.Error("shards of two levels were merged")
	}
}

// A leaning tally has a right tail of 0.01 at every length.
type leaning struct{ digester }

func (l leaning) Start(int) tests.Tally { return l }
func (leaning) Observe([]uint32)        {}
func (leaning) Statistics() []tests.Statistic {
	return []tests.Statistic{{Name: "Digest", LogLeft: math.Log(0.99), LogRight: math.Log(0.01)}}
}

func TestAlphaJudgesOnlyTheLastLookAndTheSummary(t *testing.T) {
	b, opts := growing(leaning{}), Options{Alpha: 0.05}
	r := mustRun(t, b, counting(), opts)
	if r.Verdict != Fail || r.Bytes != b.DefaultBytes {
		t.Errorf("%s at %d bytes", r.Verdict, r.Bytes)
	}
	opts.Baseline = r
	if again := mustRun(t, b, counting(), opts); again.Outcome() != Pass || len(again.Baseline.Known) != 1 {
		t.Errorf("against itself: %+v", again.Baseline)
	}
	r = trial.Reread(t, mustRun(t, New("one", dictated), fileOf(t, 2, 2), Options{Alpha: 0.05, Repeat: 2}))
	if r.Verdict != Fail || r.Runs[0].Verdict != Pass {
		t.Errorf("the repeat is a %s, and its first run a %s", r.Verdict, r.Runs[0].Verdict)
	}
}

// With independent uniform tails, the chance of a false failure is known exactly.
func TestFalseFailuresAtAlpha(t *testing.T) {
	const alpha = 0.2
	textbook := uniform
	textbook.Principal = true
	src := generator(t, "chacha8", generators.All)
	for _, c := range []struct {
		name   string
		b      *Battery
		repeat int
		want   float64
	}{
		{"no principal", New("three", uniform, uniform, uniform), 0, 1 - (1-alpha/3)*(1-alpha/3)*(1-alpha/3)},
		{"a principal", New("three", textbook, uniform, uniform), 0, 1 - (1-alpha/2-alpha/10)*(1-alpha/5)*(1-alpha/5)},
		{"a repeat", New("one", textbook), 5, alpha},
	} {
		runs, failed := 4000, 0
		if testing.Short() {
			runs = 400
		}
		for seed := range runs {
			opts := Options{Seed: uint64(seed), Alpha: alpha, Repeat: c.repeat, Workers: 1, Memory: 1 << 26}
			results, err := RunAll(t.Context(), []Step{{Battery: c.b, Source: src, Seed: opts.Seed}}, opts)
			if err != nil {
				t.Fatal(err)
			}
			if results[0].Verdict == Fail {
				failed++
			}
		}
		if tails := prob.Binomial(int64(failed), int64(runs), c.want); min(tails.Left, tails.Right) < math.Log(1e-4) || c.want > alpha {
			t.Errorf("%s: %d of %d runs failed, expected %.3f of them", c.name, failed, runs, c.want)
		}
	}
}
