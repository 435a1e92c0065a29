package battery

import (
	"fmt"
	"slices"

	"github.com/crush-rng/crush/internal/text/suggest"
)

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
