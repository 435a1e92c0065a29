package report

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/tests"
)

func auditedResult() *battery.Result {
	audit := func(tested, passed int, p float64) *tests.Audit {
		return &tests.Audit{Sequences: 100, Length: 1e6, Tested: tested, Passed: passed, Bins: [10]int{0: tested}, P: p}
	}
	line := func(s tests.Statistic) []battery.Statistic {
		return []battery.Statistic{{Statistic: s, Verdict: battery.Pass}}
	}
	return &battery.Result{
		Battery: "nist", Source: "data.bin", Width: 8, Bits: 8, Layout: battery.Whole, OnePass: true, Size: 12_500_007, Verdict: battery.Pass,
		Tests: []battery.TestResult{
			{Number: 2, Name: "BlockFrequency", Parameters: "sequences=100 length=1e6 block=500", Statistics: line(tests.Statistic{
				Name: "BlockFrequency", Audit: audit(100, 95, 0.25),
			})},
			{Number: 7, Name: "FFT", Statistics: line(tests.Statistic{
				Name: "FFT", Audit: audit(100, 99, 0.5), Original: &tests.Original{P: 0.00005, Audit: audit(100, 97, 0.00005)},
			})},
			{Number: 12, Name: "Walk", Statistics: line(tests.Statistic{Name: "Walk", Moot: true, Seen: "it never returns", Audit: audit(0, 0, 0)})},
		},
	}
}

func TestAuditText(t *testing.T) {
	text := strings.Join(strings.Fields(render(t, Printer{}, auditedResult())), " ")
	for _, want := range []string{
		"100 sequences of 1000000 bits, which leaves out the last 7 bytes. BlockFrequency has block=500.",
		"BlockFrequency 100 0 0 0 0 0 0 0 0 0 FFT 100",
		"2 BlockFrequency *95/100 0.250000 pass 7 FFT 97/100 *0.000050 FFT, corrected 99/100 0.500000 pass 12 Walk 0/0 n/a",
		"must be 96 to 100 of 100,",
		"1 of 2 lines miss the proportion and 1 the uniformity",
		"Test 12, Walk, is marked n/a because it never returns.",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in %s", want, text)
		}
	}
}

func TestAuditSurvivesJSON(t *testing.T) {
	want, got := auditedResult(), new(battery.Result)
	want.Tests[0].Statistics[0].Decimals = 6
	data, err := json.Marshal(want)
	if err == nil {
		err = json.Unmarshal(data, got)
	}
	if diff := cmp.Diff(want.Tests, got.Tests); err != nil || diff != "" {
		t.Errorf("error %v, difference %s", err, diff)
	}
}
