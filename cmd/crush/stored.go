package main

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/certify"
	"github.com/crush-rng/crush/battery/compare"
	"github.com/crush-rng/crush/battery/entropy"
	"github.com/crush-rng/crush/cmd/crush/internal/cli"
	"github.com/crush-rng/crush/internal/io/jsonfile"
	"github.com/crush-rng/crush/internal/text/pattern"
	"github.com/crush-rng/crush/report"
)

// A storedResult is a file of any of the four kinds. One field is set.
type storedResult struct {
	run         *battery.Result
	certificate *certify.Certificate
	comparison  *compare.Comparison
	assessment  *entropy.Result
}

func readStored(path string) (storedResult, error) {
	var s storedResult
	err := jsonfile.Read(path, &s)
	return s, err
}

// UnmarshalJSON reads the kind that the data names. A run names none.
func (s *storedResult) UnmarshalJSON(data []byte) error {
	var header struct {
		Schema int
		Kind   string
	}
	_ = json.Unmarshal(data, &header) // what is no result at all is refused as a run
	switch {
	case header.Kind == certify.Kind:
		return json.Unmarshal(data, &s.certificate)
	case header.Kind == compare.Kind:
		return json.Unmarshal(data, &s.comparison)
	case header.Kind == entropy.Kind:
		return json.Unmarshal(data, &s.assessment)
	case header.Kind != "" && header.Kind != "run" && header.Schema == battery.Schema:
		return fmt.Errorf("its kind is %q, and not a run, a certificate, a comparison or an assessment of entropy", header.Kind)
	}
	s.run = &battery.Result{}
	return s.run.UnmarshalJSON(data)
}

// assessmentKind is what messages call a result of the kind [entropy.Kind].
const assessmentKind = "result of crush entropy"

func (s storedResult) kind() string {
	switch {
	case s.certificate != nil:
		return certify.Kind
	case s.comparison != nil:
		return compare.Kind
	case s.assessment != nil:
		return assessmentKind
	}
	return "run"
}

func (s storedResult) shard() battery.Shard {
	switch {
	case s.certificate != nil:
		return s.certificate.Shard
	case s.comparison != nil:
		return s.comparison.Shard
	case s.assessment != nil:
		return s.assessment.Shard
	}
	return s.run.Shard
}

// holdTo holds a run or an assessment to the baseline in a file.
func (s storedResult) holdTo(path string, tolerance float64) error {
	if s.assessment != nil {
		baseline, err := entropy.Read(path)
		if err != nil {
			return err
		}
		return s.assessment.Against(baseline, tolerance)
	}
	if s.run == nil {
		return fmt.Errorf("--baseline is for a run, and this is a %s", s.kind())
	}
	baseline, err := battery.ReadResult(path)
	if err != nil {
		return err
	}
	return s.run.Against(baseline)
}

func (s storedResult) outcome() battery.Verdict {
	switch {
	case s.certificate != nil:
		return s.certificate.Verdict
	case s.comparison != nil:
		return s.comparison.Verdict
	case s.assessment != nil:
		return s.assessment.Outcome()
	}
	return s.run.Outcome()
}

func (s storedResult) draw(p report.Printer, w io.Writer) error {
	switch {
	case s.certificate != nil:
		return p.Certificate(w, s.certificate)
	case s.comparison != nil:
		return p.Comparison(w, s.comparison)
	case s.assessment != nil:
		return p.Entropy(w, s.assessment)
	}
	return p.Run(w, s.run)
}

var storedStart = pattern.Lazy(`^\s*\{\s*"schema"`)

// isStoredResult tells a stored result from a source, by its name or its start.
func isStoredResult(name string) bool {
	if strings.HasPrefix(name, "exec:") {
		return false
	}
	if strings.EqualFold(filepath.Ext(name), ".json") {
		return true
	}
	const enough = 64
	return storedStart().Match(cli.Peek(name, enough))
}
