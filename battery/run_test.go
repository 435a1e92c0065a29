package battery

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/crush-rng/crush/battery/internal/input"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/tests"
)

func TestStreamModes(t *testing.T) {
	three := New("three", probe{Words: 2}, probe{Words: 3}, probe{Words: 1})
	for _, c := range []struct {
		src  generators.Source
		mode Streams
		want []float64
	}{
		{counting(), DefaultStreams, []float64{0, 2, 5}},
		{fileOf(t, 10, 11, 12, 13, 14, 15), DefaultStreams, []float64{10, 10, 10}},
		{fileOf(t, 10, 11, 12, 13, 14, 15), Sequential, []float64{10, 12, 15}},
		{generator(t, "lcg:m=2^32,a=1,c=1", generators.All), Shared, []float64{8, 8, 8}},
	} {
		if r := mustRun(t, three, c.src, Options{Seed: 7, Streams: c.mode}); !slices.Equal(valuesOf(r), c.want) || r.Bytes != 24 {
			t.Errorf("%s, %s: values %v from %d bytes, want %v", c.src.Info().Name, r.Streams, valuesOf(r), r.Bytes, c.want)
		}
	}
}

func TestIndependentStreamsDependOnlyOnSeedAndNumber(t *testing.T) {
	three := New("three", probe{Words: 1}, probe{Words: 1}, probe{Words: 1})
	src := generator(t, "splitmix64", generators.All)
	all := valuesOf(mustRun(t, three, src, Options{Seed: 1}))
	if last := valuesOf(mustRun(t, three, src, Options{Seed: 1, Tests: []int{3}})); last[0] != all[2] {
		t.Errorf("test 3 alone gives %v, and %v with the others", last, all)
	}
	both := append(valuesOf(mustRun(t, three, src, Options{Seed: 2})), all...)
	if slices.Sort(both); len(slices.Compact(both)) != 6 {
		t.Errorf("streams repeat between tests or seeds: %v", both)
	}
}

// Stored results replay only while the derived seeds stay the same. The values
// are the formula in docs/running.md, worked in Python.
func TestDerivedSeedsArePinned(t *testing.T) {
	if first, retest := input.DeriveSeed(1, 3, 0), input.DeriveSeed(1, 3, 1); first != 0xa9d7d427c550ed71 || retest != 0x7c99b44499d782d5 {
		t.Errorf("got %#x and %#x", first, retest)
	}
}

func TestOnePassGivesEveryTestTheSameWords(t *testing.T) {
	b := New("pass", probe{Words: 9000}, probe{Words: 1}, probe{Words: 20000})
	b.OnePass = true
	if r := mustRun(t, b, counting(), Options{}); !slices.Equal(valuesOf(r), []float64{0, 0, 0}) || r.Bytes != 80000 {
		t.Errorf("values %v from %d bytes", valuesOf(r), r.Bytes)
	}
	b.Rows = numbered(probe{Words: 1, Dictated: true}, probe{Words: 3}, probe{Words: 9})
	r := mustRun(t, b, fileOf(t, 5, 0, 0, 20), Options{})
	if got := r.Tests[0].Statistics[0]; got.Verdict != Fail || r.Tests[2].NeedsBytes != 36 {
		t.Errorf("the retest did not follow the pass, or the long test ran: %+v", r.Tests)
	}
}

func TestLayouts(t *testing.T) {
	// The first two values are 2 and 3 of 2^31.
	src := generator(t, "lcg:m=2^31,a=1,c=1", generators.All)
	for topBits, want := range map[bool]Layout{true: LeftAligned, false: Packed} {
		b := New("one", probe{Words: 1}, probe{Words: 1})
		b.TopBits = topBits
		words := map[Layout][]float64{LeftAligned: {4, 6}, Packed: {4, 12}}[want]
		if r := mustRun(t, b, src, Options{Seed: 1, Streams: Sequential}); r.Layout != want || !slices.Equal(valuesOf(r), words) {
			t.Errorf("got %s %v, want %s %v", r.Layout, valuesOf(r), want, words)
		}
	}
}

func TestShortInputSkipsOnlyWhatDoesNotFit(t *testing.T) {
	b := New("three", probe{Words: 2}, probe{Words: 5}, probe{Words: 2})
	r := mustRun(t, b, fileOf(t, 1, 2, 3, 4), Options{Streams: Sequential})
	if r.Verdict != Incomplete || !slices.Equal(valuesOf(r), []float64{1, 3}) || r.Tests[1].NeedsBytes != 20 {
		t.Errorf("got %+v", r)
	}
}

