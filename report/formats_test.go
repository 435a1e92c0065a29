package report

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/generators/catalogue"
	"github.com/crush-rng/crush/report/internal/slice"
)

type junitProblem struct {
	Message string `xml:"message,attr"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Skipped *junitProblem `xml:"skipped"`
	Output  string        `xml:"system-out"`
}

type junitFile struct {
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Cases    []junitCase `xml:"testsuite>testcase"`
}

func readJUnit(t *testing.T, text string) junitFile {
	t.Helper()
	var f junitFile
	if err := xml.Unmarshal([]byte(text), &f); err != nil {
		t.Fatal(err)
	}
	return f
}

// readCSV returns each record by its titles. It fails unless they make one table.
func readCSV(t *testing.T, text string) []map[string]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%d records, error %v", len(records), err)
	}
	return slice.Map(records[1:], func(record []string) map[string]string {
		fields := map[string]string{}
		for i, title := range records[0] {
			fields[title] = record[i]
		}
		return fields
	})
}

func TestEveryReportInEveryFormat(t *testing.T) {
	escaped := regexp.MustCompile(`\\.|(?m)^    .*`)
	for _, e := range examples(t) {
		t.Run(e.name, func(t *testing.T) {
			for _, f := range []Format{Text, JSON, Markdown, CSV, JUnit, HTML} {
				if f == JUnit && e.outcome == "" {
					if err := e.draw(Printer{Format: f}, io.Discard); err == nil {
						t.Error("it has JUnit, and no tests")
					}
					continue
				}
				text := e.in(t, f)
				if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
					t.Errorf("%s has a control character or is not UTF-8", f)
				}
			}
			if text := e.in(t, HTML); strings.Contains(text, "<b>") || strings.Contains(text, "<img") || strings.Contains(text, "NaN") {
				t.Error("HTML has a name as markup, or a place that is not a number")
			}
			if bare := escaped.ReplaceAllString(e.in(t, Markdown), ""); strings.ContainsAny(bare, "<>[]*`$&") || strings.Contains(bare, "\n# ") {
				t.Errorf("Markdown has a name as markup:\n%s", bare)
			}
			for _, record := range readCSV(t, e.in(t, CSV)) {
				for _, field := range record {
					for part := range strings.SplitSeq(field, ";") {
						if _, err := strconv.ParseFloat(part, 64); err != nil && strings.IndexAny(part, "=+-@") == 0 {
							t.Errorf("CSV has the formula %q", part)
						}
					}
				}
			}
			if e.outcome != "" {
				if f := readJUnit(t, e.in(t, JUnit)); f.Tests != len(f.Cases) || f.Failures > 0 != (e.outcome == battery.Fail) {
					t.Errorf("JUnit has %d failures in %d of %d cases, and the outcome is %s", f.Failures, f.Tests, len(f.Cases), e.outcome)
				}
			}
		})
	}
}

func TestStoredRunDrawsTheSame(t *testing.T) {
	r := randuRun(t)
	var stored battery.Result
	if err := json.Unmarshal([]byte(render(t, Printer{Format: JSON}, r)), &stored); err != nil {
		t.Fatal(err)
	}
	for _, f := range []Format{Text, Markdown, CSV, JUnit, HTML} {
		if diff := cmp.Diff(render(t, Printer{Format: f}, r), render(t, Printer{Format: f}, &stored)); diff != "" {
			t.Errorf("%s: %s", f, diff)
		}
	}
}

func TestJUnit(t *testing.T) {
	r := sampleResult()
	got := readJUnit(t, render(t, Printer{Format: JUnit}, r))
	want := junitFile{Tests: 3, Failures: 1, Skipped: 1, Cases: []junitCase{
		{Name: "1 Walk", Output: "Walk H = 1.5, p = 0.316: pass\nWalk M = 33, p = 1.0e-4: pass"},
		{Name: "2 Gap", Failure: &junitProblem{"Gap, p = 0: too many of them"}, Output: "Gap = 1000000, p = 0: fail"},
		{Name: "10 Rank", Skipped: &junitProblem{"too little data: it needs 4 MB of input"}},
	}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}

	r.Tests[0].Statistics[0].Verdict, r.Stopped = battery.Fail, "interrupted"
	if err := r.Against(sampleResult()); err != nil {
		t.Fatal(err)
	}
	got = readJUnit(t, render(t, Printer{Format: JUnit}, r))
	if fresh, known := got.Cases[0], got.Cases[1]; fresh.Failure == nil || known.Failure != nil || !strings.Contains(known.Output, "Known failure: Gap") {
		t.Errorf("a new failure gave %+v, and a known one %+v", fresh, known)
	}
	if got.Failures != 1 || got.Errors != 1 || got.Cases[3].Error.Message != "interrupted" {
		t.Errorf("with a baseline and an interruption: %+v", got)
	}
}

