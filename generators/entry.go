package generators

import (
	"context"
	"encoding"
	"errors"
	"fmt"
	"io"
	"math/big"
	"time"

	"github.com/crush-rng/crush/internal/io/units"
	"github.com/crush-rng/crush/internal/machine/word"
)

// An Entry is a generator of the catalogue or a member of a family: an
// algorithm, and what is known about it. It is a [Source].
type Entry struct {
	// Name is the generator as the command line takes it.
	Name string
	// Family is the kind of algorithm, such as "LCG".
	Family string
	// Width is the size of a value: 32 or 64 bits.
	Width int
	// Bits is how many bits of a value, from the top, the generator claims.
	Bits int
	// StateBits is the size of the state.
	StateBits int
	// Period is the period as people write it, such as "2^31 - 2" or "at least
	// 2^64", and PeriodLog2 its logarithm. They are "" and 0 where it is not known.
	// PeriodBound is set if they are only a bound.
	Period      string
	PeriodLog2  float64
	PeriodBound Bound
	// Kind is how the state moves. An entry with a Structure may leave it out, and
	// is then [KindLinear].
	Kind Kind
	// Keyed is set if each seed chooses a cycle of its own, as a cipher's key does.
	// Otherwise seeds are places on the same cycles, and their streams can overlap.
	Keyed bool
	// DistinctBits is set for a counter-based generator that permutes its counter.
	// It is the size of the blocks of output, no two of which are equal in a period.
	DistinctBits int
	// UsedIn says where the generator is met.
	UsedIn string
	// Citation says where it is defined.
	Citation string
	// Seeding says how a seed sets the state.
	Seeding string
	// Checked names the implementation or the published values that its output
	// is held to, or says that there are none.
	Checked string
	// Seeds are the seeds that it takes. Nil stands for all.
	Seeds Seeds
	// Unrepeatable marks a generator that ignores its seed.
	Unrepeatable bool
	// StreamLog2 and SubstreamLog2 are the logarithms of the distances between
	// the generator's standard streams and substreams, or 0 where it has none.
	StreamLog2, SubstreamLog2 int
	// Structure is the algebra behind the output, or nil if none is of use.
	Structure Structure
	// Start returns the algorithm in its first state. The seed is one of Seeds. It
	// is called concurrently, and its results must share no state.
	Start func(seed uint64) Engine
}

// An Engine is the state and step of an algorithm. Its binary form is its whole
// state; UnmarshalBinary refuses data that is not a state.
type Engine interface {
	// Fill writes the next values. A 64-bit value takes two words, the low half
	// first, and words then has an even length. The stream does not depend on
	// how it is cut into calls.
	Fill(words []uint32)
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// A Jumper is an Engine that can skip values in logarithmic time.
type Jumper interface {
	Engine
	// Jump skips n values. N is not negative. A jump that may be long gives up
	// when ctx ends. After an error, the state is as it was.
	Jump(ctx context.Context, n *big.Int) error
}

// Info implements [Source].
func (e *Entry) Info() Info {
	return Info{Name: e.Name, Width: e.Width, Bits: e.Bits, Access: Seeded, Seeds: e.Seeds, Opaque: e.Unrepeatable}
}

// Open implements [Source].
func (e *Entry) Open(_ context.Context, seed uint64) (io.ReadCloser, error) {
	engine, err := e.start(seed)
	if err != nil {
		return nil, err
	}
	return filled(e.Width, engine.Fill), nil
}

// validate reports an entry, written by a user, that cannot run.
func (e *Entry) validate() error {
	switch {
	case e.Start == nil:
		return fmt.Errorf("generator %q has no Start function", e.Name)
	case e.Width != 32 && e.Width != 64:
		return fmt.Errorf("generator %q has width %d, not 32 or 64", e.Name, e.Width)
	}
	return e.Info().Validate()
}

// hasEngine reports whether the result of [Describe] is one that can run.
func (e *Entry) hasEngine() bool { return e != nil && e.Start != nil }

// start is Start with its conditions checked.
func (e *Entry) start(seed uint64) (Engine, error) {
	if err := e.validate(); err != nil {
		return nil, err
	}
	if err := e.Info().CheckSeed(seed); err != nil {
		return nil, err
	}
	engine := e.Start(seed)
	if engine == nil {
		return nil, fmt.Errorf("the Start function of generator %q returned nil", e.Name)
	}
	return engine, nil
}

// anyBits stand in for random ones where any good seed will do.
const anyBits = 0x9e3779b97f4a7c15

// sample returns an engine for a use in which the seed does not matter, or nil if
// the entry cannot run.
func (e *Entry) sample() Engine {
	engine, _ := e.start(e.Info().DrawSeed(anyBits))
	return engine
}

// CanJump reports whether the generator skips values in logarithmic time.
func (e *Entry) CanJump() bool {
	_, ok := e.sample().(Jumper)
	return ok
}

// ErrCannotJump is in the error for a jump asked of a source that has none.
var ErrCannotJump = errors.New("cannot jump ahead")

// Speed fills a buffer on one core for about the given time, and returns the bytes
// a second of its fastest stretch, which other work has disturbed least. It is 0
// for an entry that cannot run.
func (e *Entry) Speed(limit time.Duration) float64 {
	const stretch = 500 * time.Microsecond
	engine := e.sample()
	if engine == nil {
		return 0
	}
	words, best := word.Aligned[uint32](4096), 0.0
	for end := time.Now().Add(limit); best == 0 || time.Now().Before(end); {
		var spent time.Duration
		bytes := 0
		for began := time.Now(); spent < stretch; spent = time.Since(began) {
			for range 4 {
				engine.Fill(words)
				bytes += 4 * len(words)
			}
		}
		best = max(best, float64(bytes)/spent.Seconds())
	}
	return best
}

// filled returns the endless stream of the values that fill writes.
func filled(width int, fill func(words []uint32)) io.ReadCloser {
	return io.NopCloser(units.Reader(width/8, func(p []byte) (int, error) {
		fill(word.Cast[uint32](p))
		return len(p), nil
	}))
}
