// Package junit writes JUnit XML, with only what the common CI servers all read.
package junit

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/crush-rng/crush/internal/text/plain"
	"github.com/crush-rng/crush/report/internal/slice"
)

// A Suite is a list of cases. [Write] counts them.
type Suite struct {
	Name Line `xml:"name,attr"`
	totals
	Time       Seconds    `xml:"time,attr"`
	Properties []Property `xml:"properties>property"`
	Cases      []Case     `xml:"testcase"`
	Output     Lines      `xml:"system-out,omitempty"`
}

type totals struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

// A Property is a fact about a suite.
type Property struct {
	Name  string `xml:"name,attr"`
	Value Line   `xml:"value,attr"`
}

// A Case passes unless it has a failure, an error, or was skipped.
type Case struct {
	Name    Line     `xml:"name,attr"`
	Class   Line     `xml:"classname,attr"`
	Time    Seconds  `xml:"time,attr"`
	Failure *Problem `xml:"failure"`
	Error   *Problem `xml:"error"`
	Skipped *Problem `xml:"skipped"`
	Output  Lines    `xml:"system-out,omitempty"`
}

// A Problem is why a case did not pass.
type Problem struct {
	Message Line  `xml:"message,attr"`
	Details Lines `xml:",chardata"`
}

// A Line is text whose control characters are spelled out, as XML cannot hold most
// of them.
type Line string

// Lines are several, one under another.
type Lines []string

// MarshalText implements [encoding.TextMarshaler].
func (l Line) MarshalText() ([]byte, error) { return []byte(plain.Line(string(l))), nil }

// MarshalText implements [encoding.TextMarshaler].
func (l Lines) MarshalText() ([]byte, error) {
	return []byte(strings.Join(slice.Map(l, plain.Line), "\n")), nil
}

// Seconds is a time, written to the millisecond.
type Seconds time.Duration

// MarshalText implements [encoding.TextMarshaler].
func (s Seconds) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%.3f", time.Duration(s).Seconds()), nil
}

// Write writes the suites as one file.
func Write(w io.Writer, suites ...Suite) error {
	root := struct {
		XMLName xml.Name `xml:"testsuites"`
		Name    string   `xml:"name,attr"`
		totals
		Time   Seconds `xml:"time,attr"`
		Suites []Suite `xml:"testsuite"`
	}{Name: "crush", Suites: suites}
	for i := range suites {
		s := &suites[i]
		for k, c := range s.Cases {
			// Servers tell cases apart by class and name, whatever their suite.
			s.Cases[k].Class = s.Name
			s.count(c)
			root.count(c)
		}
		root.Time += s.Time
	}
	text, err := xml.MarshalIndent(root, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}

func (t *totals) count(c Case) {
	t.Tests++
	switch {
	case c.Failure != nil:
		t.Failures++
	case c.Error != nil:
		t.Errors++
	case c.Skipped != nil:
		t.Skipped++
	}
}
