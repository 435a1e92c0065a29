package battery

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
)

type work struct {
	b    *Battery
	src  generators.Source
	opts Options
}

// everyKindOfWork has suspects, so that retests are part of what must agree.
func everyKindOfWork(t *testing.T, hook func(context.Context) error) map[string]work {
	var list []tests.Test
	for i := range 5 {
		list = append(list, probe{Words: 1 + i, Dictated: i%2 == 0, Time: time.Duration(i*i) * time.Second, hook: hook})
	}
	five, once := New("five", list...), New("once", list...)
	once.OnePass = true
	words := make([]int32, 400)
	for i := range words {
		words[i] = []int32{4, 0, -5, 1, 3, 0, 2}[i%7]
	}
	file, seeded := fileOf(t, words...), generator(t, "splitmix64", generators.All)
	return map[string]work{
		"independent":         {five, seeded, Options{}},
		"shared file":         {five, file, Options{}},
		"sequential":          {five, file, Options{Streams: Sequential}},
		"one pass":            {once, file, Options{}},
		"repeat":              {five, seeded, Options{Repeat: 4}},
		"sequential repeat":   {five, seeded, Options{Repeat: 4, Streams: Sequential}},
		"repeat along a file": {five, file, Options{Repeat: 4}},
		"growing repeat":      {growing(digester{}, digester{from: 1 << 30}, digester{failAt: 1024}), seeded, Options{Repeat: 3}},
	}
}

func differences(want, got *Result) string { return trial.Diff(want, got, trial.Timeless) }

func TestMergedShardsEqualThePlainRun(t *testing.T) {
	for name, w := range everyKindOfWork(t, nil) {
		want := mustRun(t, w.b, w.src, w.opts)
		for _, count := range trial.Cases(1, []int{3, 1, 30}) {
			var parts []*Result
			for index := count; index > 0; index-- {
				w.opts.Shard = Shard{Index: index, Count: count}
				parts = append(parts, trial.Reread(t, mustRun(t, w.b, w.src, w.opts)))
			}
			got, err := Merge(parts...)
			if err != nil {
				t.Fatal(err)
			}
			if diff := differences(want, got); diff != "" {
				t.Errorf("%s in %d shards:\n%s", name, count, diff)
			}
		}
	}
}

func TestShardsAreDealtByCost(t *testing.T) {
	w := everyKindOfWork(t, nil)["independent"]
	w.opts.Shard = Shard{Index: 1, Count: 2}
	// The tests take 0, 1, 4, 9 and 16 seconds.
	if r := mustRun(t, w.b, w.src, w.opts); len(r.Tests) != 1 || r.Tests[0].Number != 5 {
		t.Errorf("the first shard has %+v", r.Tests)
	}
}

// A crash is a checkpoint cut off at any byte.
func TestResumedRunEqualsThePlainRun(t *testing.T) {
	var calls atomic.Int64
	for name, w := range everyKindOfWork(t, func(context.Context) error { calls.Add(1); return nil }) {
		want := mustRun(t, w.b, w.src, w.opts)
		w.opts.Checkpoint = filepath.Join(t.TempDir(), "checkpoint")
		mustRun(t, w.b, w.src, w.opts)
		whole, err := os.ReadFile(w.opts.Checkpoint)
		if err != nil {
			t.Fatal(err)
		}
		for _, length := range trial.Cases(1, []int{len(whole) / 2, 0, 20, len(whole) / 5, len(whole) - 1, len(whole)}) {
			if err := os.WriteFile(w.opts.Checkpoint, whole[:length], 0o600); err != nil {
				t.Fatal(err)
			}
			if diff := differences(want, mustRun(t, w.b, w.src, w.opts)); diff != "" {
				t.Errorf("%s from %d of %d bytes:\n%s", name, length, len(whole), diff)
			}
			calls.Store(0)
			if mustRun(t, w.b, w.src, w.opts); calls.Load() > 0 {
				t.Errorf("%s: %d tests ran again after the end", name, calls.Load())
			}
		}
	}
}

func TestCheckpointIsRefusedAndKept(t *testing.T) {
	w := everyKindOfWork(t, nil)["shared file"]
	w.opts.Checkpoint = filepath.Join(t.TempDir(), "checkpoint")
	mustRun(t, w.b, w.src, w.opts)
	whole, _ := os.ReadFile(w.opts.Checkpoint)
	for want, text := range map[string]string{
		"line 2 is damaged":  strings.Replace(string(whole), `"value":4`, `"value":5`, 1),
		"it has format 3":    strings.Replace(string(whole), `"crush_checkpoint":2`, `"crush_checkpoint":3`, 1),
		"output has changed": strings.Replace(string(whole), `"output":"`, `"output":"0`, 1),
		"not a checkpoint":   "my notes",
	} {
		if err := os.WriteFile(w.opts.Checkpoint, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Run(t.Context(), w.b, w.src, w.opts)
		if after, _ := os.ReadFile(w.opts.Checkpoint); err == nil || !strings.Contains(err.Error(), want) || string(after) != text {
			t.Errorf("got %v, want %q and the file unchanged", err, want)
		}
	}
}

// A later version may expect other times of the tests, and so deal them out differently.
func TestCheckpointOfAShardSurvivesAnotherDeal(t *testing.T) {
	w := everyKindOfWork(t, nil)["independent"]
	w.opts.Shard, w.opts.Checkpoint = Shard{Index: 2, Count: 2}, filepath.Join(t.TempDir(), "checkpoint")
	mustRun(t, w.b, w.src, w.opts)
	var retimed []tests.Test
	for i, row := range w.b.Rows {
		retimed = append(retimed, retuned{row.Test.(probe), tests.Needs{Words: int64(1 + i), Time: time.Duration(100>>i) * time.Second}})
	}
	got := mustRun(t, New(w.b.Name, retimed...), w.src, w.opts)
	w.opts.Checkpoint = ""
	if diff := differences(mustRun(t, New(w.b.Name, retimed...), w.src, w.opts), got); diff != "" || got.Tests[0].Number != 2 {
		t.Errorf("the shard starts with test %d:\n%s", got.Tests[0].Number, diff)
	}
}

// A retuned probe has the same parameters, and other needs.
type retuned struct {
	probe
	needs tests.Needs
}

func (r retuned) String() string              { return Row{Test: r.probe}.Parameters() }
func (r retuned) Needs() (tests.Needs, error) { return r.needs, nil }
