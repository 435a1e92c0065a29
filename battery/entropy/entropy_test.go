package entropy

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators/external"
)

func sameResult(t *testing.T, what string, got, want *Result) {
	t.Helper()
	if diff := trial.Diff(want, got, trial.Timeless); diff != "" {
		t.Errorf("%s: %s", what, diff)
	}
}

func TestWorkersShardsAndStorageChangeNothing(t *testing.T) {
	for name, c := range map[string]struct {
		samples []byte
		Options
	}{
		"windows":  {noiseOf(4, 25_000), Options{Claim: 1, Window: 10_000}},
		"IID":      {sticky(3000, 2, 8, 0), Options{IID: true, Seed: 5}},
		"not IID":  {noiseOf(1, 3000), Options{IID: true}},
		"restarts": {sticky(StandardSamples, 3, 2, 0), Options{Restart: true, Claim: 0.5}},
	} {
		if c.Restart && testing.Short() {
			continue
		}
		opts := c.Options
		opts.Workers = 1
		want := assess(t, c.samples, opts)
		sameResult(t, name+", stored", trial.Reread(t, want), want)
		opts.Workers = 5
		var shards []*Result
		for _, index := range []int{2, 3, 1} {
			opts.Shard = battery.Shard{Index: index, Count: 3}
			shards = append(shards, trial.Reread(t, assess(t, c.samples, opts)))
		}
		whole, err := Merge(shards...)
		if err != nil {
			t.Fatal(err)
		}
		sameResult(t, name+", merged", whole, want)
		if part, err := Merge(shards[:2]...); err != nil || part.MinEntropy != 0 || part.Verdict != battery.Incomplete || !slices.Equal(part.Missing, []int{1}) {
			t.Errorf("%s: two shards of three give %+v, error %v", name, part, err)
		}
		for _, other := range []*Result{shards[0], want, assess(t, c.samples[1:3000], Options{Shard: opts.Shard})} {
			if _, err := Merge(shards[0], other); !errors.As(err, new(*battery.MergeError)) {
				t.Errorf("%s: a doubled or foreign part gives the error %v", name, err)
			}
		}
	}
}

func TestDegenerateCaptures(t *testing.T) {
	for name, samples := range map[string][]byte{
		"constant":    bytes.Repeat([]byte{90}, 5000),
		"alternating": bytes.Repeat([]byte{3, 200}, 2500),
		"periodic":    bytes.Repeat(noiseOf(8, 300), 20),
	} {
		r := assess(t, samples, Options{Claim: 0.01, IID: true})
		if r.MinEntropy > 1e-3 || r.Verdict != battery.Fail || r.IID.Verdict == battery.Pass {
			t.Errorf("%s: %g bits, verdict %s, IID %s", name, r.MinEntropy, r.Verdict, r.IID.Verdict)
		}
	}
	for _, n := range []int{0, 1, 2, 3, 4, 5, 16, 17, 18, 19, 25, 63, 64, 65} {
		for _, bits := range []int{1, 8} {
			r, err := tryAssess(t, noiseOf(bits, n), external.Format{}, Options{Claim: 1, IID: n%23 == 2})
			if (err != nil) != (n < 2) {
				t.Fatalf("%d samples: error %v", n, err)
			}
			// JSON has no room for a figure that is not finite.
			if err == nil && !strings.Contains(trial.Reread(t, r).Warnings[0], "the standard asks for") {
				t.Errorf("%d samples: warnings %q", n, r.Warnings)
			}
		}
	}
}

// An echo after eight samples escapes the chi-square tests, and shows in the shuffles.
func TestOnlyShufflesFail(t *testing.T) {
	samples := noiseOf(8, 2000)
	for i := 8; i < len(samples); i += 37 {
		samples[i] = samples[i-8]
	}
	r := assess(t, samples, Options{IID: true})
	failed := r.IID.with(battery.Fail)
	if !slices.Equal(failed, []string{"periodicity at lag 8"}) || r.Verdict != battery.Fail || len(r.Estimates) < 10 {
		t.Errorf("the failures are %q, the verdict %s, and there are %d estimates", failed, r.Verdict, len(r.Estimates))
	}
}

