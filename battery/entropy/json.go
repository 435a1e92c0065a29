package entropy

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/internal/stored"
	"github.com/crush-rng/crush/internal/io/jsonfile"
)

// Kind is the "kind" of a stored assessment.
const Kind = "entropy"

// fields is a Result without its methods.
type fields Result

type resultJSON struct {
	stored.Header
	Seconds float64 `json:"seconds"`
	fields
	// These spare a script the search, and are not read back.
	Values     map[string]map[Dataset]float64 `json:"estimates"`
	Disclaimer string                         `json:"disclaimer"`
}

// MarshalJSON writes the result in its stored form, which loses nothing.
func (r Result) MarshalJSON() ([]byte, error) {
	values := map[string]map[Dataset]float64{}
	for _, e := range r.Estimates {
		if values[e.Name] == nil {
			values[e.Name] = map[Dataset]float64{}
		}
		values[e.Name][e.Of] = e.Value
	}
	return json.Marshal(resultJSON{stored.Of(Kind), r.Elapsed.Seconds(), fields(r), values, Disclaimer})
}

// UnmarshalJSON reads a stored assessment.
func (r *Result) UnmarshalJSON(data []byte) error {
	var in resultJSON
	read := (*Result)(&in.fields)
	if err := stored.ReadChecked(data, Kind, &in, read.check); err != nil {
		return err
	}
	read.Elapsed = stored.Duration(in.Seconds)
	*r = *read
	return nil
}

// check refuses a result that lacks a part or contradicts itself.
func (r *Result) check() error {
	bits := len(r.Assessed)
	switch {
	case r.Samples < 2 || bits < 1 || bits > min(8, r.Bits) || r.Bits > 64 || len(r.Histogram) > 1<<bits:
		return errors.New("it does not say what its samples are")
	case r.Whole() && (len(r.Estimates) == 0 || r.Binding == nil):
		return errors.New("it has no estimates")
	case r.Whole() && (r.MinEntropy < 0 || r.MinEntropy > min(float64(bits), lowest(r.Estimates, bits).PerSample(bits))):
		return errors.New("its min-entropy does not follow from its estimates")
	case r.Verdict != r.verdict():
		return fmt.Errorf("its verdict is %q, and its checks say %q", r.Verdict, r.verdict())
	case r.Shard != battery.Shard{}:
		_, err := battery.ParseShard(r.Shard.String())
		return err
	}
	return nil
}

// Read returns the assessment that a file stores.
func Read(path string) (*Result, error) {
	var r Result
	if err := jsonfile.Read(path, &r); err != nil {
		return nil, err
	}
	return &r, nil
}
