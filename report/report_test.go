package report

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/math/prob"
	"github.com/crush-rng/crush/report/internal/page"
	"github.com/crush-rng/crush/tests"
)

func rightTail(name string, value, log10 float64) tests.Statistic {
	t := prob.FromRight(log10 * math.Ln10)
	return tests.Statistic{Name: name, Value: value, LogLeft: t.Left, LogRight: t.Right, Seen: "too many of them"}
}

func sampleResult() *battery.Result {
	return &battery.Result{
		Battery: "sample", Source: "data.bin", Width: 32, Bits: 31, Layout: battery.Packed, Streams: battery.Shared, Retests: true,
		Command: "crush run data.bin --bits 31", Verdict: battery.Fail, Bytes: 3e6, Elapsed: 1500 * time.Millisecond,
		Tests: []battery.TestResult{
			{Number: 1, Name: "Walk", Statistics: []battery.Statistic{
				{Statistic: rightTail("Walk H", 1.5, -0.5), Verdict: battery.Pass},
				{Statistic: rightTail("M", 33, -4), Verdict: battery.Pass, Retests: []tests.Statistic{rightTail("M", 2, -1)}},
			}},
			{Number: 2, Name: "Gap", Statistics: []battery.Statistic{{Statistic: rightTail("Gap", 1e6, math.Inf(-1)), Verdict: battery.Fail}}},
			{Number: 10, Name: "Rank", Skipped: "too little data", NeedsBytes: 4e6},
		},
	}
}

func render(t *testing.T, p Printer, r *battery.Result) string {
	t.Helper()
	var out strings.Builder
	if err := p.Run(&out, r); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestText(t *testing.T) {
	want := `sample on data.bin

Shared streams; 31-bit values, packed.

  #  Test      Value       p  Verdict
---------------------------------------------
  1  Walk H      1.5   0.316  pass
  1  Walk M       33  1.0e-4  pass on retest
  2  Gap     1000000       0  FAIL
 10  Rank                     skipped

FAIL: 1 of 3 statistics failed; 1 of 3 tests skipped. Read 3 MB in 1.5 s.

- Test 2, Gap: too many of them.
- Test 1, Walk M, was suspect by chance: fresh data gave p = 0.100.
- Test 10, Rank, needs 4 MB of input.

Replay, on the same input:
  crush run data.bin --bits 31
`
	if diff := cmp.Diff(want, render(t, Printer{}, sampleResult())); diff != "" {
		t.Error(diff)
	}
	if got := render(t, Printer{Color: true}, sampleResult()); !strings.Contains(got, "0  \x1b[1;31mFAIL\x1b[0m\n") {
		t.Errorf("no colour in\n%s", got)
	}
}

func TestJSONHasTheDocumentedFields(t *testing.T) {
	type statistic struct {
		Name, Verdict string
		Value, P      float64
	}
	type test struct {
		Number     int
		Status     string
		Statistics []statistic
	}
	var got struct {
		Schema, Bytes int
		Verdict       string
		Tests         []test
	}
	if err := json.Unmarshal([]byte(render(t, Printer{Format: JSON}, sampleResult())), &got); err != nil {
		t.Fatal(err)
	}
	want := []test{{2, "done", []statistic{{"Gap", "fail", 1e6, 0}}}, {10, "skipped", []statistic{}}}
	if diff := cmp.Diff(want, got.Tests[1:]); diff != "" || got.Schema != 1 || got.Bytes != 3e6 || got.Verdict != "fail" {
		t.Errorf("%+v\n%s", got, diff)
	}
}

func TestNamesStayText(t *testing.T) {
	r := sampleResult()
	r.Source = "\x1b[2J<b>|" + strings.Repeat("long/", 40)
	r.Tests[0].Name = strings.Repeat("Wide|", 30)
	for line := range strings.Lines(render(t, Printer{}, r)) {
		if strings.Contains(line, "\x1b") || len(line) > page.Width+1 {
			t.Errorf("in text: %q", line)
		}
	}
	if got := render(t, Printer{Format: Markdown}, r); strings.Contains(got, "<b>") || strings.Contains(got, "Wide|") {
		t.Errorf("in Markdown:\n%s", got)
	}
}
