// Package reference holds results to the figures measured with TestU01, in
// testdata/testu01. Only tests import it.
package reference

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"
)

// A Run is one battery on one source.
type Run struct {
	Battery, Source, View, Streams string
	Seed                           uint64
	Bits                           int64
	Tests                          []Test
}

// A Test is one numbered test of a run, or the whole of a sequential run.
type Test struct {
	Number     int
	Words      int64
	Seconds    float64 `json:"cpu_seconds"`
	Statistics []Statistic
}

// A Statistic is a result of TestU01's. Value is nil where none is given.
type Statistic struct {
	Name  string
	Value *float64
	P     float64
}

// Load reads a run, such as "smallcrush-randu".
func Load(tb testing.TB, name string) Run {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join(Root(tb), "testdata", "testu01", name+".json"))
	if err != nil {
		tb.Fatal(err)
	}
	var run Run
	if err := json.Unmarshal(data, &run); err != nil {
		tb.Fatal(err)
	}
	return run
}

// Root returns the top directory of the module under test.
func Root(tb testing.TB) string {
	tb.Helper()
	dir := "."
	for range 10 {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Join(dir, "..")
	}
	tb.Fatal("no go.mod above the working directory")
	return ""
}

// Got is a result of ours. For a corrected statistic, Value and P are those
// that TestU01's formula gives.
type Got struct {
	Value, P float64
	Fails    bool
}

// Compare reports every way in which our results differ from the test's.
//
// A value agrees to 1e-6 of itself or 1e-4. A p-value agrees to 0.002, since
// TestU01 approximates some distributions, or to 0.01 where it rests on TestU01's
// Anderson–Darling table. The words are exact. A statistic that fails in TestU01
// must fail here; its value and the words may differ, as both stop early.
func (want Test) Compare(tb testing.TB, words int64, got []Got) {
	tb.Helper()
	if len(got) != len(want.Statistics) {
		tb.Errorf("test %d: %d statistics, want %d", want.Number, len(got), len(want.Statistics))
		return
	}
	failed := false
	for i, w := range want.Statistics {
		g, tolerance := got[i], 0.002
		if w.Value == nil {
			tolerance = 0.01
		}
		switch {
		case w.P < 1e-10 || w.P > 1-1e-10:
			failed = true
			if !g.Fails {
				tb.Errorf("test %d, %s: p = %g does not fail, and TestU01's %g does", want.Number, w.Name, g.P, w.P)
			}
		case w.Value != nil && !(math.Abs(g.Value-*w.Value) <= max(1e-4, 1e-6*math.Abs(*w.Value))):
			tb.Errorf("test %d, %s: value %.12g, want %.12g", want.Number, w.Name, g.Value, *w.Value)
		case !(math.Abs(g.P-w.P) <= tolerance):
			tb.Errorf("test %d, %s: p = %g, want %g", want.Number, w.Name, g.P, w.P)
		}
	}
	if !failed && words != want.Words {
		tb.Errorf("test %d: read %d words, want %d", want.Number, words, want.Words)
	}
}
