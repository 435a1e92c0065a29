package suites

import (
	"math"
	"os"
	"testing"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/math/prob"
)

// This is the small, seeded form of the calibration in docs/calibration.md.
func TestPValuesOfEachKindAreUniform(t *testing.T) {
	needsTime(t, "calibration")
	file, err := os.Open("testdata/reduced.toml")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	reduced, err := Read("reduced", file)
	if err != nil {
		t.Fatal(err)
	}
	result, err := battery.Run(t.Context(), reduced, source(t, "aes-ctr", "all"), battery.Options{Seed: 1, Repeat: 100, NoRetest: true})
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
