package battery

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/crush-rng/crush/battery/internal/sample"
	"github.com/crush-rng/crush/battery/internal/stored"
	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/io/jsonfile"
)

// Schema is the version of a result's JSON. Fields may be added within one.
const Schema = stored.Schema

type resultJSON struct {
	Schema     int              `json:"schema"`
	Version    string           `json:"version"`
	Kernels    string           `json:"kernels,omitempty"`
	Battery    string           `json:"battery"`
	Source     string           `json:"source"`
	Seed       *uint64          `json:"seed,omitempty,string"`
	Streams    Streams          `json:"streams,omitempty"`
	OnePass    bool             `json:"one_pass,omitempty"`
	View       generators.View  `json:"view"`
	Width      int              `json:"width"`
	Bits       int              `json:"bits"`
	Interleave int              `json:"interleave,omitempty"`
	Split      generators.Split `json:"split,omitempty"`
	Reading    string           `json:"input,omitempty"`
	Record     *Record          `json:"record,omitempty"`
	Law        string           `json:"dist,omitempty"`
	Layout     Layout           `json:"layout"`
	// Size is -1 for Unlimited, which is past 2^53.
	Size     int64             `json:"size,omitempty"`
	Retests  bool              `json:"retests"`
	Alpha    float64           `json:"alpha,omitempty"`
	Shard    Shard             `json:"shard,omitzero"`
	Command  string            `json:"command,omitempty"`
	Verdict  Verdict           `json:"verdict"`
	Stopped  string            `json:"stopped,omitempty"`
	Baseline *Change           `json:"baseline,omitempty"`
	Doubts   []string          `json:"doubts,omitempty"`
	Noise    *generators.Noise `json:"raw_noise,omitempty"`
	Symbols  *Symbols          `json:"symbols,omitempty"`
	NearFits []NearFit         `json:"near_fits,omitempty"`
	Missed   *Missed           `json:"missed,omitempty"`
	// Seeding is for readers of the JSON. It follows from the tests.
	Seeding     *Seeding      `json:"seeding,omitempty"`
	Bytes       int64         `json:"bytes"`
	Seconds     float64       `json:"seconds"`
	Lengths     []Length      `json:"lengths,omitempty"`
	LeftOut     []string      `json:"left_out,omitempty"`
	Caveat      string        `json:"caveat,omitempty"`
	Tests       []TestResult  `json:"tests"`
	Runs        []*Result     `json:"runs,omitempty"`
	OmittedRuns int           `json:"omitted_runs,omitempty"`
	Run         int           `json:"run,omitempty"`
	Sample      sample.Values `json:"sample,omitempty"`
}

// MarshalJSON writes the result in its stored form, which loses nothing.
func (r Result) MarshalJSON() ([]byte, error) {
	out := resultJSON{
		Schema: Schema, Version: r.Version, Kernels: r.Kernels, Battery: r.Battery, Source: r.Source, Streams: r.Streams, OnePass: r.OnePass,
		View: r.View, Width: r.Width, Bits: r.Bits, Interleave: r.Interleave, Split: r.Split, Reading: r.Reading, Law: r.Law, Layout: r.Layout,
		Size: r.Size, Retests: r.Retests, Alpha: r.Alpha, Shard: r.Shard, Command: r.Command,
		Verdict: r.Verdict, Stopped: r.Stopped, Baseline: r.Baseline, Doubts: r.Doubts, Bytes: r.Bytes, Seconds: r.Elapsed.Seconds(),
		Lengths: r.Lengths, LeftOut: r.LeftOut, Caveat: r.Caveat, Tests: append([]TestResult{}, r.Tests...), Runs: r.Runs, OmittedRuns: r.OmittedRuns, Run: r.Run, Sample: r.Sample,
		Symbols: r.Symbols, NearFits: r.NearFits, Missed: r.Missed, Seeding: r.Seeding(), Record: r.Record, Noise: r.Noise,
	}
	if r.Seeded {
		out.Seed = &r.Seed
	}
	if r.Size == Unlimited {
		out.Size = -1
	}
	return json.Marshal(out)
}

// UnmarshalJSON reads a stored result of this or an earlier version of crush.
func (r *Result) UnmarshalJSON(data []byte) error {
	var in resultJSON
	if err := stored.Read(data, stored.Run, &in); err != nil {
		return err
	}
	if in.Battery == "" || in.Tests == nil || slices.Contains(in.Runs, nil) || in.OmittedRuns < 0 || in.OmittedRuns > 0 && len(in.Runs) == 0 {
		return errors.New("it lacks its battery, its tests or a run")
	}
	if slices.ContainsFunc(in.Runs, func(run *Result) bool { return run.Runs != nil }) {
		return errors.New("it is damaged: one of its runs has runs of its own")
	}
	if err := (Options{Alpha: in.Alpha, Shard: in.Shard}).check(); err != nil {
		return err
	}
	*r = Result{
		Version: in.Version, Kernels: in.Kernels, Battery: in.Battery, Source: in.Source, View: in.View, Width: in.Width, Bits: in.Bits, Interleave: in.Interleave, Split: in.Split,
		Reading: in.Reading, Law: in.Law, Layout: in.Layout, Streams: in.Streams, Size: in.Size, Retests: in.Retests, Alpha: in.Alpha, Shard: in.Shard,
		Command: in.Command, Stopped: in.Stopped, Baseline: in.Baseline, Doubts: in.Doubts, Elapsed: stored.Duration(in.Seconds), Tests: in.Tests,
		OnePass: in.OnePass, Lengths: in.Lengths, LeftOut: in.LeftOut, Caveat: in.Caveat, Runs: in.Runs, OmittedRuns: in.OmittedRuns, Run: in.Run, Sample: in.Sample,
		Symbols: in.Symbols, NearFits: in.NearFits, Missed: in.Missed, Record: in.Record, Noise: in.Noise,
	}
	if in.Seed != nil {
		r.Seed, r.Seeded = *in.Seed, true
	}
	if in.Size < 0 {
		r.Size = Unlimited
	}
	r.conclude()
	r.upgrade(in.Verdict)
	if r.Verdict != in.Verdict {
		return fmt.Errorf("its verdict is %q, and its tests say %q", in.Verdict, r.Verdict)
	}
	return nil
}

// upgrade fills in what the first release did not store.
func (r *Result) upgrade(stored Verdict) {
	// It told the tests of a distribution by their numbers.
	if r.Law != "" && !slices.ContainsFunc(r.Tests, func(t TestResult) bool { return t.Flaw != "" || t.OfValues }) {
		for i, test := range r.Tests {
			r.Tests[i].OfValues = test.Number >= FirstOfLaw
		}
	}
	// It passed a run that judged nothing, and what is stored stays as it is.
	if stored == Pass && r.Verdict == Incomplete && !r.incomplete() {
		r.Verdict = Pass
	}
}

// ReadResult reads a result that was stored as JSON.
func ReadResult(path string) (*Result, error) {
	var r Result
	if err := jsonfile.Read(path, &r); err != nil {
		return nil, err
	}
	return &r, nil
}
