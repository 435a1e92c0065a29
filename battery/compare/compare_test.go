package compare

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

const streamBytes = 64 << 10

func compared(t *testing.T, opts Options, names ...string) *Comparison {
	t.Helper()
	var sources []generators.Source
	for _, name := range names {
		sources = append(sources, must(catalogue.Lookup(name))(t))
	}
	opts.Batteries, opts.Bytes = []*battery.Battery{suites.FIPS(), suites.Stream()}, streamBytes
	return storedWhole(t, must(Run(t.Context(), sources, opts))(t))
}

// storedWhole returns a comparison as it is read back, which must lose nothing.
func storedWhole(t *testing.T, c *Comparison) *Comparison {
	t.Helper()
	read := trial.Reread(t, c)
	if diff := trial.Diff(c, read); diff != "" {
		t.Fatalf("the stored form differs:\n%s", diff)
	}
	return read
}

// timeless compares all but what the clock decides.
var timeless = cmp.Options{trial.Timeless, cmpopts.IgnoreFields(Row{}, "Speed")}

func TestRows(t *testing.T) {
	// RANDU forbids seed 0, and gets another.
	c := compared(t, Options{}, "randu", "mrg32k3a")
	bad, good := c.Rows[0], c.Rows[1]
	if cell := bad.Cell("stream"); c.Verdict != battery.Fail || cell.Failed == 0 || cell.Length >= streamBytes || bad.Profile.Seed == 0 {
		t.Errorf("%s; randu has seed %d and %+v", c.Verdict, bad.Profile.Seed, cell)
	}
	if cell := good.Cell("stream"); good.Verdict() != battery.Pass || cell.Length != streamBytes || good.Cell("crush") != (Cell{}) {
		t.Errorf("mrg32k3a has %+v", cell)
	}
	// L'Ecuyer (1999) gives the merit up to 8 dimensions as 0.68561.
	if merit := good.Profile.Lattice.Worst().Merit; merit < 0.6856 || merit > 0.68562 || good.Speed <= 0 {
		t.Errorf("merit %g, speed %g", merit, good.Speed)
	}
}

func TestShardsAndResumedRunsEqualThePlainRun(t *testing.T) {
	trial.Long(t)
	names := []string{"minstd", "lfsr113", "mrg32k3a"}
	plain := compared(t, Options{Seed: 1}, names...)
	second := compared(t, Options{Seed: 1, Shard: battery.Shard{Index: 2, Count: 2}}, names...)
	first := compared(t, Options{Seed: 1, Shard: battery.Shard{Index: 1, Count: 2}}, names...)
	merged := must(Merge(second, first))(t)
	if diff := trial.Diff(plain, merged, timeless); diff != "" || slices.ContainsFunc(merged.Rows, func(r Row) bool { return r.Speed == 0 }) {
		t.Errorf("merged shards differ, or lack a speed:\n%s", diff)
	}
	if part := must(Merge(second))(t); part.Stopped != "missing shards: 1 of 2" {
		t.Errorf("stopped: %q", part.Stopped)
	}
	for _, wrong := range []*Comparison{second, plain, compared(t, Options{Shard: battery.Shard{Index: 1, Count: 2}}, "minstd")} {
		_, err := Merge(second, wrong)
		if clash, ok := errors.AsType[*battery.MergeError](err); !ok || clash.Doubled != (wrong == second) {
			t.Errorf("got %v", err)
		}
	}

	opts := Options{Seed: 1, Checkpoint: filepath.Join(t.TempDir(), "kept")}
	compared(t, opts, names...)
	kept := must(os.ReadFile(opts.Checkpoint))(t)
	if err := os.WriteFile(opts.Checkpoint, kept[:len(kept)/2], 0o600); err != nil {
		t.Fatal(err)
	}
	if diff := trial.Diff(plain, compared(t, opts, names...), timeless); diff != "" {
		t.Errorf("the resumed run differs:\n%s", diff)
	}
}

func TestStoredRunsJoinAsIfCompared(t *testing.T) {
	want := compared(t, Options{Seed: 1, View: generators.High}, "xoroshiro128plus", "lehmer128")
	var rows []Row
	for _, name := range want.Batteries {
		for _, row := range want.Rows {
			rows = append(rows, must(RowOf(t.Context(), row.Result(name)))(t))
		}
	}
	if diff := trial.Diff(want, must(Join(rows...))(t), timeless); diff != "" {
		t.Error(diff)
	}
	if twice := must(Join(rows[0], rows[0]))(t); len(twice.Rows) != 2 {
		t.Errorf("two runs of one battery make %d rows", len(twice.Rows))
	}
}