func TestJUnitHasTheFailureOfOneRunOfARepeat(t *testing.T) {
	r := sampleResult()
	r.Tests[1].Statistics[0].Verdict, r.Runs = battery.Pass, []*battery.Result{sampleResult()}
	if got := readJUnit(t, render(t, Printer{Format: JUnit}, r)); got.Failures != 1 || got.Cases[1].Failure == nil {
		t.Errorf("got %+v", got)
	}
}

func TestCSVKeepsEveryDigit(t *testing.T) {
	r := runOf(t, "splitmix64", "alphabit", battery.Options{Seed: 1, Bytes: 1 << 12, Repeat: 2, Tests: []int{1}})
	records := readCSV(t, render(t, Printer{Format: CSV}, r))
	if runs := slice.Map(records, func(record map[string]string) string { return record["run"] }); !slices.Equal(runs, []string{"1", "2", "all"}) {
		t.Fatalf("got the runs %q", runs)
	}
	for i, run := range append(r.Runs, r) {
		s := run.Tests[0].Statistics[0]
		for title, want := range map[string]float64{"value": s.Value, "p": s.P()} {
			if got, err := strconv.ParseFloat(records[i][title], 64); err != nil || got != want {
				t.Errorf("record %d has the %s %q, want %v", i+1, title, records[i][title], want)
			}
		}
	}
}

func TestCSVOfAList(t *testing.T) {
	var out strings.Builder
	if err := (Printer{Format: CSV}).Families(&out, catalogue.Families()); err != nil || readCSV(t, out.String())[0]["name"] != catalogue.Families()[0].Name {
		t.Errorf("got %q and error %v", out.String(), err)
	}
}

func TestMarkdownLeadsWithTheVerdict(t *testing.T) {
	r := sampleResult()
	if got := render(t, Printer{Format: Markdown}, r); !regexp.MustCompile(`^## sample on data.bin\n\n.*\n\nFAIL: (?s:.*)\| Verdict`).MatchString(got) {
		t.Errorf("got\n%s", got)
	}
	r.Tests = r.Tests[:2]
	if err := r.Against(sampleResult()); err != nil {
		t.Fatal(err)
	}
	if got := render(t, Printer{Format: Markdown}, r); !regexp.MustCompile(`^## .*\n\n.*\n\nPASS against the baseline`).MatchString(got) {
		t.Errorf("with a baseline, got\n%s", got)
	}
}

func TestNilIsAnError(t *testing.T) {
	for f := Text; f <= HTML; f++ {
		p, w := Printer{Format: f}, io.Discard
		for i, err := range []error{
			p.Run(w, nil), p.Run(w, &battery.Result{Runs: []*battery.Result{nil}}),
			p.Certificate(w, nil), p.Certificate(w, &certify.Certificate{Steps: make([]certify.Step, 1)}),
			p.Comparison(w, nil), p.Comparison(w, &compare.Comparison{Rows: []compare.Row{{Results: []*battery.Result{nil}}}}),
			p.Entropy(w, nil), p.Identification(w, Identification{}),
			p.Batteries(w, []*battery.Battery{nil}), p.Generators(w, []*generators.Entry{nil}, nil),
		} {
			if err == nil {
				t.Errorf("%s: case %d gave no error", f, i)
			}
		}
		if err := errors.Join(p.Run(w, &battery.Result{}), p.Certificate(w, &certify.Certificate{}), p.Comparison(w, &compare.Comparison{})); err != nil {
			t.Errorf("%s of zero values: %v", f, err)
		}
	}
}

func TestLiveLengthsAreLeftOutOfTextAlone(t *testing.T) {
	r := sampleResult()
	r.Lengths = []battery.Length{{Bytes: 1024, Worst: "the worst"}}
	for f, want := range map[Format]bool{Text: false, Markdown: true} {
		if got := render(t, Printer{Format: f, Live: true}, r); strings.Contains(got, "the worst") != want {
			t.Errorf("%s:\n%s", f, got)
		}
	}
}
