package certify

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/stored"
)

// Kind is the "kind" of a stored certificate.
const Kind = "certificate"

// fields is a certificate without its methods.
type fields Certificate

type certificateJSON struct {
	stored.Header
	// Source repeats that of the profile, where a stored run has it.
	Source  string  `json:"source"`
	Seconds float64 `json:"seconds"`
	fields
	// Grounds follow from the rest, and are not read back.
	Grounds Grounds `json:"grounds"`
}

// MarshalJSON writes the certificate in its stored form, which loses nothing.
func (c Certificate) MarshalJSON() ([]byte, error) {
	out := certificateJSON{stored.Of(Kind), c.Profile.Source, c.Elapsed.Seconds(), fields(c), c.Grounds()}
	out.Reasons = append([]Reason{}, c.Reasons...)
	return json.Marshal(out)
}

// UnmarshalJSON reads a stored certificate of this or an earlier version of crush.
func (c *Certificate) UnmarshalJSON(data []byte) error {
	var in certificateJSON
	read := (*Certificate)(&in.fields)
	if err := stored.ReadChecked(data, Kind, &in, read.check); err != nil {
		return err
	}
	read.Elapsed = stored.Duration(in.Seconds)
	if len(read.Reasons) == 0 {
		read.Reasons = nil
	}
	read.migrateRelease()
	*c = *read
	return nil
}

// check refuses a certificate that lacks a part or contradicts itself.
func (c *Certificate) check() error {
	switch {
	case c.Profile.Source == "" || len(c.Steps) == 0 || slices.ContainsFunc(c.Steps, func(s Step) bool { return s.Result == nil }):
		return errors.New("it lacks its profile, its steps or a result")
	case (c.Use == nil) != (c.Envelope == nil) || (c.Use == nil) != (c.Engine == nil) || c.Envelope != nil && len(c.Envelope.Limits) == 0:
		return errors.New("it lacks its use, its envelope or the verdict on its engine")
	case c.Verdict != c.verdict():
		return fmt.Errorf("its verdict is %q, and its reasons say %q", c.Verdict, c.verdict())
	}
	for _, s := range c.Steps {
		shard := s.Result.Shard
		if s.AcrossSeeds {
			shard.Of = c.Shard.Of // it is a piece of work by itself
		}
		if shard != c.Shard {
			return fmt.Errorf("%s on %s is of another shard", s.Name(), s.Subject())
		}
		if c.Verdict == battery.Pass && s.Result.Verdict != battery.Pass && !s.Result.EmptyShard() && !c.BeyondUse(s) {
			return fmt.Errorf("its verdict is a pass, and that of %s on %s is %q", s.Name(), s.Subject(), s.Result.Verdict)
		}
	}
	return nil
}

func (c *Certificate) verdict() battery.Verdict {
	switch {
	case len(c.Reasons) > 0:
		return battery.Fail
	case len(c.Unfinished) > 0:
		return battery.Incomplete
	}
	return battery.Pass
}
