package battery

import (
	"strings"
	"testing"

	"github.com/crush-rng/crush/generators"
)

func TestBaselineFailsOnlyWhatGotWorse(t *testing.T) {
	two := New("two", probe{Words: 1, Dictated: true}, probe{Words: 1, Dictated: true})
	baseline := reread(t, mustRun(t, two, fileOf(t, 20, 0), Options{Streams: Sequential}))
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
		r := reread(t, mustRun(t, two, fileOf(t, c.words...), Options{Streams: Sequential, Baseline: baseline}))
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
