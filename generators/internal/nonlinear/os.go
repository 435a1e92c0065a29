package nonlinear

import (
	"crypto/rand"
	"errors"

	"github.com/crush-rng/crush/generators"
	"github.com/crush-rng/crush/internal/machine/word"
)

var operatingSystem = &generators.Entry{
	Name: "os", Family: "system", Width: 64, Bits: 64,
	UsedIn:       "keys and seeds",
	Citation:     "Go's crypto/rand, which reads the operating system's generator",
	Seeding:      "the seed is ignored, and a stream cannot be replayed",
	Checked:      "nothing can be, as its output is never the same",
	Unrepeatable: true,
	Start:        func(uint64) generators.Engine { return system{} },
}

var errNoState = errors.New("the operating system keeps its state to itself")

type system struct{}

func (system) Fill(words []uint32) {
	_, _ = rand.Read(word.Cast[byte](words)) // It never returns an error.
}

func (system) MarshalBinary() ([]byte, error) { return nil, errNoState }
func (system) UnmarshalBinary([]byte) error   { return errNoState }
