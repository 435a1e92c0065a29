package battery

import (
	"context"
	"encoding/binary"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/generators/external"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/tests"
)

// A probe reads Words words. Its value is the first, and so is its right tail,
// as 10^-word if Dictated is set. It calls hook while it runs.
type probe struct {
	Words    int
	Dictated bool
	Memory   int64
	Time     time.Duration
	hook     func(ctx context.Context) error
}

func (probe) About() tests.About { return tests.About{Name: "Probe"} }

func (p probe) Needs() (tests.Needs, error) {
	return tests.Needs{Words: int64(p.Words), Memory: p.Memory, Time: p.Time}, nil
}

func (p probe) Run(ctx context.Context, in *tests.Input) ([]tests.Statistic, error) {
	words, err := in.Take(p.Words)
	if err == nil && p.hook != nil {
		err = p.hook(ctx)
	}
	if err != nil {
		return nil, err
	}
	t := prob.FromRight(-math.Ln2)
	if exponent := float64(int32(words[0])); p.Dictated && exponent > 0 {
		t = prob.FromRight(-exponent * math.Ln10)
	} else if p.Dictated && exponent < 0 {
		t = prob.FromLeft(exponent * math.Ln10)
	}
	return []tests.Statistic{{Name: "Probe", Value: float64(words[0]), LogLeft: t.Left, LogRight: t.Right}}, nil
}

// fileOf returns a file of the given words.
func fileOf(t *testing.T, words ...int32) generators.Source {
	t.Helper()
	return fileAt(t, filepath.Join(t.TempDir(), "words"), words...)
}

func fileAt(t *testing.T, path string, words ...int32) generators.Source {
	t.Helper()
	data, err := binary.Append(nil, binary.LittleEndian, words)
	if err == nil {
		err = os.WriteFile(path, data, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	src, err := external.File(t.Context(), path, external.Format{Input: external.Raw})
	if err != nil {
		t.Fatal(err)
	}
	return src
}

// counting returns a single stream of the words 0, 1, 2, …
func counting() generators.Source {
	next := uint32(0)
	return generators.FromFunc("counting", func() uint32 {
		next++
		return next - 1
	})
}

func generator(tb testing.TB, name string, view generators.View) generators.Source {
	tb.Helper()
	entry, err := catalogue.Lookup(name)
	if err != nil {
		tb.Fatal(err)
	}
	src, err := view.Of(entry)
	if err != nil {
		tb.Fatal(err)
	}
	return src
}

func mustRun(tb testing.TB, b *Battery, src generators.Source, opts Options) *Result {
	tb.Helper()
	result, err := Run(tb.Context(), b, src, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// valuesOf returns the value of every statistic.
func valuesOf(r *Result) []float64 {
	var all []float64
	for _, test := range r.Tests {
		for _, s := range test.Statistics {
			all = append(all, s.Value)
		}
	}
	return all
}
