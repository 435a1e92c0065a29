package battery

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests/stream"
)

func TestBaselineFailsOnlyWhatGotWorse(t *testing.T) {
	two := New("two", probe{Words: 1, Dictated: true}, probe{Words: 1, Dictated: true})
	baseline := trial.Reread(t, mustRun(t, two, fileOf(t, 20, 0), Options{Streams: Sequential}))
	for _, c := range []struct {
		words               []int32
		outcome             Verdict
		added, known, fixed int
		output              Output
	}{
		{[]int32{20, 0}, Pass, 0, 1, 0, SameOutput},
		{[]int32{30, 0}, Pass, 0, 1, 0, ChangedOutput},
		{[]int32{0, 0}, Pass, 0, 0, 1, ChangedOutput},
		{[]int32{20, 20}, Fail, 1, 1, 0, ChangedOutput},
		{[]int32{20}, Incomplete, 0, 1, 0, SameOutput},
	} {
		r := trial.Reread(t, mustRun(t, two, fileOf(t, c.words...), Options{Streams: Sequential, Baseline: baseline}))
		if got := r.Baseline; r.Outcome() != c.outcome || len(got.New) != c.added || len(got.Known) != c.known || len(got.Fixed) != c.fixed || got.Output != c.output {
			t.Errorf("%v: outcome %s, change %+v", c.words, r.Outcome(), got)
		}
	}
}

func TestGrowingBaselineFailsOnlyAnEarlierFailure(t *testing.T) {
	// Unexported fields are not parameters, so these are one battery.
	run := func(failAt int, baseline *Result) *Result {
		return mustRun(t, growing(digester{failAt: failAt}), counting(), Options{Baseline: baseline})
	}
	for _, c := range []struct {
		before, now int
		want        Verdict
	}{{1024, 1024, Pass}, {1024, 2048, Pass}, {1024, 0, Pass}, {1024, 512, Fail}, {0, 2048, Fail}} {
		if got := run(c.now, run(c.before, nil)).Outcome(); got != c.want {
			t.Errorf("failing at %d, then at %d: %s", c.before, c.now, got)
		}
	}
}

func TestBaselineOfOtherWorkIsRefused(t *testing.T) {
	b, src := growing(digester{}), generator(t, "splitmix64", generators.All)
	one := New("growing", probe{Words: 1})
	for want, baseline := range map[string]*Result{
		"another battery":        mustRun(t, New("other", probe{Words: 1}), src, Options{}),
		"another view":           mustRun(t, b, generator(t, "splitmix64", generators.High), Options{}),
		"another size":           mustRun(t, b, src, Options{Bytes: 2048}),
		"another number of runs": mustRun(t, b, src, Options{Repeat: 2}),
		"merge the shards":       mustRun(t, one, src, Options{Shard: Shard{Index: 1, Count: 2}}),
	} {
		if r, err := Run(t.Context(), b, src, Options{Baseline: baseline}); r != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGrowingBaselineOutlivesRetuning(t *testing.T) {
	b := growing(digester{failAt: 1024})
	baseline := mustRun(t, b, counting(), Options{})
	baseline.Tests[0].Parameters = "lags=8"
	if got := mustRun(t, b, counting(), Options{Baseline: baseline}).Outcome(); got != Pass {
		t.Errorf("the outcome is %s", got)
	}
}

func TestAddedMonitorIsJudgedOnItsOwn(t *testing.T) {
	for name, c := range map[string]struct {
		before, now int // where the old monitor fails
		seed        uint64
		want        Verdict
		bytes       int64
	}{
		"the source failed already":   {1024, 1024, 2, Pass, 4096},
		"and fails no more":           {1024, 0, 2, Pass, 4096},
		"and now fails sooner":        {1024, 512, 2, Fail, 2048},
		"it passed, and is the same":  {0, 0, 1, Pass, 8192},
		"it passed, on other numbers": {0, 0, 2, Fail, 8192},
	} {
		src := generator(t, "splitmix64", generators.All)
		baseline := mustRun(t, growing(digester{failAt: c.before}), src, Options{Seed: 1})
		r := trial.Reread(t, mustRun(t, growing(digester{failAt: c.now}, digester{failAt: 1}, digester{}), src, Options{Seed: c.seed, Baseline: baseline}))
		added := []AddedTest{{2, "Digest", Fail}, {3, "Digest", Pass}}
		if r.Outcome() != c.want || r.Verdict != Fail || r.Bytes != c.bytes || !slices.Equal(r.Baseline.Added, added) {
			t.Errorf("%s: %s at %d bytes, with %+v", name, r.Outcome(), r.Bytes, r.Baseline)
		}
	}
}

func TestReleasedStreamBaselineOutlivesNewMonitors(t *testing.T) {
	baseline, err := ReadResult("../testdata/stored/1/stream.json")
	if err != nil {
		t.Fatal(err)
	}
	b := &Battery{Name: "stream", DefaultBytes: 1 << 30, Monitors: append(stream.Monitors(), digester{failAt: 1})}
	r := mustRun(t, b, generator(t, "lfib55", generators.All), Options{Seed: 1, Baseline: baseline})
	if added := r.Baseline.Added; r.Outcome() != Pass || r.Baseline.Output != SameOutput || added[len(added)-1] != (AddedTest{len(b.Monitors), "Digest", Fail}) {
		t.Errorf("%s, with %+v", r.Outcome(), r.Baseline)
	}
}

func TestOutputOfGrowingRunsThatEndApart(t *testing.T) {
	src := generator(t, "splitmix64", generators.All)
	run := func(b *Battery) *Result { return mustRun(t, b, src, Options{NoSample: true}) }
	baseline := run(growing(digester{}, digester{failAt: 512}))
	retuned := run(growing(digester{}, digester{failAt: 512}))
	retuned.Tests[0].Parameters, retuned.Tests[0].Statistics[0].Value = "lags=8", -1
	for name, c := range map[string]struct {
		result  *Result
		output  Output
		outcome Verdict
	}{
		"the failure is gone":           {run(growing(digester{}, digester{})), ChangedOutput, Fail},
		"the monitor that failed is":    {run(growing(digester{})), NotCompared, Incomplete},
		"a monitor has been retuned":    {retuned, SameOutput, Pass},
		"an added monitor fails sooner": {run(growing(digester{}, digester{failAt: 512}, digester{failAt: 1})), NotCompared, Incomplete},
	} {
		if err := errors.Join(c.result.Against(baseline), c.result.RequireSameOutput()); err != nil {
			t.Fatal(err)
		}
		if r := trial.Reread(t, c.result); r.Baseline.Output != c.output || r.Outcome() != c.outcome {
			t.Errorf("%s: %s, with %+v", name, r.Outcome(), r.Baseline)
		}
	}
}
