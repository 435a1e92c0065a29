// Package compare sets several sources side by side: their failures by battery,
// their figures of merit, their periods and their speeds.
//
// [Run] tests the sources, and [Sweep] ranks those that a range of parameters gives.
// [RowOf], [RowOfCertificate] and [Join] make the table of results that are in hand, and
// [Merge] joins shards. Package report draws it.
package compare

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/profile"
	"github.com/crush-rng/crush/battery/suites"
	"github.com/crush-rng/crush/generators"
)

// A Comparison is a table with a row for each source.
type Comparison struct {
	// Version is that of crush.
	Version string `json:"version"`
	// Shard is set if the comparison is one part of the work.
	Shard battery.Shard `json:"shard,omitzero"`
	// Command is a command line that replays the work. It is left to the caller,
	// who knows how the sources were named.
	Command string `json:"command,omitempty"`
	// Verdict is Fail if a battery failed any source, Incomplete if part of one did
	// not run or a member is invalid, and otherwise Pass.
	Verdict battery.Verdict `json:"verdict"`
	// Stopped says why the work ended early or lacks a part, if it does.
	Stopped string        `json:"stopped,omitempty"`
	Elapsed time.Duration `json:"-"`
	// Batteries are the names of the columns that [Row.Cell] fills.
	Batteries []string `json:"batteries"`
	Rows      []Row    `json:"rows"`
	// Ranked is set by [Comparison.Rank].
	Ranked bool `json:"ranked,omitempty"`
	// Invalid are the members of a sweep that have no row.
	Invalid []Invalid `json:"invalid,omitempty"`
}

// A Row is what was found of one source.
type Row struct {
	// Rank counts from 1, in a ranked comparison. It is otherwise 0.
	Rank int `json:"rank,omitempty"`
	// Profile has the source's name, period, state and figures of merit.
	Profile profile.Profile `json:"profile"`
	// Speed is the bytes a second that one core drew from it, or 0 if that was not
	// measured. Like the times, it differs from run to run.
	Speed float64 `json:"bytes_per_second,omitempty"`
	// Results has at most one result for each battery.
	Results []*battery.Result `json:"results"`
}

// Name returns the source's name. Brackets hold what was tested of it, if that is
// not its plain output: a view, several streams, or numbers that follow a distribution.
func (r Row) Name() string {
	var notes []string
	if r.Profile.View != generators.All {
		notes = append(notes, r.Profile.View.String())
	}
	input := r.input()
	if input.Interleave > 0 {
		notes = append(notes, fmt.Sprintf("%d streams split by %s", input.Interleave, input.Split))
	}
	if input.Law != "" {
		notes = append(notes, "as "+input.Law)
	}
	if notes == nil {
		return r.Profile.Source
	}
	return r.Profile.Source + " (" + strings.Join(notes, ", ") + ")"
}

// input returns a result that says what the row's source was taken for.
func (r Row) input() *battery.Result {
	if len(r.Results) == 0 || r.Results[0] == nil {
		return &battery.Result{}
	}
	return r.Results[0]
}

// A Cell sums up one battery on one source.
type Cell struct {
	// Verdict is Pass, Fail or Incomplete, and "" if the battery was not run.
	Verdict battery.Verdict `json:"verdict"`
	// Failed of the Statistics failed.
	Failed     int `json:"failed"`
	Statistics int `json:"statistics"`
	// Length is set for a growing battery. It is the bytes at which the source
	// failed, or else the most that were judged.
	Length int64 `json:"length,omitempty"`
	// Partial is set if some of the battery's tests did not run: they were skipped,
	// or were not chosen.
	Partial bool `json:"partial,omitempty"`
}

// Result returns that of a battery, or nil if it was not run.
func (r Row) Result(batteryName string) *battery.Result {
	i := slices.IndexFunc(r.Results, func(result *battery.Result) bool { return result.Battery == batteryName })
	if i < 0 {
		return nil
	}
	return r.Results[i]
}

// Cell sums up the result of a battery.
func (r Row) Cell(batteryName string) Cell {
	result := r.Result(batteryName)
	if result == nil {
		return Cell{}
	}
	c := Cell{Verdict: result.Verdict, Failed: result.Count(battery.Fail)}
	c.Partial = result.Verdict == battery.Incomplete || len(result.Skipped()) > 0 || lacksTests(result)
	c.Statistics = c.Failed + result.Count(battery.Suspect) + result.Count(battery.Pass)
	if n := len(result.Lengths); n > 0 {
		c.Length = result.Lengths[n-1].Bytes
	}
	return c
}

// lacksTests reports whether a built-in battery has more tests than its result. A
// growing one is not asked, as its tests come in with the length.
func lacksTests(r *battery.Result) bool {
	b, err := suites.Lookup(r.Battery)
	if err != nil || b.Grows() {
		return false
	}
	rows, err := b.RowsAt(r.Size)
	// A prober is left out where it does not apply.
	rows = slices.DeleteFunc(rows, func(row battery.Row) bool {
		_, isProber := row.Test.(battery.Prober)
		return isProber
	})
	own := slices.DeleteFunc(slices.Clone(r.Tests), func(t battery.TestResult) bool { return r.OfLaw(t.Number) })
	return err == nil && len(own) < len(rows)
}

// Verdict returns the worst of the row's batteries. One that is all in other shards
// does not count, and the row is Incomplete if they all are.
func (r Row) Verdict() battery.Verdict {
	if r.emptyShard() {
		return battery.Incomplete
	}
	verdict := battery.Pass
	for _, result := range r.Results {
		if !result.EmptyShard() {
			verdict = worse(verdict, result.Verdict)
		}
	}
	return verdict
}

// emptyShard reports whether the row is of a shard that was dealt none of its tests.
func (r Row) emptyShard() bool {
	return !slices.ContainsFunc(r.Results, func(result *battery.Result) bool { return !result.EmptyShard() })
}

func worse(a, b battery.Verdict) battery.Verdict {
	if a == battery.Fail || b == battery.Pass {
		return a
	}
	return b
}

// EmptyShard reports whether the comparison is of a shard that was dealt no test.
func (c *Comparison) EmptyShard() bool {
	return c.Shard.Count > 0 && !slices.ContainsFunc(c.Rows, func(r Row) bool { return !r.emptyShard() })
}

func (c *Comparison) verdict() battery.Verdict {
	verdict := battery.Pass
	if c.Stopped != "" || c.EmptyShard() || len(c.Invalid) > 0 {
		verdict = battery.Incomplete
	}
	for _, row := range c.Rows {
		if !row.emptyShard() {
			verdict = worse(verdict, row.Verdict())
		}
	}
	return verdict
}
