// Package stored has what the stored forms of runs, certificates, comparisons and
// assessments of entropy share.
package stored

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"
)

// Schema is the version of them all. Fields may be added within one.
const Schema = 1

// Run is the kind of a header that names none.
const Run = "run"

// A Header opens a stored file, and says how to read the rest.
type Header struct {
	Schema int    `json:"schema"`
	Kind   string `json:"kind"`
}

// Of returns the header that this version writes for a kind.
func Of(kind string) Header { return Header{Schema, kind} }

// Read fills body from data, unless that is of another kind or a later schema.
func Read[T any](data []byte, kind string, body *T) error {
	var h Header
	switch err := json.Unmarshal(data, &h); {
	case err != nil || h.Schema < 1:
		return errors.New("it is not a result of crush")
	case h.Schema > Schema:
		return fmt.Errorf("it has schema %d, and this version of crush reads up to %d", h.Schema, Schema)
	case cmp.Or(h.Kind, Run) != kind:
		return fmt.Errorf("it is not a %s, but a %.40s", kind, cmp.Or(h.Kind, Run))
	}
	if err := json.Unmarshal(data, body); err != nil {
		return damaged(err)
	}
	return nil
}

// ReadChecked is [Read], and then calls check, which refuses a body that lacks a part
// or contradicts itself.
func ReadChecked[T any](data []byte, kind string, body *T, check func() error) error {
	if err := Read(data, kind, body); err != nil {
		return err
	}
	if err := check(); err != nil {
		return damaged(err)
	}
	return nil
}

func damaged(err error) error { return fmt.Errorf("it is damaged: %w", err) }

// Duration is the inverse of [time.Duration.Seconds].
func Duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}
