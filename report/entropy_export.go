package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/entropy"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/record"
	"github.com/crush-rng/crush/report/internal/words"
)

// entropySheet has a record for each figure.
func entropySheet(r *entropy.Result) [][]string {
	records := [][]string{{"source", "section", "name", "of", "value", "verdict", "note"}}
	add := func(section, name, of, value string, verdict battery.Verdict, note string) {
		records = append(records, []string{r.Source, section, name, of, value, string(verdict), note})
	}
	if r.Whole() {
		add("result", "min_entropy", "", words.Exact(r.MinEntropy), r.Outcome(), entropy.Disclaimer)
	}
	add("capture", "samples", "", strconv.Itoa(r.Samples), "", "")
	add("capture", "bits", "", strconv.Itoa(r.Bits), "", "")
	for _, p := range record.Properties(r.Record) {
		add("capture", p.Name, "", string(p.Value), "", "")
	}
	for _, warning := range entropyWarnings(r) {
		add("warning", "", "", "", "", warning)
	}
	for _, c := range r.Checks {
		add("check", c.Name, "", "", c.Verdict, c.Seen)
	}
	if c := r.Baseline; c != nil {
		add("baseline", "min_entropy", "", words.Exact(c.MinEntropy), r.Outcome(), entropyChanges(r)[0])
	}
	for _, e := range r.Estimates {
		add("estimate", e.Name, string(e.Of), words.Exact(e.Value), "", e.Note)
	}
	if r.IID != nil {
		for _, t := range r.IID.Tests {
			add("iid", t.Name, string(t.Of), words.Exact(t.Value), t.Verdict, t.Seen)
		}
	}
	if h := r.Health; h != nil {
		add("health", "repetition_count", "cutoff", strconv.Itoa(h.Repetition.Cutoff), "", "")
		add("health", "adaptive_proportion", "cutoff", strconv.Itoa(h.Proportion.Cutoff), "", "")
	}
	if c := r.Conditioning; c.Credited > 0 {
		notes := conditioningNotes(c)
		add("conditioning", "seed_samples", "", fmt.Sprint(c.SeedSamples), "", notes[0])
		add("conditioning", "entropy", "", words.Exact(c.Entropy), "", notes[1])
		add("conditioning", "full_entropy_samples", "", fmt.Sprint(c.FullSamples), "", notes[2])
	}
	for _, b := range r.ByBit {
		add("bit", b.Estimator, strconv.Itoa(b.Bit), words.Exact(b.MinEntropy), "", "")
	}
	for _, w := range r.Windows {
		add("window", w.Estimator, fmt.Sprintf("%d..%d", w.From, w.To), words.Exact(w.MinEntropy), "", "")
	}
	return records
}

// entropySuite has a case for the estimate, and one for each check. It has a failure
// exactly if the outcome is one.
func entropySuite(r *entropy.Result) junit.Suite {
	_, verdict := entropyVerdict(r)
	s := junit.Suite{
		Name: junit.Line(lowerFirst(entropyTitle(r))), Time: junit.Seconds(r.Elapsed),
		Properties: append([]junit.Property{{Name: "source", Value: junit.Line(r.Source)}, {Name: "version", Value: junit.Line(r.Version)}}, record.Properties(r.Record)...),
		Output:     slices.Concat(junit.Lines{entropySetting(r), verdict}, entropyWarnings(r), entropyReasons(r), junit.Lines{entropy.Disclaimer}),
	}
	if r.Command != "" {
		s.Properties = append(s.Properties, junit.Property{Name: "replay", Value: junit.Line(plain.Command(r.Command))})
	}
	estimate := junit.Case{Name: "min-entropy", Time: s.Time, Output: junit.Lines{verdict}}
	switch {
	case r.Baseline != nil && r.Baseline.Fell:
		estimate.Failure = &junit.Problem{Message: junit.Line(entropyChanges(r)[0])}
	case !r.Whole() || r.Unread:
		estimate.Skipped = &junit.Problem{Message: junit.Line(verdict), Details: entropyWarnings(r)}
	}
	if r.Whole() {
		s.Properties = append(s.Properties, junit.Property{Name: "min_entropy", Value: junit.Line(words.Exact(r.MinEntropy))})
	}
	s.Cases = []junit.Case{estimate}
	for _, check := range r.Checks {
		c := junit.Case{Name: junit.Line(check.Name), Output: junit.Lines{check.Seen}}
		switch {
		case r.Baseline != nil && slices.Contains(r.Baseline.Known, check.Name):
			c.Output = junit.Lines{"Known failure: " + check.Seen}
		case check.Verdict == battery.Fail:
			c.Failure = &junit.Problem{Message: junit.Line(check.Seen)}
		case check.Verdict == battery.Incomplete:
			c.Skipped = &junit.Problem{Message: junit.Line(check.Seen)}
		}
		s.Cases = append(s.Cases, c)
	}
	return s
}
