package run

import (
	"fmt"
	"strconv"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/internal/text/number"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/record"
	"github.com/crush-rng/crush/report/internal/words"
)

// Suite has a case for each test of a run. It has a failure exactly if the
// outcome of the run is one.
func Suite(name string, r *battery.Result) junit.Suite {
	s := junit.Suite{Name: junit.Line(name), Time: junit.Seconds(r.Elapsed), Output: append(junit.Lines{setting(r), verdict(r)}, r.Doubts...)}
	s.Properties = []junit.Property{{Name: "source", Value: junit.Line(r.Source)}, {Name: "version", Value: junit.Line(r.Version)}}
	s.Properties = append(s.Properties, record.Properties(r.Record)...)
	if r.Seeded {
		s.Properties = append(s.Properties, junit.Property{Name: "seed", Value: junit.Line(strconv.FormatUint(r.Seed, 10))})
	}
	if r.Command != "" {
		s.Properties = append(s.Properties, junit.Property{Name: "replay", Value: junit.Line(plain.Command(r.Command))})
	}
	if r.Baseline != nil {
		s.Output = append(s.Output, baselineVerdict(r))
	}
	for _, test := range r.Tests {
		s.Cases = append(s.Cases, runCase(r, test))
	}
	if r.Baseline != nil && r.Baseline.SameOutputRequired {
		s.Cases = append(s.Cases, outputCase(r.Baseline.Output))
	}
	if r.Stopped != "" {
		s.Cases = append(s.Cases, StoppedCase(r.Stopped))
	} else if short := shortRuns(r); short > 0 {
		s.Cases = append(s.Cases, junit.Case{Name: "Every run", Skipped: &junit.Problem{Message: junit.Line(ofRuns(r, short) + " lacked data")}})
	} else if r.Verdict == battery.Incomplete && len(r.Skipped()) == 0 {
		s.Cases = append(s.Cases, junit.Case{Name: "Something is judged", Skipped: &junit.Problem{Message: junit.Line(verdict(r))}})
	}
	return s
}

// outputCase is for a run whose output had to be that of its baseline.
func outputCase(output battery.Output) junit.Case {
	c := junit.Case{Name: "The output is the baseline's"}
	if output == battery.ChangedOutput {
		c.Failure = &junit.Problem{Message: changedOutput}
	} else if output != battery.SameOutput {
		c.Skipped = &junit.Problem{Message: "it could not be compared"}
	}
	return c
}

// StoppedCase keeps work that was cut short from passing for a whole.
func StoppedCase(why string) junit.Case {
	return junit.Case{Name: "The work is whole", Error: &junit.Problem{Message: junit.Line(why)}}
}

func runCase(r *battery.Result, test battery.TestResult) junit.Case {
	c := junit.Case{Name: junit.Line(fmt.Sprintf("%d %s", test.Number, test.Name)), Time: junit.Seconds(test.Elapsed)}
	if test.Parameters != "" {
		c.Output = junit.Lines{test.Parameters}
	}
	for _, s := range test.Statistics {
		c.Output = append(c.Output, fmt.Sprintf("%s = %s, p = %s: %s", test.Label(s), words.Figure(s.Value), pValue(s.Statistic), s.Verdict))
	}
	var fresh junit.Lines
	for _, f := range r.Findings(test.Number) {
		text := f.String()
		if r.Runs != nil && r.Seeded {
			text += fmt.Sprintf(" (seed %d)", f.Seed)
		} else if f.Length > 0 {
			text += " (at " + number.Bytes(f.Length) + ")"
		}
		if f.Known {
			c.Output = append(c.Output, "Known failure: "+text)
		} else {
			fresh = append(fresh, text)
		}
	}
	switch {
	case fresh != nil && r.Command != "":
		c.Failure = &junit.Problem{Message: junit.Line(fresh[0]), Details: append(fresh, "Replay: "+plain.Command(r.Command))}
	case fresh != nil:
		c.Failure = &junit.Problem{Message: junit.Line(fresh[0]), Details: fresh}
	case !test.Done():
		c.Skipped = &junit.Problem{Message: junit.Line(whySkipped(test))}
	}
	return c
}

func whySkipped(test battery.TestResult) string {
	if test.NeedsBytes > 0 {
		return test.Skipped + ": it needs " + number.Bytes(test.NeedsBytes) + " of input"
	}
	return test.Skipped
}
