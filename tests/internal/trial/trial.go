// Package trial has the checks that every statistical test goes through. Only
// tests import it.
package trial

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"time"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/internal/machine/mem"
	"github.com/crush-rng/crush/internal/reference"
	"github.com/crush-rng/crush/tests"
)

// TB is what the checks need of a [testing.T] or of a property test.
type TB interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Open returns the words of a catalogue generator, left-aligned.
func Open(tb TB, name string, view generators.View, seed uint64) io.Reader {
	tb.Helper()
	entry, err := catalogue.Lookup(name)
	if err != nil {
		tb.Fatalf("%v", err)
	}
	src, err := view.Of(entry)
	if err != nil {
		tb.Fatalf("%v", err)
	}
	r, err := src.Open(context.Background(), seed)
	if err != nil {
		tb.Fatalf("%v", err)
	}
	return r
}

// Good returns the words of a good generator.
func Good(tb TB, seed uint64) io.Reader { return Open(tb, "splitmix64", generators.All, seed) }

// Run runs a test and returns its statistics and the words that it used. It
// checks that the statistics are numbers, and that the test kept to its needs.
func Run(tb TB, test tests.Test, words io.Reader) ([]tests.Statistic, int64) {
	tb.Helper()
	needs, err := test.Needs()
	if err != nil {
		tb.Fatalf("%+v: %v", test, err)
	}
	var pool mem.Pool
	defer pool.Close()
	arena, err := pool.Get(needs.Memory)
	if err != nil {
		tb.Fatalf("%v", err)
	}
	defer pool.Put(arena)
	ctx := mem.With(context.Background(), arena)
	in := tests.NewInput(ctx, words)
	stats, err := test.Run(ctx, in)
	if err != nil || len(stats) == 0 {
		tb.Fatalf("%+v: %d statistics, error %v", test, len(stats), err)
	}
	for _, s := range stats {
		if math.IsNaN(s.Value) || math.IsInf(s.Value, 0) || !(s.LogLeft <= 0 && s.LogRight <= 0) || s.Name == "" || s.Seen == "" {
			tb.Fatalf("%+v: malformed statistic %+v", test, s)
		}
	}
	if !needs.Variable && in.Used() != needs.Words && !slices.ContainsFunc(stats, Fails) {
		tb.Fatalf("%+v: read %d words, and declared %d", test, in.Used(), needs.Words)
	}
	if arena.Asked() > needs.Memory+64<<10 {
		tb.Fatalf("%+v: took %d bytes, and declared %d", test, arena.Asked(), needs.Memory)
	}
	return stats, in.Used()
}

// Fails reports whether a tail of the statistic is below 1e-10.
func Fails(s tests.Statistic) bool { return s.LogTail() < math.Log(1e-10) }

// Catches checks that the test fails a flawed stream and passes a good one.
func Catches(tb TB, test tests.Test, flawed io.Reader) {
	tb.Helper()
	if stats, _ := Run(tb, test, flawed); !slices.ContainsFunc(stats, Fails) {
		tb.Fatalf("%+v misses the flaw: %+v", test, stats)
	}
	if stats, _ := Run(tb, test, Good(tb, 1)); slices.ContainsFunc(stats, Fails) {
		tb.Fatalf("%+v fails a good generator: %+v", test, stats)
	}
}

// Refuses checks that Needs refuses a test, and blames the named field.
func Refuses(t *testing.T, field string, test tests.Test) {
	t.Helper()
	_, err := test.Needs()
	if param, ok := errors.AsType[*tests.ParamError](err); !ok || param.Field != field {
		t.Errorf("%T%+[1]v: error %v, want one about %s", test, err, field)
	}
}

// Reference holds a test to the numbered one of a TestU01 run, such as "crush",
// and logs its CPU time beside TestU01's.
func Reference(t *testing.T, run string, number int, test tests.Test) {
	t.Helper()
	ref := reference.Load(t, run)
	i := slices.IndexFunc(ref.Tests, func(t reference.Test) bool { return t.Number == number })
	var view generators.View
	if err := view.UnmarshalText([]byte(ref.View)); err != nil || i < 0 {
		t.Fatalf("%s has no test %d, or a bad view: %v", run, number, err)
	}
	start := cputime.Used()
	stats, words := Run(t, test, Open(t, ref.Source, view, ref.Seed))
	took := cputime.Used() - start
	var got []reference.Got
	for _, s := range stats {
		g := reference.Got{Value: s.Value, P: s.P(), Fails: Fails(s)}
		if s.Original != nil {
			g.Value, g.P = s.Original.Value, s.Original.P
		}
		got = append(got, g)
	}
	ref.Tests[i].Compare(t, words, got)
	needs, _ := test.Needs()
	t.Logf("%s %d %s: %v (%.2f ns a word; Needs says %v), %.1f times TestU01's speed", run, number, test.About().Name,
		took.Round(time.Millisecond), float64(took)/float64(words), needs.Time.Round(time.Millisecond), ref.Tests[i].Seconds/took.Seconds())
}
