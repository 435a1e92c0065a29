package suites

import (
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/math/prob"
)

func readReduced(t *testing.T, name string) *battery.Battery {
	t.Helper()
	file, err := os.Open("testdata/" + name + ".toml")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reduced, err := Read(name, file)
	if err != nil {
		t.Fatal(err)
	}
	return reduced
}

func TestEveryDiehardKindIsCalibrated(t *testing.T) {
	rows := readReduced(t, "reduced-diehard").Rows
	for _, kind := range Kinds() {
		hasRow := slices.ContainsFunc(rows, func(row battery.Row) bool { return row.Test.About().Name == kind.Name })
		if strings.HasPrefix(kind.Type, "diehard.") && !hasRow {
			t.Errorf("testdata/reduced-diehard.toml lacks %s", kind.Name)
		}
	}
}

// This is the small, seeded form of the calibration in docs/calibration.md.
func TestPValuesOfEachKindAreUniform(t *testing.T) {
	needsTime(t, "calibration")
	t.Run("reduced", func(t *testing.T) { checkUniform(t, readReduced(t, "reduced"), 100) })
	// A run of these costs more, as their least sizes are large.
	t.Run("diehard", func(t *testing.T) { checkUniform(t, readReduced(t, "reduced-diehard"), 64) })
}

// checkUniform repeats a battery on a good source. Each statistic's p-values must
// be uniform, and suspects no more common than chance allows.
func checkUniform(t *testing.T, reduced *battery.Battery, repeat int) {
	result, err := battery.Run(t.Context(), reduced, source(t, "aes-ctr", "all"), battery.Options{Seed: 1, Repeat: repeat, NoRetest: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range result.Tests {
		for _, s := range test.Statistics {
			if s.LogTail() < math.Log(1e-4) {
				t.Errorf("test %d, %s: %s", test.Number, s.Name, s.Seen)
			}
		}
	}
	var all, suspects int64
	for _, run := range result.Runs {
		suspects += int64(run.Count(battery.Suspect))
		all += int64(run.Count(battery.Suspect) + run.Count(battery.Pass))
	}
	if result.Verdict != battery.Pass || prob.Binomial(suspects, all, 2*battery.SuspectBelow).Right < math.Log(1e-4) {
		t.Errorf("verdict %s, with %d suspects among %d statistics", result.Verdict, suspects, all)
	}
}
