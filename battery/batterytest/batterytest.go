// Package batterytest guards the quality of a generator in a Go test:
//
//	func TestQuality(t *testing.T) {
//		batterytest.Check(t, generators.FromSeed("mygen", NewMyGen))
//	}
//
// The seed is fixed, so the test gives the same answer each time.
package batterytest

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/outfile"
)

// updateVariable, when set, has a check write its baseline.
const updateVariable = "CRUSH_UPDATE_BASELINE"

// What a check may take under -short.
const (
	shortTime  = 100 * time.Millisecond
	shortBytes = 16 << 20
)

// Check runs SmallCrush on a source, as the zero [Config] does.
func Check(t *testing.T, src generators.Source) {
	t.Helper()
	Config{}.Check(t, src)
}

// A Config says how a source is checked.
type Config struct {
	// Battery is SmallCrush if it is nil.
	Battery *battery.Battery
	// Options are those of the run, except that a Seed of 0 stands for 1.
	Options battery.Options
	// Baseline names a stored result whose failures are accepted. To write it, run
	// the test with CRUSH_UPDATE_BASELINE=1 in the environment.
	Baseline string
	// SameOutput also fails the test if the output is not that of the baseline.
	SameOutput bool
}

// Check runs the battery, and reports each of its tests as a subtest. One fails
// if it finds a flaw that the baseline does not have, or could not run.
//
// Under -short, only the quickest tests run, and the others are skipped. A
// growing battery stops at 16 MiB, or is skipped if it has a baseline.
func (c Config) Check(t *testing.T, src generators.Source) {
	t.Helper()
	b, opts := cmp.Or(c.Battery, suites.SmallCrush()), c.Options
	opts.Seed = cmp.Or(opts.Seed, 1)
	if c.SameOutput && c.Baseline == "" && opts.Baseline == nil {
		t.Fatal("SameOutput needs a Baseline")
	}
	update := c.Baseline != "" && os.Getenv(updateVariable) != ""
	if c.Baseline != "" && !update {
		var err error
		if opts.Baseline, err = battery.ReadResult(c.Baseline); err != nil {
			t.Fatalf("%v; to write the baseline, set %s=1", err, updateVariable)
		}
	}
	if testing.Short() && !update {
		shorten(t, b, &opts)
	}
	result, err := battery.Run(t.Context(), b, src, opts)
	if err != nil {
		t.Error(err)
	}
	if result == nil {
		return
	}
	if update && err == nil {
		if err := cmp.Or(write(c.Baseline, result), result.Against(result)); err != nil {
			t.Fatal(err)
		}
	}
	if result.Outcome() == battery.Incomplete && len(result.Skipped()) == 0 && err == nil {
		t.Error("nothing failed, but the battery did not judge all that it should")
	}
	c.checkOutput(t, result.Baseline)
	for _, test := range result.Tests {
		t.Run(subtestName(test.Number, test.Name), func(t *testing.T) { report(t, result, test) })
	}
}

// checkOutput says if the output has changed, and fails the test if it had to stay the same.
func (c Config) checkOutput(t *testing.T, change *battery.Change) {
	t.Helper()
	switch {
	case change == nil || change.Output == battery.SameOutput:
	case change.Output == battery.ChangedOutput && c.SameOutput:
		t.Errorf("the generator's output has changed since the baseline; to accept that, set %s=1", updateVariable)
	case change.Output == battery.ChangedOutput:
		t.Log("the generator's output has changed since the baseline")
	case c.SameOutput:
		t.Error("the output could not be compared with the baseline's, as the runs differ in seed, stream mode or length")
	}
}

func subtestName(number int, name string) string { return fmt.Sprintf("%d_%s", number, name) }

// shorten keeps the quickest tests, and skips the others.
func shorten(t *testing.T, b *battery.Battery, opts *battery.Options) {
	t.Helper()
	if b.Grows() {
		if cmp.Or(opts.Bytes, b.DefaultBytes) > shortBytes {
			if opts.Baseline != nil {
				t.Skip("the baseline is too long for -short")
			}
			opts.Bytes = shortBytes
		}
		return
	}
	rows, err := b.RowsAt(opts.Bytes)
	if err != nil {
		t.Fatal(err)
	}
	cost := func(row battery.Row) time.Duration {
		needs, _ := row.Test.Needs() // the run reports an error
		return needs.Time
	}
	slices.SortStableFunc(rows, func(a, b battery.Row) int { return cmp.Compare(cost(a), cost(b)) })
	var kept []int
	var total time.Duration
	for _, row := range rows {
		if len(opts.Tests) > 0 && !slices.Contains(opts.Tests, row.Number) {
			continue
		}
		total += cost(row)
		if total <= shortTime || kept == nil {
			kept = append(kept, row.Number)
		} else {
			t.Run(subtestName(row.Number, row.Test.About().Name), func(t *testing.T) { t.Skip("too long for -short") })
		}
	}
	if kept != nil {
		opts.Tests = kept
	}
}

// report passes or fails the subtest of one test.
func report(t *testing.T, result *battery.Result, test battery.TestResult) {
	t.Helper()
	if !test.Done() {
		t.Errorf("did not run: %s", test.Skipped)
	}
	for _, finding := range result.Findings(test.Number) {
		switch {
		case finding.Known:
			t.Logf("known failure: %s", finding)
		case result.Symbols != nil:
			t.Error(finding)
		default:
			t.Errorf("%s (seed %d)", finding, finding.Seed)
		}
	}
}

func write(path string, result *battery.Result) error {
	return outfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(result)
	})
}
