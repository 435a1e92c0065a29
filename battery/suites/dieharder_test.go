package suites

import (
	"slices"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/machine/cputime"
	"github.com/crush-rng/crush/internal/text/number"
)

func TestDieharderTable(t *testing.T) {
	var numbers []int
	words := map[int]int64{}
	for _, row := range Dieharder().Rows {
		needs, err := row.Test.Needs()
		if err != nil {
			t.Errorf("test %d: %v", row.Number, err)
		}
		numbers, words[row.Number] = append(numbers, row.Number), needs.Words
	}
	// This is the list of `dieharder -l`, less the one that it marks "Do Not Use".
	if got := number.Ranges(numbers); got != "0-13,15-17,100-102,200-209" {
		t.Errorf("the tests are %s", got)
	}
	for _, monkey := range []int{5, 6, 7} {
		if words[monkey] != 100<<21 {
			t.Errorf("test %d reads %d words, which are not 100 samples", monkey, words[monkey])
		}
	}
}

func runDieharder(tb testing.TB, generator string, numbers ...int) *battery.Result {
	tb.Helper()
	return mustRun(tb, "dieharder", source(tb, generator, "all"), battery.Options{Seed: 1, Tests: numbers, Workers: 1, NoRetest: true})
}

func TestDieharderNames(t *testing.T) {
	var names []string
	for _, test := range runDieharder(t, "splitmix64", 0, 15, 100).Tests {
		for _, s := range test.Statistics {
			names = append(names, s.Name)
		}
	}
	if want := []string{"diehard_birthdays", "diehard_runs, up", "diehard_runs, down", "sts_monobit", "sts_monobit, spread"}; !slices.Equal(names, want) {
		t.Errorf("got %q, want %q", names, want)
	}
}

// Left-aligned, the missing bit of a 31-bit source would fail the count of ones.
func TestDieharderPacks(t *testing.T) {
	if got := runDieharder(t, "mrg31k3p", 100).Verdict; got != battery.Pass {
		t.Errorf("a good source of 31 bits: %s", got)
	}
	if got := runDieharder(t, "randu", 100).Verdict; got != battery.Fail {
		t.Errorf("randu: %s", got)
	}
}

func BenchmarkDieharder(b *testing.B) {
	start := cputime.Used()
	for b.Loop() {
		runDieharder(b, "mt19937")
	}
	b.ReportMetric((cputime.Used()-start).Seconds()/float64(b.N), "cpu-s/op")
}
