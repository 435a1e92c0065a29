package compare

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/stored"
)

// Kind is the "kind" of a stored comparison.
const Kind = "comparison"

// fields and rowFields are the types without their methods.
type (
	fields    Comparison
	rowFields Row
)

type comparisonJSON struct {
	stored.Header
	Seconds float64 `json:"seconds"`
	fields
}

// MarshalJSON writes the comparison in its stored form, which loses nothing.
func (c Comparison) MarshalJSON() ([]byte, error) {
	return json.Marshal(comparisonJSON{stored.Of(Kind), c.Elapsed.Seconds(), fields(c)})
}

// MarshalJSON writes the row with its name, cells and first failure, which spare a
// script the counting and are not read back.
func (r Row) MarshalJSON() ([]byte, error) {
	cells := map[string]Cell{}
	for _, result := range r.Results {
		cells[result.Battery] = r.Cell(result.Battery)
	}
	return json.Marshal(struct {
		Source       string          `json:"source"`
		Verdict      battery.Verdict `json:"verdict"`
		Cells        map[string]Cell `json:"cells"`
		FirstFailure int64           `json:"first_failure_bytes,omitempty"`
		rowFields
	}{r.Profile.Source, r.Verdict(), cells, r.FirstFailure(), rowFields(r)})
}

// UnmarshalJSON reads a stored comparison of this or an earlier version of crush.
func (c *Comparison) UnmarshalJSON(data []byte) error {
	var in comparisonJSON
	read := (*Comparison)(&in.fields)
	if err := stored.ReadChecked(data, Kind, &in, read.check); err != nil {
		return err
	}
	read.Elapsed = stored.Duration(in.Seconds)
	for _, row := range read.Rows {
		for i, result := range row.Results {
			row.Results[i] = migrateRelease(result)
		}
	}
	*c = *read
	return nil
}

// check refuses a comparison that lacks a part or contradicts itself.
func (c *Comparison) check() error {
	if len(c.Rows) == 0 {
		return errors.New("it has no rows")
	}
	for i, row := range c.Rows {
		if row.Profile.Source == "" || len(row.Results) == 0 || slices.Contains(row.Results, nil) {
			return fmt.Errorf("row %d lacks its profile or a result", i+1)
		}
		for _, result := range row.Results {
			if !slices.Contains(c.Batteries, result.Battery) || result.Shard != c.Shard {
				return fmt.Errorf("row %d has a result of other work", i+1)
			}
		}
	}
	// The first release passed an empty shard.
	if c.Verdict != c.verdict() && (c.Verdict != battery.Pass || !c.EmptyShard()) {
		return fmt.Errorf("its verdict is %q, and its rows say %q", c.Verdict, c.verdict())
	}
	return nil
}
