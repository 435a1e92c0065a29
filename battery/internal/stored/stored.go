// Package stored has what the stored forms of runs, certificates and comparisons share.
package stored

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"time"
)

// Schema is the version of all three. Fields may be added within one.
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
		return fmt.Errorf("it is damaged: %w", err)
	}
	return nil
}

// Duration is the inverse of [time.Duration.Seconds].
func Duration(seconds float64) time.Duration {
	return time.Duration(math.Round(seconds * float64(time.Second)))
}
