package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/junit"
	"github.com/crush-rng/crush/report/internal/run"
	"github.com/crush-rng/crush/report/internal/slice"
	"github.com/crush-rng/crush/report/internal/words"
)

// A note is one fact of a certificate, for the formats that are flat. Step groups it
// with others, and key names it within those.
type note struct {
	step, name, key, value string
	verdict                battery.Verdict
	text                   string
}

const useStep, envelopeStep, partStep = "use", "envelope", "part"

func certificateNotes(c *certify.Certificate) []note {
	var notes []note
	log2 := func(n certify.Count) string {
		if !n.Limited() {
			return ""
		}
		return words.Exact(float64(n))
	}
	if hasUse(c) {
		e := c.Envelope
		notes = []note{
			{step: useStep, name: "Use", key: "draws_log2", value: log2(c.Use.DrawsLog2()), text: c.Use.String()},
			{step: useStep, name: "Use", key: "parallel", value: strconv.FormatInt(c.Use.Parallel, 10)},
			{step: envelopeStep, name: "Envelope", key: "draws_log2", value: log2(e.Draws), text: c.Envelope.Summary(*c.Use)},
			{step: envelopeStep, name: "Envelope", key: "streams_log2", value: log2(e.Streams)},
			{step: envelopeStep, name: "Envelope", key: "binding", value: string(e.Binding)},
		}
		for _, l := range e.Limits {
			notes = append(notes, note{step: "limit", name: upperFirst(l.Cause.Title()) + ", " + string(l.Basis), key: string(l.Cause), value: log2(l.Draws), text: l.Rule})
		}
	}
	for _, p := range judgedParts(c) {
		notes = append(notes, note{partStep, upperFirst(string(p.part)), string(p.part), string(p.Verdict), p.Verdict, p.Advice})
	}
	for _, list := range groundLists(c) {
		for _, item := range list.items {
			notes = append(notes, note{step: "grounds", name: list.name, key: string(list.basis), text: item})
		}
	}
	for _, item := range c.Unseen {
		notes = append(notes, note{step: "unseen", name: unseenTitle, text: item})
	}
	return notes
}

// certificateSheet has a record for each reason and each unfinished part, as theory
// alone can refuse a source, then the notes on its use, and then the statistics of every step.
func certificateSheet(c *certify.Certificate) [][]string {
	records := [][]string{append(slices.Clone(run.Titles), "step")}
	add := func(step, name, key, value string, verdict battery.Verdict, note string) {
		fields := map[string]string{
			"source": plain.Source(c.Profile.Source), "name": name, "statistic": key, "value": value, "verdict": string(verdict), "note": note, "step": step,
		}
		records = append(records, slice.Map(records[0], func(title string) string { return fields[title] }))
	}
	for _, r := range c.Reasons {
		add("verdict", r.Title, string(r.Flaw), "", battery.Fail, r.Evidence)
	}
	for _, part := range c.Unfinished {
		add("verdict", "Not finished", "", "", battery.Incomplete, part)
	}
	for _, n := range certificateNotes(c) {
		add(n.step, n.name, n.key, n.value, n.verdict, n.text)
	}
	for _, step := range c.Steps {
		for _, record := range run.Sheet(step.Result)[1:] {
			records = append(records, append(record, step.Name()+" on "+step.Subject()))
		}
	}
	return records
}

// certificateSuites has a suite for the verdict, with a failure for each reason,
// and then one for each step.
func certificateSuites(c *certify.Certificate) []junit.Suite {
	source := plain.Source(c.Profile.Source)
	verdict := junit.Suite{
		Name:       junit.Line("certificate of " + source),
		Properties: []junit.Property{{Name: "source", Value: junit.Line(c.Profile.Source)}, {Name: "version", Value: junit.Line(c.Version)}, {Name: "level", Value: junit.Line(c.Level.String())}},
		Output: slices.Concat(junit.Lines{certificateSetting(c), certificateVerdict(c)}, conclusions(c), junit.Lines{digest(c.Profile)}, c.Remarks,
			slice.Map(c.NotExamined, func(item string) string { return "Not examined: " + item }), junit.Lines{certify.Disclaimer}),
	}
	for _, n := range certificateNotes(c) {
		if n.value != "" {
			verdict.Properties = append(verdict.Properties, junit.Property{Name: n.step + "." + n.key, Value: junit.Line(n.value)})
		}
		if n.step != useStep && n.step != envelopeStep && n.step != partStep {
			verdict.Output = append(verdict.Output, n.name+": "+n.text)
		}
	}
	if c.Command != "" {
		verdict.Properties = append(verdict.Properties, junit.Property{Name: "replay", Value: junit.Line(plain.Command(c.Command))})
	}
	for _, r := range c.Reasons {
		verdict.Cases = append(verdict.Cases, junit.Case{
			Name: junit.Line(r.Title), Failure: &junit.Problem{Message: junit.Line(r.Evidence), Details: junit.Lines{r.Evidence, "At risk: " + lowerFirst(r.Harm)}},
		})
	}
	switch {
	case len(c.Unfinished) > 0:
		verdict.Cases = append(verdict.Cases, junit.Case{Name: "The level is finished", Skipped: &junit.Problem{Message: junit.Line(c.Unfinished[0]), Details: c.Unfinished}})
	case c.Verdict == battery.Pass:
		verdict.Cases = append(verdict.Cases, junit.Case{Name: "Nothing refuses the source"})
	}
	suites := []junit.Suite{verdict}
	for _, step := range c.Steps {
		if len(step.Result.Tests) == 0 {
			continue
		}
		suite := run.Suite(fmt.Sprintf("%s on %s, %s", step.Name(), source, step.Subject()), step.Result)
		for i := range suite.Cases {
			if test := &suite.Cases[i]; test.Failure != nil && c.BeyondUse(step) {
				test.Output, test.Failure = append(test.Output, "A failure beyond the use: "+string(test.Failure.Message)), nil
			}
		}
		suites = append(suites, suite)
	}
	return suites
}
