package entropy

import (
	"cmp"
	"slices"
	"time"

	"github.com/crush-rng/crush/battery"
	"github.com/crush-rng/crush/battery/entropy/internal/estimate"
	"github.com/crush-rng/crush/tests"
)

// A Result is an assessment of one capture.
type Result struct {
	// Version is that of crush, and Reading says what outside data was taken for.
	Version string          `json:"version"`
	Source  string          `json:"source"`
	Reading string          `json:"input,omitempty"`
	Record  *battery.Record `json:"record,omitempty"`
	// Seed is set if a generator or the shuffles had one.
	Seed *uint64 `json:"seed,omitempty,string"`
	// Command is a command line that replays the work. Assess leaves it to the caller.
	Command string        `json:"command,omitempty"`
	Shard   battery.Shard `json:"shard,omitzero"`
	Elapsed time.Duration `json:"-"`

	// Samples is how many were read, and Bits how many each has. Assessed lists the bits,
	// from the lowest, that the estimates are of: all, or up to eight of a wider sample.
	Samples  int   `json:"samples"`
	Bits     int   `json:"bits"`
	Assessed []int `json:"assessed_bits"`
	// Distinct is how many values those took. Histogram counts each, unless [Options.NoSample] was set.
	Distinct  int   `json:"distinct"`
	Histogram []int `json:"histogram,omitempty"`
	// Unread is set if there were more samples than could be held.
	Unread bool `json:"unread,omitempty"`
	// Missing lists the shards that a merged result lacks.
	Missing []int `json:"missing_shards,omitempty"`

	// MinEntropy is the assessed min-entropy in bits per sample, and Binding the lowest
	// of the estimates. They are 0 and nil unless the result is [Result.Whole].
	MinEntropy float64   `json:"min_entropy"`
	Binding    *Estimate `json:"binding,omitempty"`
	Warnings   []string  `json:"warnings,omitempty"`
	Claim      float64   `json:"claim,omitempty"`
	// Verdict is Fail if any of the Checks failed. With none to make, it is Pass.
	Verdict battery.Verdict `json:"verdict"`
	Checks  []Check         `json:"checks,omitempty"`
	// Baseline is set if the result was held to one. See [Result.Outcome].
	Baseline     *Change      `json:"baseline,omitempty"`
	Conditioning Conditioning `json:"conditioning,omitzero"`

	// WindowSize is the samples in each window but the last, which also takes what is left over.
	WindowSize int `json:"window_size,omitempty"`
	// Dip is the lowest of the Windows, if it is far below their median and below MinEntropy.
	// The estimate of the whole then hides a stretch in which the source is weaker.
	Dip *Window `json:"dip,omitempty"`
	// Thorough is set if Windows and ByBit rest on all ten estimators. Otherwise they rest on
	// five: most common value, collision, Markov, compression and lag.
	Thorough bool `json:"thorough,omitempty"`
	Findings
}

// Findings are what the work measured. The other figures of a [Result] follow from them.
type Findings struct {
	// Estimates are in the standard's order. Those that do not apply are left out.
	Estimates []Estimate `json:"details"`
	IID       *IID       `json:"iid,omitempty"`
	Restart   *Restart   `json:"restart,omitempty"`
	Health    *Health    `json:"health,omitempty"`
	// ByBit and Windows show where the entropy lies. They take no part in the verdict.
	ByBit   []Bit    `json:"by_bit,omitempty"`
	Windows []Window `json:"windows,omitempty"`
}

// A Dataset is a way to read the capture.
type Dataset string

// The datasets.
const (
	OfSamples   Dataset = "samples"   // as they came, which for restarts is row by row
	OfBitstring Dataset = "bitstring" // their bits, the highest of each first
	OfColumns   Dataset = "columns"   // the first sample of each restart, then the second, and so on
)

// An Estimate is that of one estimator, in bits for each symbol of a dataset. Its Name is
// most_common_value, collision, markov, compression, t_tuple, lrs, multi_mcw, lag, multi_mmc
// or lz78y, and its Note says what the estimator saw.
type Estimate struct {
	tests.Estimate
	Of Dataset `json:"of"`
}

// PerSample returns the estimate for a sample of so many bits.
func (e Estimate) PerSample(bits int) float64 {
	if e.Of == OfBitstring {
		return e.Value * float64(bits)
	}
	return e.Value
}

func lowest(estimates []Estimate, bits int) Estimate {
	return slices.MinFunc(estimates, func(a, b Estimate) int { return cmp.Or(cmp.Compare(a.PerSample(bits), b.PerSample(bits)), order(a, b)) })
}

func order(a, b Estimate) int {
	sets := []Dataset{OfSamples, OfBitstring, OfColumns}
	return cmp.Or(slices.Index(estimate.Names, a.Name)-slices.Index(estimate.Names, b.Name), slices.Index(sets, a.Of)-slices.Index(sets, b.Of))
}

// A Bit is one bit of the samples, taken by itself, with the share of ones in it.
type Bit struct {
	Bit        int     `json:"bit"`
	Ones       float64 `json:"ones"`
	MinEntropy float64 `json:"min_entropy"`
	Estimator  string  `json:"estimator"`
}

// A Window is the samples from From up to To, taken by themselves.
type Window struct {
	From       int     `json:"from"`
	To         int     `json:"to"`
	MinEntropy float64 `json:"min_entropy"`
	Estimator  string  `json:"estimator"`
}

// add takes in what another part of the work found.
func (f *Findings) add(more Findings) {
	f.Estimates = slices.Concat(f.Estimates, more.Estimates)
	f.ByBit, f.Windows = slices.Concat(f.ByBit, more.ByBit), append(f.Windows, more.Windows...)
	f.Health = cmp.Or(f.Health, more.Health)
	if more.IID != nil && more.IID.Tests != nil {
		f.IID = &IID{Tests: more.IID.Tests}
	}
	if more.Restart != nil && more.Restart.MostInRow > 0 {
		f.Restart = &Restart{Given: f.Restart.Given, MostInRow: more.Restart.MostInRow, MostInColumn: more.Restart.MostInColumn}
	}
}
