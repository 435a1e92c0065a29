package battery

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
)

// Options say how a battery is run. The zero value of each is its default.
type Options struct {
	// Seed is the seed of a source that takes one. Zero is a seed like any
	// other; the command's default is 1.
	Seed uint64
	// Streams says where each test's words come from.
	Streams Streams
	// Tests are the numbers of the tests to run. Empty means all.
	Tests []int
	// Bytes is how much each test of a battery of free size may read. The
	// default is all of a file, or the battery's DefaultBytes. For a growing
	// battery it may be [Unlimited].
	Bytes int64
	// NoRetest leaves suspects as they are.
	NoRetest bool
	// Alpha is a significance level for the whole run, from 1e-6 to 0.5: a good source
	// fails with at most that chance. It is for data too small to reach [FailBelow], and
	// turns retests off. See [Result.Thresholds].
	Alpha float64
	// Repeat makes that many runs on fresh data, and tests whether the p-values of
	// each statistic are uniform. Zero makes one plain run.
	Repeat int
	// Baseline is an earlier result that the run is held to, by [Result.Against].
	Baseline *Result
	// FirstLevel keeps the p-values of each sequence or replication, in the statistics of
	// the tests that have several. They are not counted in the memory budget.
	FirstLevel bool
	// NoSample keeps the source's values out of the result and the checkpoint: see
	// [Result.DropSample]. A growing battery then saves no state on its way.
	NoSample bool
	// Hash makes the run wait for the SHA-256 of a file of any size. By default it does so
	// for one of up to 256 MiB, and for one of which it has read a quarter.
	Hash bool

	// Shard does only one part of the work. [Merge] joins the parts.
	Shard Shard
	// Checkpoint names a file that keeps each finished test, so that the same
	// work resumes after a crash. One from other work or other data is refused. A
	// growing battery keeps its state in a second file beside it, until it ends.
	Checkpoint string
	// Workers is how many tests run at once. The default is one for each core.
	Workers int
	// Memory is the budget of the running tests and of the results of a repeat, in
	// bytes. The default is half of what the process may use, or more if one test needs it.
	Memory int64
	// Progress is called about ten times a second, from one goroutine.
	Progress func(Progress)
	// Judged is called for each length of a growing battery as it is judged, if
	// the work is one run.
	Judged func(Length)
}

// MaxRepeat bounds the Repeat option, since every run's p-values are kept.
const MaxRepeat = 100_000

func (o Options) check() error {
	switch {
	case o.Workers < 0 || o.Memory < 0:
		return errors.New("the workers and the memory cannot be negative")
	case o.Repeat < 0 || o.Repeat > MaxRepeat:
		return fmt.Errorf("a run can be repeated from 1 to %d times, not %d", MaxRepeat, o.Repeat)
	case !o.Streams.valid():
		return fmt.Errorf("unknown stream mode %d", int(o.Streams))
	case o.Alpha != 0:
		return cmp.Or(checkAlpha(o.Alpha), o.Shard.check())
	}
	return o.Shard.check()
}

// Progress is how far a run has come.
type Progress struct {
	// Done of the Total tests have ended.
	Done, Total int
	// Share is the part of the expected work that is done, from 0 to 1.
	Share float64
	// Length is the bytes seen so far, if the work is one run of a growing
	// battery. If that is unlimited, Share is of the way to the next length.
	Length int64
}

// workers returns how many there are, with the default chosen.
func (o Options) workers() int { return cmp.Or(o.Workers, runtime.GOMAXPROCS(0)) }