func TestWindowsAndBitsAreAssessmentsOfTheirOwn(t *testing.T) {
	trial.Long(t)
	samples := mapped(noiseOf(8, 45_000), func(x int) int { return x&7 | 8 })
	copy(samples[20_000:], mapped(noiseOf(1, 10_000), func(x int) int { return x | 8 }))
	r := assess(t, samples, Options{Window: 10_000, Thorough: true})
	var ends []int
	for i, w := range r.Windows {
		ends = append(ends, w.To)
		if alone := assess(t, samples[w.From:w.To], Options{}); i != 2 && w.MinEntropy != alone.MinEntropy || (i == 2) != (w.MinEntropy < 0.3) {
			t.Errorf("%+v has %g alone", w, alone.MinEntropy)
		}
	}
	if !slices.Equal(ends, []int{10_000, 20_000, 30_000, 45_000}) || len(r.ByBit) != 4 {
		t.Fatalf("the windows end at %v, and there are %d bits", ends, len(r.ByBit))
	}
	for _, b := range r.ByBit {
		if alone := assess(t, mapped(samples, func(x int) int { return x >> b.Bit & 1 }), Options{}); b.MinEntropy != alone.MinEntropy {
			t.Errorf("%+v has %g alone", b, alone.MinEntropy)
		}
	}
}

func TestWideAndPackedSamples(t *testing.T) {
	samples := noiseOf(8, 4000)
	want := assess(t, samples, Options{})
	var wide, nibbles []byte
	for i, s := range samples {
		wide = append(wide, s<<3|1, s>>5|byte(i%2)<<3) // the noise is bits 3 to 10, below a clock
		nibbles = append(nibbles, s>>4, s&15)
	}
	r, err := tryAssess(t, wide, external.Format{Width: 16}, Options{})
	if err != nil || r.Bits != 12 || len(r.ByBit) != 12 || r.Assessed[0] != 3 || !slices.Equal(r.Estimates, want.Estimates) {
		t.Errorf("wide samples give %+v, error %v", r, err)
	}
	r, err = tryAssess(t, wide, external.Format{Width: 16, Bits: 11}, Options{})
	if err != nil || r.Bits != 11 || !slices.Equal(r.Estimates, want.Estimates) {
		t.Errorf("their low bits give %+v, error %v", r, err)
	}
	sameResult(t, "packed samples", assess(t, samples, Options{Unpack: 4}), assess(t, nibbles, Options{}))
}

func TestHealthTestsFindAStuckStretch(t *testing.T) {
	samples := noiseOf(8, 50_000)
	if h := runHealthTests(samples, 8, 7, 0); h.Repetition.Refutes || h.Proportion.Alarms > 0 {
		t.Errorf("sound samples give %+v", h)
	}
	samples[20_479], samples[20_520] = 1, 1
	clear(samples[20_480:20_520])
	h := runHealthTests(samples, 8, 4, 0)
	if r := h.Repetition; r.Alarms != 1 || r.First != 20_480 || r.Highest != 40 || !r.Refutes || h.Proportion.Highest < 40 || h.Proportion.Alarms > 0 {
		t.Errorf("a stuck stretch gives %+v", h)
	}
}

func TestRestartsThatRepeatGetNothing(t *testing.T) {
	matrix := sticky(StandardSamples, 3, 2, 0)
	for row := range slices.Chunk(matrix, restarts) {
		row[5] = 1
	}
	r := assess(t, matrix, Options{Restart: true, Initial: 0.8})
	if r.Restart.MostInColumn != restarts || r.MinEntropy != 0 || len(r.checksWith(battery.Fail)) != 2 {
		t.Errorf("%g bits, from %+v", r.MinEntropy, r.Restart)
	}
}

