package battery

import (
	"fmt"
	"math"
	"slices"

	"github.com/crush-rng/crush/internal/text/suggest"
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
	// Repeat makes that many runs on fresh data, and tests whether the p-values of
	// each statistic are uniform. Zero makes one plain run.
	Repeat int
	// Baseline is an earlier result that the run is held to, by [Result.Against].
	Baseline *Result

	// Shard does only one part of the work. [Merge] joins the parts.
	Shard Shard
	// Checkpoint names a file that keeps each finished test, so that the same
	// work resumes after a crash. One from other work is refused.
	Checkpoint string
	// Workers is how many tests run at once. The default is one for each core.
	Workers int
	// Memory is the budget of the running tests, in bytes. The default is half
	// of what the process may use, or more if one test needs it.
	Memory int64
	// Progress is called about ten times a second, from one goroutine.
	Progress func(Progress)
	// Judged is called for each length of a growing battery as it is judged, if
	// the work is one run.
	Judged func(Length)
}

// Unlimited is the size of a growing battery that stops only at a failure or at
// the end of its source.
const Unlimited = math.MaxInt64

// MaxRepeat bounds the Repeat option, since every run's result is kept.
const MaxRepeat = 100_000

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

// Streams says where each test's words come from.
type Streams int

const (
	// DefaultStreams is Independent for a source that can be seeded, Shared for
	// a file, and Sequential for any other.
	DefaultStreams Streams = iota
	// Independent gives each test a seed derived from the run's seed and the
	// test's number.
	Independent
	// Sequential has the tests follow each other along one stream, as in TestU01.
	Sequential
	// Shared starts each test from the beginning of the stream.
	Shared
)

var streamsNames = []string{"", "independent", "sequential", "shared"}

func (s Streams) valid() bool { return s >= 0 && int(s) < len(streamsNames) }

// String returns the name that the command line uses, and "" for the default.
func (s Streams) String() string {
	if !s.valid() {
		return fmt.Sprintf("Streams(%d)", int(s))
	}
	return streamsNames[s]
}

// MarshalText returns the mode's name.
func (s Streams) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText sets the mode from its name.
func (s *Streams) UnmarshalText(name []byte) error {
	i := slices.Index(streamsNames, string(name))
	if i < 0 {
		return suggest.Unknown("stream mode", string(name), streamsNames[1:])
	}
	*s = Streams(i)
	return nil
}
