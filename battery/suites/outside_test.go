package suites

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/trial"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/internal/reference"
)

// outside has the ways to bring the source of the reference runs in from outside.
var outside = map[string]func(testing.TB) (generators.Source, error){
	"c": func(tb testing.TB) (generators.Source, error) {
		if _, err := exec.LookPath("cc"); err != nil || os.Getenv("CRUSH_TEST_EXEC") != "" {
			tb.Skip("it needs a compiler for this processor")
		}
		tb.Setenv("XDG_CACHE_HOME", tb.TempDir())
		src, err := external.Compiled(tb.Context(), "c:"+filepath.Join("testdata", "splitmix64.c"), external.Format{})
		if err != nil {
			return nil, err
		}
		return generators.High.Of(src)
	},
	"pipe": func(tb testing.TB) (generators.Source, error) {
		words, err := source(tb, "splitmix64", "high").Open(tb.Context(), 1)
		if err != nil {
			return nil, err
		}
		r, w, err := os.Pipe()
		if err != nil {
			return nil, err
		}
		tb.Cleanup(func() { r.Close() })
		go func() {
			_, _ = io.CopyBuffer(struct{ io.Writer }{w}, words, make([]byte, 256<<10)) // until r is closed
			w.Close()
		}()
		return external.Reader(tb.Context(), "-", r, external.Format{Input: external.Raw})
	},
}

func runOutside(tb testing.TB, name, way string) {
	tb.Helper()
	src, err := outside[way](tb)
	if err != nil {
		tb.Fatal(err)
	}
	opts := battery.Options{Seed: 1, Streams: battery.Shared, Workers: 1, NoRetest: true, Memory: 2 << 30}
	compare(tb, reference.Load(tb, name), mustRun(tb, name, src, opts))
}

func TestOutsideSourcesAgreeWithTestU01(t *testing.T) {
	trial.Long(t)
	for way := range outside {
		t.Run(way, func(t *testing.T) { runOutside(t, "smallcrush", way) })
	}
}

// BenchmarkOutside times Crush on them, with the compiler, the child and the pipe's writer.
func BenchmarkOutside(b *testing.B) {
	for way := range outside {
		b.Run(way, func(b *testing.B) {
			needsTime(b, "crush")
			start := cputime.Used()
			for b.Loop() {
				runOutside(b, "crush", way)
			}
			b.ReportMetric((cputime.Used()-start).Seconds()/float64(b.N), "cpu-s/op")
		})
	}
}