func TestBaseline(t *testing.T) {
	good, weak := noiseOf(4, 8000), sticky(8000, 4, 16, 0.6)
	for _, c := range trial.Cases(2, []struct {
		before, now     []byte
		claim, nowClaim float64
		want            battery.Verdict
	}{
		{good, weak, 0, 0, battery.Fail}, {weak, good, 0, 0, battery.Pass},
		{good, good, 1.6, 1.6, battery.Pass}, {good, good, 1, 1.6, battery.Fail},
	}) {
		r := assess(t, c.now, Options{Claim: c.nowClaim, Baseline: assess(t, c.before, Options{Claim: c.claim})})
		if got := trial.Reread(t, r).Outcome(); got != c.want {
			t.Errorf("the outcome is %s, want %s: %+v", got, c.want, r.Baseline)
		}
	}
}

func TestLimits(t *testing.T) {
	samples := noiseOf(8, 5000)
	if r := assess(t, samples, Options{Memory: 1000 * sampleMemory}); r.Samples != 1000 || r.Verdict != battery.Incomplete {
		t.Errorf("little memory gives %d samples and the verdict %s", r.Samples, r.Verdict)
	}
	if r := assess(t, samples, Options{Samples: 1000, NoSample: true}); r.Samples != 1000 || r.Verdict != battery.Pass || r.Histogram != nil {
		t.Errorf("a limit gives %+v", r)
	}
	for _, opts := range []Options{
		{Claim: math.NaN()}, {Claim: -1}, {Restart: true}, {Initial: 1}, {Bits: 9}, {Unpack: 9}, {Window: 5}, {Tolerance: 1}, {Memory: 1},
		{HealthAlpha: 1e-9}, {Shard: battery.Shard{Index: 3, Count: 2}}, {Conditioner: Conditioner{In: -1}}, {Baseline: &Result{Findings: Findings{IID: &IID{}}}},
	} {
		if _, err := tryAssess(t, samples, external.Format{}, opts); err == nil {
			t.Errorf("%+v is accepted", opts)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	src, err := external.Reader(ctx, "noise", bytes.NewReader(samples), external.Format{Samples: true})
	if err != nil {
		t.Fatal(err)
	}
	if r, err := Assess(ctx, src, Options{Workers: 1, Progress: func(Progress) { cancel() }}); r != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupt gives %v and the error %v", r, err)
	}
}

func TestDamagedResultsAreRefused(t *testing.T) {
	for name, damage := range map[string]func(*Result){
		"a higher figure": func(r *Result) { r.MinEntropy++ },
		"a verdict":       func(r *Result) { r.Verdict = battery.Pass },
		"no estimates":    func(r *Result) { r.Estimates = nil },
		"no bits":         func(r *Result) { r.Assessed = nil },
	} {
		r := assess(t, noiseOf(4, 500), Options{Claim: 4})
		damage(r)
		if data, _ := json.Marshal(r); json.Unmarshal(data, &Result{}) == nil {
			t.Errorf("it reads a result with %s", name)
		}
	}
}

func TestDipIsNoticed(t *testing.T) {
	samples := sticky(50_000, 7, 2, 0)
	if r := assess(t, samples, Options{Window: 10_000}); r.Dip != nil {
		t.Errorf("a steady source has the dip %+v", r.Dip)
	}
	copy(samples[30_000:], noiseOf(1, 10_000))
	if r := assess(t, samples, Options{Window: 10_000}); r.Dip == nil || r.Dip.From != 30_000 {
		t.Errorf("the dip is %+v, among %+v", r.Dip, r.Windows)
	}
}

// Users keep their results, so every later version must read this one, whole.
func TestStoredResultOpens(t *testing.T) {
	r, err := Read("testdata/stored.json")
	if err != nil {
		t.Fatal(err)
	}
	data, err := json.Marshal(r)
	var got map[string]json.RawMessage
	if err = errors.Join(err, json.Unmarshal(data, &got)); err != nil {
		t.Fatal(err)
	}
	for key, want := range load[map[string]json.RawMessage](t, "stored.json") {
		if key != "disclaimer" && !bytes.Equal(got[key], want) {
			t.Errorf("%s is %s, want %s", key, got[key], want)
		}
	}
}