func TestWrongInput(t *testing.T) {
	good := []generators.Source{must(catalogue.Lookup("minstd"))(t)}
	for says, wrong := range map[string]struct {
		sources []generators.Source
		opts    Options
	}{
		"no source":           {},
		"only once":           {sources: []generators.Source{generators.FromRand("once", rand.NewPCG(1, 2))}},
		"needs 64-bit values": {good, Options{View: generators.High}},
		"named twice":         {good, Options{Batteries: []*battery.Battery{suites.FIPS(), suites.FIPS()}}},
		"none is chosen":      {good, Options{Batteries: []*battery.Battery{suites.FIPS()}, Bytes: 1024}},
	} {
		if _, err := Run(t.Context(), wrong.sources, wrong.opts); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestNewerOrDamagedFiles(t *testing.T) {
	good := string(must(json.Marshal(compared(t, Options{}, "randu")))(t))
	for _, wrong := range []struct{ old, new, says string }{
		{`"schema":1`, `"schema":2`, "it has schema 2"},
		{`"kind":"comparison"`, `"kind":"certificate"`, "not a comparison"},
		{`"verdict":"fail"`, `"verdict":"pass"`, "damaged: its verdict"},
		{`"rows"`, `"raws"`, "damaged: it has no rows"},
		{`"results":[`, `"results":[null,`, "damaged: row 1 lacks"},
		{`"batteries":["fips",`, `"batteries":[`, "damaged: row 1 has a result of other work"},
	} {
		err := json.Unmarshal([]byte(strings.Replace(good, wrong.old, wrong.new, 1)), &Comparison{})
		if err == nil || !strings.Contains(err.Error(), wrong.says) {
			t.Errorf("with %s: got %v, want %q", wrong.new, err, wrong.says)
		}
	}
}

func TestOnlyRunsOfTheSameValuesShareARow(t *testing.T) {
	pcg := must(catalogue.Lookup("pcg64"))(t)
	rowOf := func(b *battery.Battery, src generators.Source, opts battery.Options) Row {
		return must(RowOf(t.Context(), must(battery.Run(t.Context(), b, src, opts))(t)))(t)
	}
	plain := rowOf(suites.Stream(), pcg, battery.Options{Seed: 1, Bytes: 1024})
	streams := must(generators.Interleave(pcg, 4, generators.SplitJump))(t)
	// Release e008228 stored the streams only in the words of the reading.
	old := must(battery.Run(t.Context(), suites.FIPS(), streams, battery.Options{Seed: 1}))(t)
	old.Interleave, old.Split = 0, 0
	var oldTable Comparison
	if err := json.Unmarshal(must(json.Marshal(must(Join(Row{Profile: plain.Profile, Results: []*battery.Result{old}}))(t)))(t), &oldTable); err != nil {
		t.Fatal(err)
	}
	for what, want := range map[string]struct {
		other Row
		names []string
	}{
		"the same":     {rowOf(suites.FIPS(), pcg, battery.Options{Seed: 1}), []string{"pcg64"}},
		"another seed": {rowOf(suites.FIPS(), pcg, battery.Options{Seed: 2}), []string{"pcg64", "pcg64"}},
		"an old run":   {must(RowOf(t.Context(), old))(t), []string{"pcg64", "pcg64 (4 streams split by jump)"}},
		"an old row":   {oldTable.Rows[0], []string{"pcg64", "pcg64 (4 streams split by jump)"}},
		"interleaved":  {rowOf(suites.FIPS(), streams, battery.Options{Seed: 1}), []string{"pcg64", "pcg64 (4 streams split by jump)"}},
	} {
		var names []string
		for _, row := range must(Join(plain, want.other))(t).Rows {
			names = append(names, row.Name())
		}
		if !slices.Equal(names, want.names) {
			t.Errorf("%s: got %q, want %q", what, names, want.names)
		}
	}
}

func TestChosenTestsAreNotTheWholeBattery(t *testing.T) {
	for _, chosen := range [][]int{nil, {1}} {
		r := must(battery.Run(t.Context(), suites.FIPS(), must(catalogue.Lookup("pcg64"))(t), battery.Options{Tests: chosen}))(t)
		if cell := (Row{Results: []*battery.Result{r}}).Cell("fips"); cell.Verdict != battery.Pass || cell.Partial != (chosen != nil) {
			t.Errorf("with the tests %v: %+v", chosen, cell)
		}
	}
}

func TestOnlyAShardWithNoTestAtAllIsIncomplete(t *testing.T) {
	// Each battery on each source is one piece of work, so the fifth shard gets none.
	var parts []*Comparison
	for index := 1; index <= 5; index++ {
		c := compared(t, Options{Seed: 1, Shard: battery.Shard{Index: index, Count: 5}}, "pcg64", "chacha8")
		verdict := battery.Pass
		if index == 5 {
			verdict = battery.Incomplete
		}
		if c.Verdict != verdict || c.EmptyShard() != (index == 5) || c.Stopped != "" {
			t.Errorf("shard %d: %s, %q", index, c.Verdict, c.Stopped)
		}
		parts = append(parts, c)
	}
	if whole := must(Merge(parts...))(t); whole.Verdict != battery.Pass {
		t.Errorf("merged: %s, %q", whole.Verdict, whole.Stopped)
	}
}