func TestLongestStartFirstWithinTheBudget(t *testing.T) {
	var mu sync.Mutex
	var order []int
	var held, peak int64
	var list []tests.Test
	for i := range 12 {
		memory := int64(30 + 10*(i%4))
		list = append(list, probe{Words: 1, Memory: memory, Time: time.Duration(i) * time.Second, hook: func(context.Context) error {
			mu.Lock()
			order, held = append(order, i), held+memory
			peak = max(peak, held)
			mu.Unlock()
			time.Sleep(time.Millisecond)
			mu.Lock()
			defer mu.Unlock()
			held -= memory
			return nil
		}})
	}
	src := generator(t, "splitmix64", generators.All)
	mustRun(t, New("many", list...), src, Options{Workers: 1})
	if slices.Reverse(order); !slices.IsSorted(order) {
		t.Errorf("one worker ran them in the reverse of %v", order)
	}
	if r := mustRun(t, New("many", list...), src, Options{Workers: 8, Memory: 100}); peak > 100 || r.Verdict != Pass {
		t.Errorf("held %d at once; verdict %s", peak, r.Verdict)
	}
	if r, err := Run(t.Context(), New("many", list...), src, Options{Memory: 59}); r != nil || err == nil || !strings.Contains(err.Error(), "test 4 (Probe) needs") {
		t.Errorf("a budget too small gave %v", err)
	}
}

func TestCancelKeepsWhatHasFinished(t *testing.T) {
	for _, mode := range []Streams{Independent, Sequential} {
		ctx, cancel := context.WithCancel(t.Context())
		b := New("three", probe{Words: 1, Time: 3 * time.Second}, probe{Words: 1, Time: 2 * time.Second, hook: func(ctx context.Context) error {
			cancel()
			return ctx.Err()
		}}, probe{Words: 1, Time: 1 * time.Second})
		var last Progress
		r, err := Run(ctx, b, generator(t, "splitmix64", generators.All), Options{Workers: 1, Streams: mode, Progress: func(p Progress) { last = p }})
		if !errors.Is(err, context.Canceled) || r.Verdict != Incomplete || !r.Tests[0].Done() || len(r.Skipped()) != 2 || last.Total != 3 {
			t.Errorf("%s: error %v, result %+v, progress %+v", mode, err, r, last)
		}
	}
}

// notANumber is a test with a bug.
type notANumber struct{ probe }

func (notANumber) Run(context.Context, *tests.Input) ([]tests.Statistic, error) {
	return []tests.Statistic{{LogLeft: math.NaN()}}, nil
}

func TestOneBrokenTestSparesTheOthers(t *testing.T) {
	for want, broken := range map[string]tests.Test{
		"not a number":   notANumber{},
		"panicked: oops": probe{Words: 1, hook: func(context.Context) error { panic("oops") }},
	} {
		r, err := Run(t.Context(), New("two", broken, probe{Words: 1}), generator(t, "splitmix64", generators.All), Options{})
		if err == nil || !strings.Contains(err.Error(), want) || r.Verdict != Incomplete || !r.Tests[1].Done() {
			t.Errorf("error %v, want %q; result %+v", err, want, r)
		}
	}
	src := generators.FromSeed("fragile", func(uint64) rand.Source { panic("no state") })
	if _, err := Run(t.Context(), New("one", probe{Words: 1}), src, Options{}); err == nil || !strings.Contains(err.Error(), "fragile panicked") {
		t.Errorf("got %v", err)
	}
}

func TestRunRefusesBadRequests(t *testing.T) {
	one := New("one", probe{Words: 1})
	for want, c := range map[string]struct {
		b    *Battery
		opts Options
	}{
		"needs a battery":    {nil, Options{}},
		"has no tests":       {New("none"), Options{}},
		"is nil":             {New("nil", nil), Options{}},
		"comes after":        {&Battery{Rows: []Row{{2, probe{}}, {1, probe{}}}}, Options{}},
		"cannot be negative": {one, Options{Workers: -1}},
		"unknown stream":     {one, Options{Streams: 9}},
		"has no test 2":      {one, Options{Tests: []int{2}}},
	} {
		if r, err := Run(t.Context(), c.b, counting(), c.opts); r != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
