package suites

import (
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/internal/machine/cpu/cputest"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/internal/reference"
)

var long = flag.Bool("long", false, "also run the batteries that take minutes")

// needsTime skips a run that is too long for the test's mode.
func needsTime(tb testing.TB, run string) {
	tb.Helper()
	switch {
	case (run == "crush" || run == "bigcrush") && !*long:
		tb.Skip("it takes minutes; give -long")
	case testing.Short() && run != "smallcrush" && !strings.HasSuffix(run, "-20"):
		tb.Skip("it takes seconds")
	}
}

func source(tb testing.TB, name, viewName string) generators.Source {
	tb.Helper()
	var view generators.View
	entry, err := catalogue.Lookup(name)
	if err != nil || view.UnmarshalText([]byte(viewName)) != nil {
		tb.Fatalf("%s with view %s: %v", name, viewName, err)
	}
	src, err := view.Of(entry)
	if err != nil {
		tb.Fatal(err)
	}
	return src
}

func mustRun(tb testing.TB, name string, src generators.Source, opts battery.Options) *battery.Result {
	tb.Helper()
	b, err := Lookup(name)
	if err != nil {
		tb.Fatal(err)
	}
	result, err := battery.Run(tb.Context(), b, src, opts)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// rerun does what TestU01 did in a reference run.
func rerun(tb testing.TB, ref reference.Run, opts battery.Options) *battery.Result {
	tb.Helper()
	opts.Seed, opts.Bytes = ref.Seed, ref.Bits/8
	if err := opts.Streams.UnmarshalText([]byte(ref.Streams)); err != nil {
		tb.Fatal(err)
	}
	return mustRun(tb, ref.Battery, source(tb, ref.Source, ref.View), opts)
}

// compare holds the tests of a result to those of the reference.
func compare(tb testing.TB, ref reference.Run, result *battery.Result) {
	tb.Helper()
	got, words := map[int][]reference.Got{}, map[int]int64{}
	for _, test := range result.Tests {
		number := test.Number
		if ref.Streams == "sequential" {
			number = 0
		}
		words[number] += test.Bytes / 4
		for _, s := range test.Statistics {
			g := reference.Got{Value: s.Value, P: s.P(), Fails: s.LogTail() < math.Log(battery.FailBelow)}
			if s.Original != nil {
				g.Value, g.P = s.Original.Value, s.Original.P
			}
			got[number] = append(got[number], g)
		}
	}
	for _, want := range ref.Tests {
		want.Compare(tb, words[want.Number], got[want.Number])
		delete(got, want.Number)
	}
	if len(got) > 0 {
		tb.Errorf("TestU01 does not run these tests: %v", got)
	}
}

var referenceRuns = []string{
	"smallcrush", "smallcrush-sequential", "smallcrush-randu", "smallcrush-minstd", "smallcrush-java48", "smallcrush-xorshift32",
	"rabbit-10", "rabbit-20", "rabbit-25", "rabbit-30", "alphabit-20", "alphabit-25", "alphabit-30", "blockalphabit-20",
	"pseudodiehard-sequential",
	"crush", "bigcrush",
}

func TestAgreesWithTestU01(t *testing.T) {
	for _, name := range referenceRuns {
		t.Run(name, func(t *testing.T) {
			needsTime(t, name)
			ref := reference.Load(t, name)
			result := rerun(t, ref, battery.Options{})
			compare(t, ref, result)
			// The retests clear the chance suspects of the good generator.
			if good := ref.Source == "splitmix64"; good != (result.Verdict == battery.Pass) || result.Count(battery.Suspect) > 0 && good {
				t.Errorf("verdict %s, with %d suspects", result.Verdict, result.Count(battery.Suspect))
			}
		})
	}
}

// The failures of these generators are in L'Ecuyer and Simard's paper on TestU01
// (2007), and in Lemire and O'Neill's on xorshift128+ (2019).
func TestKnownResults(t *testing.T) {
	for _, c := range []struct {
		battery, source, view string
		tests, failures       []int
	}{
		{"crush", "mt19937", "all", nil, []int{71, 72}},
		{"bigcrush", "mt19937", "all", nil, []int{80, 81}},
		{"bigcrush", "xorshift128plus", "low-reversed", []int{68, 71, 80}, []int{68, 71, 80}},
		{"bigcrush", "xorshift128plus", "high", []int{68, 71, 80}, nil},
	} {
		t.Run(c.battery+"-"+c.source+"-"+c.view, func(t *testing.T) {
			if needsTime(t, "a few tests"); c.tests == nil {
				needsTime(t, c.battery)
			}
			var failures []int
			for _, test := range mustRun(t, c.battery, source(t, c.source, c.view), battery.Options{Seed: 1, Tests: c.tests}).Tests {
				if slices.ContainsFunc(test.Statistics, func(s battery.Statistic) bool { return s.Verdict == battery.Fail }) {
					failures = append(failures, test.Number)
				}
			}
			if !slices.Equal(failures, c.failures) {
				t.Errorf("fails tests %v, want %v", failures, c.failures)
			}
		})
	}
}

func TestSmallCrushIsTheSameOnEveryPath(t *testing.T) {
	needsTime(t, "smallcrush on every path")
	statistics := func(workers int) (all []battery.Statistic) {
		for _, test := range mustRun(t, "smallcrush", source(t, "mt19937", "all"), battery.Options{Seed: 7, Workers: workers}).Tests {
			all = append(all, test.Statistics...)
		}
		return all
	}
	want, workers := statistics(1), 1
	cputest.Each(t, func(path string) {
		workers += 2
		if diff := cmp.Diff(want, statistics(workers)); diff != "" {
			t.Errorf("path %s with %d workers:\n%s", path, workers, diff)
		}
	})
}

func TestSmallCrushFailsDegenerateStreams(t *testing.T) {
	needsTime(t, "smallcrush on cycles")
	for _, cycle := range [][]uint32{{0}, {1<<32 - 1}, {0x243f6a88, 0x85a308d3, 0x13198a2e}} {
		i := 0
		src := generators.FromFunc("cycle", func() uint32 {
			i++
			return cycle[i%len(cycle)]
		})
		result := mustRun(t, "smallcrush", src, battery.Options{})
		if result.Verdict != battery.Fail || len(result.Skipped()) > 0 {
			t.Errorf("%x: verdict %s, skipped %v", cycle, result.Verdict, result.Skipped())
		}
	}
}

// BenchmarkTestU01 runs each battery on one worker, checks its statistics, and
// prints each test's CPU time beside TestU01's.
func BenchmarkTestU01(b *testing.B) {
	for _, name := range []string{"smallcrush", "rabbit-30", "alphabit-30", "crush", "bigcrush"} {
		b.Run(name, func(b *testing.B) {
			needsTime(b, name)
			ref := reference.Load(b, name)
			var result *battery.Result
			start := cputime.Used()
			for b.Loop() {
				result = rerun(b, ref, battery.Options{Workers: 1, NoRetest: true})
			}
			seconds := (cputime.Used() - start).Seconds() / float64(b.N)
			compare(b, ref, result)

			out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
			fmt.Fprintln(out, "\n#\ttest\tseconds\tTestU01\tratio\t")
			theirs := 0.0
			for _, test := range result.Tests {
				t := ref.Tests[slices.IndexFunc(ref.Tests, func(t reference.Test) bool { return t.Number == test.Number })].Seconds
				theirs += t
				fmt.Fprintf(out, "%d\t%s\t%.3f\t%.3f\t%.1f\t\n", test.Number, test.Name, test.Elapsed.Seconds(), t, t/test.Elapsed.Seconds())
			}
			if err := out.Flush(); err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(seconds, "cpu-s/op")
			b.ReportMetric(theirs/seconds, "times-TestU01")
		})
	}
}
