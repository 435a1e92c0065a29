package generators

import (
	"fmt"
	"math"
)

// Seeds is the set of seeds that a source takes.
type Seeds interface {
	// Check says why a seed is forbidden, or returns nil.
	Check(seed uint64) error
	// Draw turns 64 random bits into a seed that passes Check and gives a good
	// state: never a fixed point, nor a cycle shorter than the usual one.
	Draw(random uint64) uint64
}

// SeedRange is the seeds from Min to Max, both included.
type SeedRange struct{ Min, Max uint64 }

// Check implements [Seeds].
func (r SeedRange) Check(seed uint64) error {
	if seed < r.Min || seed > r.Max {
		return fmt.Errorf("it must be from %d to %d", r.Min, r.Max)
	}
	return nil
}

// Draw implements [Seeds].
func (r SeedRange) Draw(random uint64) uint64 {
	if r.Max-r.Min == math.MaxUint64 {
		return random
	}
	return r.Min + random%(r.Max-r.Min+1)
}

// CheckSeed says why the source forbids a seed, or returns nil.
func (i Info) CheckSeed(seed uint64) error {
	if i.Seeds == nil {
		return nil
	}
	if err := i.Seeds.Check(seed); err != nil {
		return fmt.Errorf("%s does not take seed %d: %w", i.Name, seed, err)
	}
	return nil
}

// DrawSeed turns 64 random bits into a good seed for the source.
func (i Info) DrawSeed(random uint64) uint64 {
	if i.Seeds == nil {
		return random
	}
	return i.Seeds.Draw(random)
}
