package battery_test

import (
	"bytes"
	"context"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/tests/bitstring"
	"github.com/crush-rng/crush/tests/values"
)

// A request is a run that can be made more than once.
type request struct {
	battery *battery.Battery
	source  func() (generators.Source, error)
	opts    battery.Options
}

func drawRequest(rt *rapid.T, dir string) request {
	fixed := battery.New("fixed", values.Gap{Gaps: 200, High: 0.5}, bitstring.FIPSMonobit{})
	mixed := &battery.Battery{Name: "mixed", Monitors: suites.Stream().Monitors[:3], Rows: fixed.Rows, DefaultBytes: 3000}
	r := request{battery: rapid.SampledFrom([]*battery.Battery{
		fixed, mixed, suites.Stream(), suites.Stream(), suites.Alphabit(), suites.Ent(), suites.FIPS(),
	}).Draw(rt, "battery")}
	// Sizes gather just around the powers of two, where the feeders change their ways.
	size := rapid.Custom(func(rt *rapid.T) int {
		return max(1<<rapid.IntRange(0, 15).Draw(rt, "power")+rapid.IntRange(-9, 9).Draw(rt, "offset"), 0)
	})
	r.opts = battery.Options{
		Seed:    1,
		Streams: battery.Streams(rapid.IntRange(0, 3).Draw(rt, "streams")),
		Repeat:  rapid.SampledFrom([]int{0, 0, 1, 3}).Draw(rt, "repeat"),
	}
	kind := rapid.SampledFrom([]string{"file", "file", "pipe", "pipe", "pcg64", "pcg32", "minstd", "msvc"}).Draw(rt, "source")
	if free := r.battery.Sized != nil || r.battery.Grows(); free && (kind != "file" || rapid.Bool().Draw(rt, "sized")) {
		r.opts.Bytes = int64(max(size.Draw(rt, "bytes"), 1))
	}
	format := external.Format{Input: external.Raw, Width: rapid.SampledFrom([]int{8, 16, 32, 64, 64}).Draw(rt, "width")}
	format.Bits = rapid.SampledFrom([]int{0, 0, 1, format.Width - 1}).Draw(rt, "bits")
	view := generators.View(rapid.SampledFrom([]int{0, 0, 0, 1, 2, 3, 3, 4, 5}).Draw(rt, "view"))
	data := make([]byte, size.Draw(rt, "length"))
	_, _ = io.ReadFull(rand.NewChaCha8([32]byte{}), data) // it never fails
	r.source = func() (src generators.Source, err error) {
		switch path := filepath.Join(dir, "data"); kind {
		case "file":
			if err = os.WriteFile(path, data, 0o600); err == nil {
				src, err = external.File(rt.Context(), path, format)
			}
		case "pipe":
			src, err = external.Reader(rt.Context(), "-", bytes.NewReader(data), format)
		default:
			src, err = catalogue.Lookup(kind)
		}
		if err != nil {
			return nil, err
		}
		return view.Of(src)
	}
	return r
}

// outcome runs a request, and fails the test if that does not end.
func (r request) outcome(rt *rapid.T, workers int) (battery.Verdict, int64) {
	src, err := r.source()
	if err != nil {
		return "refused", 0
	}
	r.opts.Workers = workers
	ended := make(chan *battery.Result, 1)
	go func() {
		result, _ := battery.Run(context.Background(), r.battery, src, r.opts) // a refusal is an end too
		ended <- result
	}()
	select {
	case result := <-ended:
		if result == nil {
			return "refused", 0
		}
		return result.Verdict, result.Bytes
	case <-time.After(2 * time.Minute): // a run takes milliseconds
		rt.Fatal("the run does not end")
		return "", 0
	}
}

func TestEveryRunEnds(t *testing.T) {
	cases := 1500
	if testing.Short() {
		cases = 30
	}
	dir, seeds := t.TempDir(), rand.NewChaCha8([32]byte{1})
	property := rapid.MakeFuzz(func(rt *rapid.T) {
		r := drawRequest(rt, dir)
		verdict, bytes := r.outcome(rt, 1)
		if again, bytesAgain := r.outcome(rt, rapid.IntRange(2, 5).Draw(rt, "workers")); again != verdict || bytesAgain != bytes {
			rt.Fatalf("one worker gives %s on %d bytes, and several %s on %d", verdict, bytes, again, bytesAgain)
		}
	})
	for i := 0; i < cases && !t.Failed(); i++ {
		choices := make([]byte, 4096)
		_, _ = seeds.Read(choices) // it never fails
		t.Run("", func(t *testing.T) { property(t, choices) })
	}
}
