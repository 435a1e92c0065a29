package generators

import "context"

// A Traced source shows its state as it runs, as a compiled generator does if its
// state= is named. Package theory/probe uses that to find whether its step is linear.
type Traced interface {
	Source
	// StateBytes returns the size of the state, or 0 if it cannot be shown after all.
	StateBytes() int
	// Trace seeds the generator and records its next steps. If state is not nil, it has
	// StateBytes bytes, and replaces the seeded state first. Trace may be called concurrently.
	Trace(ctx context.Context, seed uint64, state []byte, steps int) (Trace, error)
}

// A Trace is the first steps of a generator.
type Trace struct {
	// States has the state before each step.
	States [][]byte
	// Values has the value of each step, as the source's Open writes them.
	Values []byte
}
