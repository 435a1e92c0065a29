package entropy

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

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

// identity is the same in all shards of the same work.
func identity(r *Result, c *capture, o Options) string {
	digest := sha256.New()
	fmt.Fprintln(digest, r.Version, r.Bits, o.IID, o.Seed, o.Claim, o.HealthAlpha, o.Restart, o.Initial, o.Conditioner, o.Window, o.Thorough, o.NoSample)
	for _, lane := range c.lanes {
		digest.Write(lane)
	}
	return fmt.Sprintf("%x", digest.Sum(nil)[:8])
}

// Merge joins the results of shards, in any order, into the whole. If shards are missing,
// its Missing field lists them. A lone result that is no shard is returned as it is. Parts
// that do not belong together give a [battery.MergeError].
func Merge(parts ...*Result) (*Result, error) {
	if len(parts) == 0 || slices.Contains(parts, nil) {
		return nil, errors.New("there is no result to merge")
	}
	first := parts[0]
	if len(parts) == 1 && first.Shard.Count == 0 {
		return first, nil
	}
	whole := *first
	whole.Shard, whole.Elapsed, whole.Findings = battery.Shard{}, 0, Findings{}
	if first.IID != nil {
		whole.IID = &IID{}
	}
	if first.Restart != nil {
		whole.Restart = &Restart{Given: first.Restart.Given}
	}
	have := map[int]int{}
	for i, part := range parts {
		if i > 0 && (first.Shard.Count == 0 || part.Shard.Count != first.Shard.Count || part.Shard.Of != first.Shard.Of || (part.Restart == nil) != (first.Restart == nil)) {
			return nil, &battery.MergeError{Part: i}
		}
		if other, doubled := have[part.Shard.Index]; doubled {
			return nil, &battery.MergeError{Part: i, Other: other, Doubled: true}
		}
		have[part.Shard.Index] = i
		whole.add(part.Findings)
		whole.Elapsed, whole.Record = whole.Elapsed+part.Elapsed, cmp.Or(whole.Record, part.Record)
	}
	for index := 1; index <= first.Shard.Count; index++ {
		if _, ok := have[index]; !ok {
			whole.Missing = append(whole.Missing, index)
		}
	}
	if whole.Whole() && len(whole.Estimates) == 0 {
		return nil, errors.New("the shards are damaged: they have no estimates")
	}
	whole.conclude()
	return &whole, nil
}
