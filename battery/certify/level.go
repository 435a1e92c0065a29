package certify

import (
	"fmt"
	"slices"

	"github.com/crush-rng/crush/internal/text/suggest"
)

// A Level says how much work a certification does.
type Level int

// The levels. The zero Level is Standard.
const (
	Quick    Level = iota - 1 // seconds: SmallCrush, the sharpest tests of Crush, and a short stream
	Standard                  // minutes: all of Crush, the batteries for bits, and simulations
	Full                      // hours: BigCrush on each view, for several seeds
)

var levelNames = []string{"quick", "standard", "full"}

func (l Level) valid() bool { return l >= Quick && l <= Full }

// String returns the name that the command line uses.
func (l Level) String() string {
	if !l.valid() {
		return fmt.Sprintf("Level(%d)", int(l))
	}
	return levelNames[l-Quick]
}

// MarshalText returns the level's name.
func (l Level) MarshalText() ([]byte, error) { return []byte(l.String()), nil }

// UnmarshalText sets the level from its name.
func (l *Level) UnmarshalText(name []byte) error {
	i := slices.Index(levelNames, string(name))
	if i < 0 {
		return suggest.Unknown("level", string(name), levelNames)
	}
	*l = Quick + Level(i)
	return nil
}
